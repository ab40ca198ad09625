//go:build js && wasm

// Command open is the WASM module of the open page. It holds nothing else, so that a recipient waits least.
package main

import (
	"syscall/js"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/files"
	"secrt/app/wasm/bridge"
)

func main() {
	bridge.Serve(map[string]bridge.Operation{
		"parseLink": bridge.ParseLink, "warmUp": bridge.WarmUp, "proof": proof, "open": open, "readManifest": readManifest, "openChunk": openChunk,
	}, bridge.LinkErrors())
}

func proof(input js.Value) (any, error) {
	return openerFor(input).Proof([]byte(input.Get("kdf").String()))
}

func open(input js.Value) (any, error) {
	secret, err := openerFor(input).Open([]byte(input.Get("envelope").String()))
	if err != nil {
		return nil, err
	}
	clear(openers)
	return map[string]any{
		"type": string(secret.Type), "filename": secret.Filename, "mime": secret.MIME,
		"safeFilename": secret.SafeFilename(), "content": bridge.Array(secret.Content),
	}, nil
}

type credentials struct {
	key        envelope.Key
	passphrase string
}

// openers holds at most the latest, so that proof and open stretch the passphrase once.
var openers = map[credentials]*envelope.Opener{}

func openerFor(input js.Value) *envelope.Opener {
	c := credentials{passphrase: input.Get("passphrase").String()}
	js.CopyBytesToGo(c.key[:], input.Get("key"))
	if openers[c] == nil {
		clear(openers)
		openers[c] = envelope.NewOpener(c.key, c.passphrase)
	}
	return openers[c]
}

func readManifest(secret js.Value) (any, error) {
	entries, err := files.ReadManifest(envelope.Secret{MIME: secret.Get("mime").String(), Content: bridge.Bytes(secret.Get("content"))})
	var list []any
	for _, f := range entries {
		list = append(list, map[string]any{"name": f.Name, "safeName": f.SafeName(), "size": f.Size, "chunks": f.Chunks(), "key": bridge.Array(f.Key[:])})
	}
	return list, err
}

func openChunk(input js.Value) (any, error) {
	content, err := bridge.File(input.Get("file")).Open(bridge.Chunk(input.Get("sealed")), int64(input.Get("index").Float()))
	return bridge.Array(content), err
}

//go:build js && wasm

// Command open is the WASM module of the open page. It holds nothing else, so that a recipient waits least.
package main

import (
	"syscall/js"

	"secrt/app/crypto/envelope"
	"secrt/app/wasm/bridge"
)

func main() {
	bridge.Serve(map[string]bridge.Operation{"parseLink": bridge.ParseLink, "proof": proof, "open": open}, bridge.LinkErrors())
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

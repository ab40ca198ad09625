//go:build js && wasm

// Package sealing holds the operations that make a link.
package sealing

import (
	"syscall/js"

	"rsc.io/qr"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/files"
	"secrt/app/crypto/link"
	"secrt/app/crypto/password"
	"secrt/app/wasm/bridge"
)

// Operations returns them by name.
func Operations() map[string]bridge.Operation {
	return map[string]bridge.Operation{
		"warmUp": bridge.WarmUp, "seal": seal, "password": newPassword, "qr": qrCode, "newFileKey": newFileKey, "sealChunk": sealChunk, "manifest": manifest,
	}
}

// SecretOf reads a secret from a page.
func SecretOf(input js.Value) envelope.Secret {
	return envelope.Secret{
		Type:     envelope.Type(input.Get("type").String()),
		Filename: input.Get("filename").String(),
		MIME:     input.Get("mime").String(),
		Content:  bridge.Bytes(input.Get("content")),
	}
}

func seal(input js.Value) (any, error) {
	sealed, err := envelope.Seal(SecretOf(input), input.Get("passphrase").String())
	if err != nil {
		return nil, err
	}
	return map[string]any{
		"fragment": link.Link{Key: sealed.Key}.Fragment(), "envelope": string(sealed.Envelope),
		"claimHash": sealed.ClaimHash, "proofHash": sealed.ProofHash,
	}, nil
}

func newPassword(js.Value) (any, error) { return password.Generate(password.Options{}) }

func qrCode(input js.Value) (any, error) {
	code, err := qr.Encode(input.String(), qr.M)
	if err != nil {
		return nil, err
	}
	dark := make([]byte, code.Size*code.Size)
	for i := range dark {
		if code.Black(i%code.Size, i/code.Size) {
			dark[i] = 1
		}
	}
	return map[string]any{"size": code.Size, "dark": bridge.Array(dark)}, nil
}

func newFileKey(js.Value) (any, error) {
	key := files.NewKey()
	return bridge.Array(key[:]), nil
}

func sealChunk(input js.Value) (any, error) {
	content := bridge.Chunk(input.Get("content"))
	key := files.Key(bridge.Bytes(input.Get("key")))
	return bridge.Array(key.Seal(content[:0], content, int64(input.Get("index").Float()), input.Get("last").Bool())), nil
}

func manifest(list js.Value) (any, error) {
	entries := make([]files.File, list.Length())
	for i := range entries {
		entries[i] = bridge.File(list.Index(i))
	}
	secret := files.Manifest(entries)
	return map[string]any{"type": string(secret.Type), "filename": "", "mime": secret.MIME, "content": bridge.Array(secret.Content)}, nil
}

//go:build js && wasm

package main

import (
	"syscall/js"

	"rsc.io/qr"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/crypto/password"
)

func parseLink(input js.Value) (any, error) {
	l, err := link.Parse(input.String())
	if err != nil {
		return nil, err
	}
	return map[string]any{"server": l.Server, "id": l.ID, "href": l.String(), "key": bytesToJS(l.Key[:]), "claim": l.Key.ClaimToken()}, nil
}

func seal(input js.Value) (any, error) {
	sealed, err := envelope.Seal(envelope.Secret{
		Type:     envelope.Type(input.Get("type").String()),
		Filename: input.Get("filename").String(),
		MIME:     input.Get("mime").String(),
		Content:  bytesFromJS(input.Get("content")),
	}, input.Get("passphrase").String())
	if err != nil {
		return nil, err
	}
	return map[string]any{
		"fragment": link.Link{Key: sealed.Key}.String(), "envelope": string(sealed.Envelope),
		"claimHash": sealed.ClaimHash, "proofHash": sealed.ProofHash,
	}, nil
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
		"safeFilename": secret.SafeFilename(), "content": bytesToJS(secret.Content),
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
	return map[string]any{"size": code.Size, "dark": bytesToJS(dark)}, nil
}

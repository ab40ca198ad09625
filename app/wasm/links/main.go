//go:build js && wasm

// Command links is the WASM module of the send and open pages.
package main

import (
	"syscall/js"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/wasm/bridge"
)

func main() {
	bridge.Serve(map[string]bridge.Operation{
		"parseLink": parseLink,
		"seal":      seal,
		"proof":     proof,
		"open":      open,
		"password":  newPassword,
		"qr":        qrCode,
	}, map[error]string{ // The codes are the ones that the vectors in spec/ use.
		link.ErrNotALink:               "not_a_link",
		link.ErrNoKey:                  "no_key",
		link.ErrBadKey:                 "bad_key",
		envelope.ErrFormat:             "format",
		envelope.ErrFrame:              "frame",
		envelope.ErrTooLarge:           "too_large",
		envelope.ErrPassphraseRequired: "passphrase_required",
		envelope.ErrWrongPassphrase:    "wrong_passphrase",
		envelope.ErrDamaged:            "damaged",
	})
}

func bytesFromJS(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

func bytesToJS(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

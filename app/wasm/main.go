//go:build js && wasm

// Command wasm is the browser's entry point to app/crypto. It runs in a worker
// and sets globalThis.secrt to its operations, which static/js/crypto.js types.
package main

import (
	"errors"
	"syscall/js"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
)

type operation func(input js.Value) (any, error)

func main() {
	exports := map[string]any{}
	for name, run := range map[string]operation{
		"parseLink": parseLink,
		"seal":      seal,
		"proof":     proof,
		"open":      open,
		"password":  newPassword,
		"qr":        qrCode,
	} {
		exports[name] = js.FuncOf(func(_ js.Value, args []js.Value) any {
			value, err := run(args[0])
			if err != nil {
				return map[string]any{"error": errorCode(err)}
			}
			return map[string]any{"value": value}
		})
	}
	js.Global().Set("secrt", exports)
	select {}
}

// The codes are the ones that the vectors in spec/ use. The pages hold the wording.
var errorCodes = map[error]string{
	link.ErrNotALink:               "not_a_link",
	link.ErrNoKey:                  "no_key",
	link.ErrBadKey:                 "bad_key",
	envelope.ErrFormat:             "format",
	envelope.ErrFrame:              "frame",
	envelope.ErrTooLarge:           "too_large",
	envelope.ErrPassphraseRequired: "passphrase_required",
	envelope.ErrWrongPassphrase:    "wrong_passphrase",
	envelope.ErrDamaged:            "damaged",
}

func errorCode(err error) string {
	for kind, code := range errorCodes {
		if errors.Is(err, kind) {
			return code
		}
	}
	return "unexpected"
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

//go:build js && wasm

// Package bridge offers Go functions to the worker that hosts a WASM module.
// static/js/crypto.js gives their types.
package bridge

import (
	"errors"
	"syscall/js"
)

// Operation takes and returns plain JavaScript values.
type Operation func(input js.Value) (any, error)

// Serve sets globalThis.secrt and never returns. A failure reaches the page as
// its code, and the page holds the wording.
func Serve(operations map[string]Operation, errorCodes map[error]string) {
	exports := map[string]any{}
	for name, run := range operations {
		exports[name] = js.FuncOf(func(_ js.Value, args []js.Value) any {
			value, err := run(args[0])
			if err == nil {
				return map[string]any{"value": value}
			}
			for kind, code := range errorCodes {
				if errors.Is(err, kind) {
					return map[string]any{"error": code}
				}
			}
			return map[string]any{"error": "unexpected"}
		})
	}
	js.Global().Set("secrt", exports)
	select {}
}

// Bytes copies a Uint8Array.
func Bytes(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

// Array copies bytes into a Uint8Array.
func Array(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

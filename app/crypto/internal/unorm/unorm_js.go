// Package unorm normalises Unicode text. The browser has the tables already, so
// the WASM modules need not carry them.
package unorm

import "syscall/js"

// NFC returns s composed.
func NFC(s string) string { return normalize(s, "NFC") }

// NFD returns s decomposed.
func NFD(s string) string { return normalize(s, "NFD") }

func normalize(s, form string) string {
	return js.Global().Get("String").New(s).Call("normalize", form).String()
}

package envelope

import "syscall/js"

// The browser has the Unicode tables already, so the WASM module need not carry them.

func composed(s string) string   { return normalize(s, "NFC") }
func decomposed(s string) string { return normalize(s, "NFD") }

func normalize(s, form string) string {
	return js.Global().Get("String").New(s).Call("normalize", form).String()
}

//go:build js && wasm

// Command links is the WASM module of the pages that make links.
package main

import (
	"secrt/app/wasm/bridge"
	"secrt/app/wasm/sealing"
)

func main() { bridge.Serve(sealing.Operations(), bridge.LinkErrors()) }

//go:build !js

package envelope

import "golang.org/x/text/unicode/norm"

func composed(s string) string   { return norm.NFC.String(s) }
func decomposed(s string) string { return norm.NFD.String(s) }

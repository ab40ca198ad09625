//go:build !js

// Package unorm normalises Unicode text, natively and in the browser.
package unorm

import "golang.org/x/text/unicode/norm"

// NFC returns s composed.
func NFC(s string) string { return norm.NFC.String(s) }

// NFD returns s decomposed.
func NFD(s string) string { return norm.NFD.String(s) }

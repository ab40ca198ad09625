// Package random draws from the system's secure source.
package random

import (
	"crypto/rand"
	"encoding/base64"
)

// Alphanumeric is the alphabet of ids.
const Alphanumeric = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

// Bytes returns size random bytes.
func Bytes(size int) []byte {
	data := make([]byte, size)
	rand.Read(data)
	return data
}

// Token returns 256 random bits in base64url.
func Token() string { return base64.RawURLEncoding.EncodeToString(Bytes(32)) }

// Below returns a uniform number from 0 to n-1, for n up to 256.
func Below(n int) int {
	for {
		if draw := int(Bytes(1)[0]); draw < 256-256%n {
			return draw % n
		}
	}
}

// Text returns length characters of an ASCII alphabet.
func Text(alphabet string, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = alphabet[Below(len(alphabet))]
	}
	return string(text)
}

// Package blocks fixes the parameters of the primitives that every format uses.
package blocks

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/sha256"
)

// Sizes, in bytes.
const (
	KeyBytes   = 32
	NonceBytes = 12
	TagBytes   = 16
)

// Derive is HKDF-SHA-256 with 32 bytes of output.
func Derive(ikm, salt []byte, label string) []byte {
	return Must(hkdf.Key(sha256.New, ikm, salt, label, KeyBytes))
}

// Hash is SHA-256.
func Hash(data string) []byte {
	sum := sha256.Sum256([]byte(data))
	return sum[:]
}

// GCM is AES-256-GCM under a key from [Derive].
func GCM(key []byte) cipher.AEAD { return Must(cipher.NewGCM(Must(aes.NewCipher(key)))) }

// Open decrypts with [GCM]. A nonce of the wrong size fails like any other damage.
func Open(key, nonce, ciphertext, additional []byte) ([]byte, bool) {
	if len(nonce) != NonceBytes {
		return nil, false
	}
	plaintext, err := GCM(key).Open(nil, nonce, ciphertext, additional)
	return plaintext, err == nil
}

// Must is for calls that fail only on sizes and options that are constant.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

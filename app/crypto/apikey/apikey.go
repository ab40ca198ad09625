// Package apikey makes and reads API keys, as spec/api-keys.md describes. A key's
// root stays with its holder; the server only sees a token derived from it.
package apikey

import (
	"encoding/base64"
	"errors"
	"strings"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
)

const minPrefixLength = 6

// ErrMalformed is the error of [Parse]. It does not quote the key.
var ErrMalformed = errors.New("that is not an API key; one looks like sk2_PREFIX.43-characters")

// Key is an API key.
type Key struct {
	// Prefix names the key, and is not secret. The server picks it.
	Prefix string
	Root   [blocks.KeyBytes]byte
}

// New returns a key that has yet to be registered and given its Prefix.
func New() Key { return Key{Root: [blocks.KeyBytes]byte(random.Bytes(blocks.KeyBytes))} }

// Parse reads what [Key.Text] wrote.
func Parse(text string) (Key, error) {
	rest, isKey := strings.CutPrefix(strings.TrimSpace(text), "sk2_")
	prefix, encoded, _ := strings.Cut(rest, ".")
	root, err := base64.RawURLEncoding.Strict().DecodeString(encoded)
	if !isKey || err != nil || len(root) != blocks.KeyBytes ||
		len(prefix) < minPrefixLength || strings.Trim(prefix, random.Alphanumeric+"_-") != "" {
		return Key{}, ErrMalformed
	}
	return Key{prefix, [blocks.KeyBytes]byte(root)}, nil
}

// Text returns the whole key, for its holder to keep.
func (k Key) Text() string {
	return "sk2_" + k.Prefix + "." + base64.RawURLEncoding.EncodeToString(k.Root[:])
}

// String returns the key masked, so that printing one gives nothing away.
func (k Key) String() string { return "sk2_" + k.Prefix + ".********" }

// Derive returns a key for one purpose, such as wrapping the notes key.
func (k Key) Derive(label string) []byte {
	return blocks.Derive(k.Root[:], blocks.Hash("secrt-apikey-v2-root-salt"), label)
}

// AuthToken returns what the server is given at registration.
func (k Key) AuthToken() []byte { return k.Derive("secrt-auth") }

// Credential returns what goes into a request's header.
func (k Key) Credential() string {
	return "ak2_" + k.Prefix + "." + base64.RawURLEncoding.EncodeToString(k.AuthToken())
}

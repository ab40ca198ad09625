package account

import (
	"encoding/base32"
	"errors"
	"strings"
	"unicode"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
)

const (
	secretKeyTag  = "S1"
	checksumBytes = 3
	groupLength   = 7
)

// Crockford's alphabet, which leaves out the letters that look like digits.
var secretKeyEncoding = base32.NewEncoding("0123456789ABCDEFGHJKMNPQRSTVWXYZ").WithPadding(base32.NoPadding)

// ErrMistyped is the error of [ParseSecretKey]. It does not quote the key.
var ErrMistyped = errors.New("the Secret Key is mistyped or cut short; it is S1 and eight groups of seven characters")

// SecretKey is the random half of what opens an account. With it, a stolen
// database is of no use for guessing the passphrase.
type SecretKey [blocks.KeyBytes]byte

// NewSecretKey returns a random key.
func NewSecretKey() SecretKey { return SecretKey(random.Bytes(blocks.KeyBytes)) }

// Text returns the key in groups, with a checksum.
func (k SecretKey) Text() string {
	encoded := secretKeyEncoding.EncodeToString(append(k[:], k.checksum()...))
	groups := []string{secretKeyTag}
	for ; encoded != ""; encoded = encoded[groupLength:] {
		groups = append(groups, encoded[:groupLength])
	}
	return strings.Join(groups, "-")
}

func (k SecretKey) checksum() []byte {
	return blocks.Hash("secrt:v1:secret-key" + string(k[:]))[:checksumBytes]
}

// ParseSecretKey reads a key as people type it: case, spaces and dashes do not
// matter, O is 0, and I and L are 1.
func ParseSecretKey(text string) (SecretKey, error) {
	encoded, tagged := strings.CutPrefix(strings.Map(canonical, text), secretKeyTag)
	data, err := secretKeyEncoding.DecodeString(encoded)
	if !tagged || err != nil || len(encoded) != secretKeyEncoding.EncodedLen(blocks.KeyBytes+checksumBytes) {
		return SecretKey{}, ErrMistyped
	}
	if key := SecretKey(data); string(key.checksum()) == string(data[blocks.KeyBytes:]) {
		return key, nil
	}
	return SecretKey{}, ErrMistyped
}

func canonical(r rune) rune {
	switch r = unicode.ToUpper(r); {
	case unicode.IsSpace(r), unicode.Is(unicode.Dash, r), unicode.Is(unicode.Cf, r):
		return -1
	case r == 'O':
		return '0'
	case r == 'I', r == 'L':
		return '1'
	}
	return r
}

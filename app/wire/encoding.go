package wire

import (
	"encoding/base64"
	"encoding/hex"
)

// Bytes is binary data in base64url, as routes under /api/v1 carry it. Routes
// under /v1 use standard base64, which a plain []byte is.
type Bytes []byte

// MarshalText implements [encoding.TextMarshaler].
func (b Bytes) MarshalText() ([]byte, error) { return base64.RawURLEncoding.AppendEncode(nil, b), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (b *Bytes) UnmarshalText(text []byte) (err error) {
	*b, err = base64.RawURLEncoding.Strict().AppendDecode(nil, text)
	return err
}

// Hex is a big-endian number or a hash, in hexadecimal.
type Hex []byte

// MarshalText implements [encoding.TextMarshaler].
func (h Hex) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, h), nil }

// UnmarshalText implements [encoding.TextUnmarshaler]. A leading zero may be left out.
func (h *Hex) UnmarshalText(text []byte) (err error) {
	if len(text)%2 == 1 {
		text = append([]byte{'0'}, text...)
	}
	*h, err = hex.AppendDecode(nil, text)
	return err
}

//go:build js && wasm

package bridge

import (
	"runtime"
	"slices"
	"syscall/js"

	"golang.org/x/crypto/argon2"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/files"
	"secrt/app/crypto/link"
)

// LinkErrors has the codes that the vectors in spec/ use.
func LinkErrors() map[error]string {
	return map[error]string{
		link.ErrNotALink:               "not_a_link",
		link.ErrNoKey:                  "no_key",
		link.ErrBadKey:                 "bad_key",
		envelope.ErrFormat:             "format",
		envelope.ErrFrame:              "frame",
		envelope.ErrTooLarge:           "too_large",
		envelope.ErrPassphraseRequired: "passphrase_required",
		envelope.ErrWrongPassphrase:    "wrong_passphrase",
		envelope.ErrDamaged:            "damaged",
		files.ErrDamaged:               "damaged_chunk",
	}
}

// ParseLink is an operation of every module that is given links.
func ParseLink(input js.Value) (any, error) {
	l, err := link.Parse(input.String())
	if err != nil {
		return nil, err
	}
	return map[string]any{"server": l.Server, "id": l.ID, "href": l.String(), "key": Array(l.Key[:]), "claim": l.Key.ClaimToken()}, nil
}

// WarmUp stretches nothing, while a passphrase is being typed. The browser then has Argon2id
// optimised and its memory in place, which halves the time of the call that counts.
func WarmUp(js.Value) (any, error) {
	const defaultMemoryKiB = 19 << 10
	argon2.IDKey(nil, nil, 2, defaultMemoryKiB, 1, 32)
	runtime.GC()
	return nil, nil
}

var chunk []byte

// Chunk copies one into a buffer that the next call uses again, with room to seal it in place.
func Chunk(array js.Value) []byte {
	chunk = slices.Grow(chunk[:0], array.Length()+files.Overhead)[:array.Length()]
	js.CopyBytesToGo(chunk, array)
	return chunk
}

// File reads an entry of a manifest.
func File(entry js.Value) files.File {
	return files.File{Name: entry.Get("name").String(), Size: int64(entry.Get("size").Float()), Key: files.Key(Bytes(entry.Get("key")))}
}

// Package notes encrypts an account's private notes, and moves their key between
// devices, as spec/notes.md describes. The reference calls that key the AMK.
package notes

import (
	"errors"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
)

const (
	// MaxNoteBytes is the longest note that a server takes.
	MaxNoteBytes = 8<<10 - blocks.TagBytes

	noteLabel = "secrt-note-v1"
	saltBytes = 32
)

// Errors of this package.
var (
	ErrDecrypt = errors.New("it does not decrypt: it was altered, or belongs to another key")
	ErrTooLong = errors.New("a note may have 8,176 bytes at most")
)

// Key encrypts every note of one account.
type Key [blocks.KeyBytes]byte

// NewKey returns a random key.
func NewKey() Key { return Key(random.Bytes(blocks.KeyBytes)) }

// Commitment lets the server keep an account to one key, without learning it.
func (k Key) Commitment() []byte { return blocks.Hash("secrt-amk-commit-v1" + string(k[:])) }

// Note is an encrypted note.
type Note struct{ Ciphertext, Nonce, Salt []byte }

// Encrypt binds text to one link, so that a server cannot move it to another.
func (k Key) Encrypt(linkID, text string) (Note, error) {
	if len(text) > MaxNoteBytes {
		return Note{}, ErrTooLong
	}
	return k.encrypt(linkID, text, random.Bytes(saltBytes), random.Bytes(blocks.NonceBytes)), nil
}

func (k Key) encrypt(linkID, text string, salt, nonce []byte) Note {
	return Note{blocks.GCM(blocks.Derive(k[:], salt, noteLabel)).Seal(nil, nonce, []byte(text), []byte(noteLabel+linkID)), nonce, salt}
}

// Decrypt returns the text of a link's note.
func (k Key) Decrypt(linkID string, note Note) (string, error) {
	text, ok := blocks.Open(blocks.Derive(k[:], note.Salt, noteLabel), note.Nonce, note.Ciphertext, []byte(noteLabel+linkID))
	if !ok {
		return "", ErrDecrypt
	}
	return string(text), nil
}

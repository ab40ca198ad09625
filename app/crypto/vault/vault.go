// Package vault encrypts kept secrets and wraps their keys, as spec/vaults.md describes.
package vault

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"errors"

	"golang.org/x/crypto/chacha20poly1305"

	"secrt/app/crypto/account"
	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
)

// NonceBytes is the size of an item's nonce.
const NonceBytes = chacha20poly1305.NonceSizeX

// Errors of this package.
var (
	ErrDamaged   = errors.New("it does not decrypt: it was altered, moved or written under another key")
	ErrForgedKey = errors.New("the vault's key did not come from someone who may give it, so it is not used")
	ErrBadName   = errors.New("a name must be one line of UTF-8 text, of 1 to 255 bytes")
)

// Key opens one vault until its next rotation.
type Key struct {
	VaultID, OwnerID string
	OwnerKey         []byte
	// Version counts from 1, and grows with each rotation.
	Version uint32

	secret []byte
}

// NewKey returns the key of a new vault, with a random id.
func NewKey(ownerID string, owner account.PrivateKey) Key {
	id := "vlt_" + random.Text(random.Alphanumeric, 20)
	return Key{id, ownerID, owner.PublicKey(), 1, random.Bytes(blocks.KeyBytes)}
}

// Next returns a new key for the same vault.
func (k Key) Next() Key {
	k.Version, k.secret = k.Version+1, random.Bytes(blocks.KeyBytes)
	return k
}

// String leaves the secret out, so that printing a key gives nothing away.
func (k Key) String() string { return "the key of " + k.VaultID }

func (k Key) derive(purpose string) []byte {
	return blocks.Derive(k.secret, nil, "secrt:v1:vault-"+purpose)
}

// SealName encrypts the vault's own name.
func (k Key) SealName(name string) ([]byte, error) {
	name, err := CleanName(name)
	return seal(k.derive("name"), []byte(name), pack(k.VaultID)), err
}

// OpenName undoes SealName. A vault may have no name.
func (k Key) OpenName(sealed []byte) (string, error) {
	if len(sealed) == 0 {
		return "", nil
	}
	name, err := open(k.derive("name"), sealed, pack(k.VaultID))
	return string(name), err
}

func mac(key, data []byte) []byte {
	h := hmac.New(sha256.New, key)
	h.Write(data)
	return h.Sum(nil)
}

// seal returns a random nonce followed by XChaCha20-Poly1305's output.
func seal(key, plaintext, additional []byte) []byte {
	nonce := random.Bytes(NonceBytes)
	return blocks.Must(chacha20poly1305.NewX(key)).Seal(nonce, nonce, plaintext, additional)
}

func open(key, sealed, additional []byte) ([]byte, error) {
	if len(sealed) < NonceBytes {
		return nil, ErrDamaged
	}
	plaintext, err := blocks.Must(chacha20poly1305.NewX(key)).Open(nil, sealed[:NonceBytes], sealed[NonceBytes:], additional)
	if err != nil {
		return nil, ErrDamaged
	}
	return plaintext, nil
}

func pack(fields ...string) (packed []byte) {
	for _, field := range fields {
		packed = append(binary.BigEndian.AppendUint32(packed, uint32(len(field))), field...) //nolint:gosec // Nothing here nears 4 GiB.
	}
	return packed
}

// unpack returns nothing unless data is whole fields, at least count of them.
func unpack(data []byte, count int) (fields []string) {
	for len(data) > 0 {
		if len(data) < 4 || uint64(binary.BigEndian.Uint32(data)) > uint64(len(data[4:])) {
			return nil
		}
		end := 4 + int(binary.BigEndian.Uint32(data))
		fields, data = append(fields, string(data[4:end])), data[end:]
	}
	if len(fields) < count {
		return nil
	}
	return fields
}

package notes

import (
	"encoding/binary"
	"encoding/hex"
	"strings"

	"secrt/app/crypto/account"
	"secrt/app/crypto/apikey"
	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
)

const wrapVersion = 1

// Wrapped is a [Key] encrypted for storage on the server, or for another device.
type Wrapped struct{ Ciphertext, Nonce []byte }

// Wrapper wraps the notes key for one credential of one account.
type Wrapper struct{ key, additional []byte }

// ForAPIKey returns the wrapper of an API key. Account ids are UUIDs.
func ForAPIKey(accountID string, key apikey.Key) Wrapper {
	const label = "secrt-amk-wrap-v1"
	return Wrapper{key.Derive(label), binding(label, accountID, []byte(key.Prefix))}
}

// ForPasskey returns the wrapper of a passkey, from the output of its PRF extension.
func ForPasskey(accountID string, credentialID, prfOutput, salt []byte) Wrapper {
	const label = "secrt-amk-wrap-prf-v1"
	return Wrapper{blocks.Derive(prfOutput, salt, label), binding(label, accountID, credentialID)}
}

// PRFInput returns what to give the PRF extension to evaluate.
func PRFInput() []byte { return blocks.Hash("secrt.is/v1/amk-prf-eval-salt") }

// ForAccount returns the wrapper of the key that an account's passphrase unlocks.
func ForAccount(accountID string, key account.PrivateKey) Wrapper {
	const label = "secrt-amk-wrap-account-v1"
	return Wrapper{blocks.Derive(key[:], nil, label), binding(label, accountID, nil)}
}

func binding(label, accountID string, credential []byte) []byte {
	// A malformed id can only make the wrapper useless to the server that sent it.
	id, _ := hex.DecodeString(strings.ReplaceAll(accountID, "-", ""))
	data := append([]byte(label), id...)
	data = binary.BigEndian.AppendUint16(data, uint16(len(credential))) //nolint:gosec // Credential ids have 1,023 bytes at most.
	return binary.BigEndian.AppendUint16(append(data, credential...), wrapVersion)
}

// Wrap encrypts key.
func (w Wrapper) Wrap(key Key) Wrapped { return w.wrap(key, random.Bytes(blocks.NonceBytes)) }

func (w Wrapper) wrap(key Key, nonce []byte) Wrapped {
	return Wrapped{blocks.GCM(w.key).Seal(nil, nonce, key[:], w.additional), nonce}
}

// Unwrap decrypts what Wrap returned.
func (w Wrapper) Unwrap(wrapped Wrapped) (Key, error) {
	key, ok := blocks.Open(w.key, wrapped.Nonce, wrapped.Ciphertext, w.additional)
	if !ok || len(key) != blocks.KeyBytes {
		return Key{}, ErrDecrypt
	}
	return Key(key), nil
}

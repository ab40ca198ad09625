package account

import (
	"errors"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
)

const passkeyLabel = "secrt:v1:account-private-key-prf"

// ErrLocked means that a passphrase, Secret Key or passkey does not unlock the account's key.
var ErrLocked = errors.New("that does not unlock this account's key")

// Unlock opens the private key of an account that is signed in already.
func (c *Credentials) Unlock(params Params, wrapped []byte) (PrivateKey, error) {
	if !params.Cost.bearable() || len(params.KDFSalt) < saltBytes {
		return PrivateKey{}, ErrUntrusted
	}
	unlockKey, _ := c.derive(params)
	return unwrapPrivateKey(unlockKey, wrapped, privateKeyLabel)
}

// WrapForPasskey encrypts the key under what a passkey's PRF gave.
func (k PrivateKey) WrapForPasskey(accountID string, prfOutput []byte) []byte {
	nonce := random.Bytes(blocks.NonceBytes)
	return blocks.GCM(blocks.Derive(prfOutput, nil, passkeyLabel)).Seal(nonce, nonce, k[:], []byte(accountID))
}

// UnlockWithPasskey undoes [PrivateKey.WrapForPasskey].
func UnlockWithPasskey(accountID string, prfOutput, wrapped []byte) (PrivateKey, error) {
	return unwrapPrivateKey(blocks.Derive(prfOutput, nil, passkeyLabel), wrapped, accountID)
}

func unwrapPrivateKey(key, wrapped []byte, additional string) (PrivateKey, error) {
	split := min(blocks.NonceBytes, len(wrapped))
	plaintext, ok := blocks.Open(key, wrapped[:split], wrapped[split:], []byte(additional))
	if !ok || len(plaintext) != blocks.KeyBytes {
		return PrivateKey{}, ErrLocked
	}
	return PrivateKey(plaintext), nil
}

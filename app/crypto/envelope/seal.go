package envelope

import (
	"secrt/app/crypto/internal/blocks"
	"secrt/app/crypto/internal/unorm"
	"secrt/app/internal/random"
)

// Sealed is a secret that is ready to upload. Everything but Key goes to the server.
type Sealed struct {
	Key       Key
	Envelope  []byte // JSON
	ClaimHash string
	ProofHash string // empty without a passphrase
}

// Seal encrypts secret under a new key and, unless it is empty, the passphrase in NFC.
func Seal(secret Secret, passphrase string) (Sealed, error) {
	e := envelope{kdf: kdf{name: kdfNone}, salt: random.Bytes(saltBytes), nonce: random.Bytes(blocks.NonceBytes)}
	if passphrase != "" {
		e.kdf = defaultKDF(random.Bytes(kdfSaltBytes))
	}
	return e.seal(secret, Key(random.Bytes(blocks.KeyBytes)), passphrase)
}

// seal is the deterministic part of Seal, which the vectors pin down.
func (e envelope) seal(secret Secret, key Key, passphrase string) (Sealed, error) {
	frame, err := encodeFrame(secret)
	if err != nil {
		return Sealed{}, err
	}
	ikm := e.kdf.inputKey(key, unorm.NFC(passphrase))
	e.ciphertext = newCipher(ikm, e.salt).Seal(frame[:0], e.nonce, frame, []byte(additionalData))

	sealed := Sealed{Key: key, Envelope: e.json(), ClaimHash: key.ClaimHash()}
	if passphrase != "" {
		sealed.ProofHash = tokenHash(ikm, proofLabel)
	}
	return sealed, nil
}

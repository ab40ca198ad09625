package envelope

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/base64"
)

const (
	keyBytes = 32

	additionalData  = "secrt.ca/envelope/v1-sealed-payload"
	claimSaltLabel  = "secrt-envelope-v1-claim-salt"
	encryptionLabel = "secrt:v1:enc:sealed-payload"
	claimLabel      = "secrt:v1:claim:sealed-payload"
	proofLabel      = "secrt:v1:passphrase-proof"
)

var base64url = base64.RawURLEncoding.Strict()

// Key is the random key that travels in a link's fragment and never reaches the server.
type Key [keyBytes]byte

// ClaimToken returns, in base64url, what the server wants to see before it
// hands the envelope over. The token does not help to decrypt.
func (k Key) ClaimToken() string {
	return base64url.EncodeToString(deriveToken(k[:], claimLabel))
}

func deriveToken(ikm []byte, label string) []byte {
	salt := sha256.Sum256([]byte(claimSaltLabel))
	return derive(ikm, salt[:], label)
}

// tokenHash is the form in which the server keeps a token.
func tokenHash(ikm []byte, label string) string {
	hash := sha256.Sum256(deriveToken(ikm, label))
	return base64url.EncodeToString(hash[:])
}

func derive(ikm, salt []byte, label string) []byte {
	return must(hkdf.Key(sha256.New, ikm, salt, label, keyBytes))
}

func newCipher(ikm, salt []byte) cipher.AEAD {
	return must(cipher.NewGCM(must(aes.NewCipher(derive(ikm, salt, encryptionLabel)))))
}

// must is for calls that fail only on sizes and options that are constant here.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

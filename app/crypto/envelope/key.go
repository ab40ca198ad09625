package envelope

import (
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base64"

	"secrt/app/crypto/internal/blocks"
)

const (
	additionalData  = "secrt.ca/envelope/v1-sealed-payload"
	claimSaltLabel  = "secrt-envelope-v1-claim-salt"
	encryptionLabel = "secrt:v1:enc:sealed-payload"
	claimLabel      = "secrt:v1:claim:sealed-payload"
	proofLabel      = "secrt:v1:passphrase-proof"
)

var base64url = base64.RawURLEncoding.Strict()

// Key is the random key that travels in a link's fragment and never reaches the server.
type Key [blocks.KeyBytes]byte

// ClaimToken returns, in base64url, what the server wants to see before it
// hands the envelope over. The token does not help to decrypt.
func (k Key) ClaimToken() string {
	return base64url.EncodeToString(deriveToken(k[:], claimLabel))
}

// ClaimHash returns, in base64url, what the server keeps of the token.
func (k Key) ClaimHash() string { return tokenHash(k[:], claimLabel) }

func deriveToken(ikm []byte, label string) []byte {
	return blocks.Derive(ikm, blocks.Hash(claimSaltLabel), label)
}

// tokenHash is the form in which the server keeps a token.
func tokenHash(ikm []byte, label string) string {
	hash := sha256.Sum256(deriveToken(ikm, label))
	return base64url.EncodeToString(hash[:])
}

func newCipher(ikm, salt []byte) cipher.AEAD {
	return blocks.GCM(blocks.Derive(ikm, salt, encryptionLabel))
}

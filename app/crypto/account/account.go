// Package account derives an account's keys from its passphrase and Secret Key,
// and signs in with them, as spec/accounts.md describes. Neither is ever sent.
package account

import (
	"crypto/ecdh"
	"errors"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/crypto/internal/unorm"
	"secrt/app/internal/random"
	"secrt/app/internal/srp"
)

const (
	minPassphraseLength = 8
	saltBytes           = 16
	privateKeyLabel     = "secrt:v1:account-private-key"
)

// Errors of this package.
var (
	ErrShortPassphrase = errors.New("the passphrase needs at least 8 characters")
	// ErrUntrusted means that the server's side of a sign-in is not what an honest one sends.
	ErrUntrusted = errors.New("the server did not prove that it knows this account, or asked for unsafe parameters")
)

// PrivateKey is an account's X25519 key. It outlasts changes of passphrase.
type PrivateKey [blocks.KeyBytes]byte

// NewPrivateKey returns a random key.
func NewPrivateKey() PrivateKey { return PrivateKey(random.Bytes(blocks.KeyBytes)) }

// PublicKey returns the key's public half.
func (k PrivateKey) PublicKey() []byte {
	return blocks.Must(ecdh.X25519().NewPrivateKey(k[:])).PublicKey().Bytes()
}

// Cost is the price of Argon2id.
type Cost struct {
	MemoryKiB, Passes uint32
	Lanes             uint8
}

// A server may neither weaken the derivation nor make it hang the device.
var leastCost, mostCost = Cost{64 << 10, 3, 1}, Cost{256 << 10, 10, 4}

func (c Cost) bearable() bool {
	return c.MemoryKiB >= leastCost.MemoryKiB && c.MemoryKiB <= mostCost.MemoryKiB &&
		c.Passes >= leastCost.Passes && c.Passes <= mostCost.Passes && c.Lanes >= leastCost.Lanes && c.Lanes <= mostCost.Lanes
}

// Params are the public inputs of the derivation.
type Params struct {
	KDFSalt, SRPSalt []byte
	Cost             Cost
}

// Slot is what the server keeps so that a passphrase and Secret Key can sign in.
type Slot struct {
	Params
	Verifier          []byte
	WrappedPrivateKey []byte
}

// Credentials are a passphrase and a Secret Key. They remember their last
// derivation, so that setting up and then signing in pays for Argon2id once.
// They are not safe for concurrent use.
type Credentials struct {
	secretKey  SecretKey
	passphrase string

	salt   string
	cost   Cost
	joined []byte
}

// NewCredentials takes the passphrase as typed.
func NewCredentials(secretKey SecretKey, passphrase string) *Credentials {
	return &Credentials{secretKey: secretKey, passphrase: unorm.NFC(passphrase)}
}

// CheckPassphrase says whether a passphrase may be chosen.
func CheckPassphrase(passphrase string) error {
	if utf8.RuneCountInString(unorm.NFC(passphrase)) < minPassphraseLength {
		return ErrShortPassphrase
	}
	return nil
}

// Protect returns a new slot for key, with new salts.
func (c *Credentials) Protect(key PrivateKey) (Slot, error) {
	if err := CheckPassphrase(c.passphrase); err != nil {
		return Slot{}, err
	}
	return c.protect(key, Params{random.Bytes(saltBytes), random.Bytes(saltBytes), leastCost}, random.Bytes(blocks.NonceBytes)), nil
}

func (c *Credentials) protect(key PrivateKey, params Params, nonce []byte) Slot {
	unlockKey, x := c.derive(params)
	return Slot{params, srp.Verifier(x), blocks.GCM(unlockKey).Seal(nonce, nonce, key[:], []byte(privateKeyLabel))}
}

func (c *Credentials) derive(params Params) (unlockKey, x []byte) {
	if c.salt != string(params.KDFSalt) || c.cost != params.Cost {
		c.salt, c.cost = string(params.KDFSalt), params.Cost
		stretched := argon2.IDKey([]byte(c.passphrase), params.KDFSalt, c.cost.Passes, c.cost.MemoryKiB, c.cost.Lanes, blocks.KeyBytes)
		c.joined = append(stretched, c.secretKey[:]...) //nolint:gocritic // stretched is not used again.
	}
	return blocks.Derive(c.joined, params.KDFSalt, "secrt:v1:account-unlock-key"), blocks.Derive(c.joined, params.SRPSalt, "secrt:v1:srp-x")
}

package vault

import (
	"bytes"
	"encoding/base64"
	"errors"
	"strings"

	"golang.org/x/crypto/argon2"
	"golang.org/x/crypto/nacl/box"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
)

const machineTag = "smk_"

// ErrBadMachineKey is the error of [ParseMachineKey]. It does not quote the key.
var ErrBadMachineKey = errors.New("that is not a whole machine credential; one looks like smk_ID.KEY")

// MachineKey lets a program open one vault with no person present.
type MachineKey struct {
	// ID is the server's credential_id.
	ID     string
	secret []byte
}

// NewMachineKey returns a random key, which still lacks its ID.
func NewMachineKey() MachineKey { return MachineKey{secret: random.Bytes(blocks.KeyBytes)} }

// ParseMachineKey reads what [MachineKey.Text] wrote.
func ParseMachineKey(text string) (MachineKey, error) {
	rest, tagged := strings.CutPrefix(strings.TrimSpace(text), machineTag)
	id, encoded, _ := strings.Cut(rest, ".")
	secret, err := base64.RawURLEncoding.Strict().DecodeString(encoded)
	if !tagged || id == "" || err != nil || len(secret) != blocks.KeyBytes {
		return MachineKey{}, ErrBadMachineKey
	}
	return MachineKey{"mac_" + id, secret}, nil
}

// Text returns the whole credential.
func (m MachineKey) Text() string {
	return machineTag + strings.TrimPrefix(m.ID, "mac_") + "." + base64.RawURLEncoding.EncodeToString(m.secret)
}

// String leaves the secret out.
func (m MachineKey) String() string { return m.ID }

// AuthSecret is what the machine shows the server. It decrypts nothing.
func (m MachineKey) AuthSecret() []byte { return blocks.Derive(m.secret, nil, "auth") }

func (m MachineKey) unwrapKey() []byte { return blocks.Derive(m.secret, nil, "unwrap") }

// MachineSlot is what the server keeps for a machine.
type MachineSlot struct {
	Verifier, WrappedKey []byte
	// OwnerCopy lets the vault's owner carry the credential through a rotation.
	OwnerCopy []byte
}

// Slot gives the machine a vault's key.
func (m MachineKey) Slot(k Key) MachineSlot {
	salt := random.Bytes(16)
	return MachineSlot{
		Verifier:   append(salt, argon2.IDKey(m.AuthSecret(), salt, 2, 19<<10, 1, blocks.KeyBytes)...),
		WrappedKey: seal(m.unwrapKey(), k.encode(), nil),
		OwnerCopy:  sealAnonymously(m.unwrapKey(), k.OwnerKey),
	}
}

// Accept unwraps the vault's key, or returns [ErrForgedKey].
func (m MachineKey) Accept(vaultID, ownerID string, wrapped []byte) (Key, error) {
	payload, _ := open(m.unwrapKey(), wrapped, nil)
	return decodeKey(payload, vaultID, ownerID)
}

// CarryOver wraps next for a machine whose slot holds current. Anyone can make
// an owner's copy, but only a member can make a slot that holds the vault's key.
func (h Holder) CarryOver(slot MachineSlot, current, next Key) ([]byte, error) {
	unwrapKey, _ := box.OpenAnonymous(nil, slot.OwnerCopy, (*[32]byte)(h.Key.PublicKey()), (*[32]byte)(&h.Key))
	if len(unwrapKey) != blocks.KeyBytes {
		return nil, ErrForgedKey
	}
	if held, _ := open(unwrapKey, slot.WrappedKey, nil); !bytes.Equal(held, current.encode()) {
		return nil, ErrForgedKey
	}
	return seal(unwrapKey, next.encode(), nil), nil
}

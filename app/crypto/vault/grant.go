package vault

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/crypto/nacl/box"

	"secrt/app/crypto/account"
	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
)

const grantLabel = "secrt:v1:vault-key"

// ErrKeyChanged means that an account's public key is not the one seen before.
// An account's key never changes, so the server is not honest.
var ErrKeyChanged = errors.New("that account's public key is not the one that this device saw before")

// ErrOlderKey means that the server was restored from a backup, or is not honest.
var ErrOlderKey = errors.New("the vault's key is no newer than another that this device saw before, so it is not used")

// Fingerprint is a public key in a form that two people can compare.
func Fingerprint(publicKey []byte) string {
	var groups []string
	for pair := range slices.Chunk(blocks.Hash("secrt:v1:fingerprint" + string(publicKey))[:16], 2) {
		groups = append(groups, hex.EncodeToString(pair))
	}
	return strings.Join(groups, "-")
}

func (k Key) encode() []byte {
	return pack(grantLabel, k.VaultID, string(k.OwnerKey), string(binary.BigEndian.AppendUint32(nil, k.Version)), string(k.secret))
}

func decodeKey(data []byte, vaultID, ownerID string) (Key, error) {
	f := unpack(data, 5)
	if f == nil || f[0] != grantLabel || f[1] != vaultID || len(f[2]) != blocks.KeyBytes || len(f[3]) != 4 || len(f[4]) != blocks.KeyBytes {
		return Key{}, ErrForgedKey
	}
	return Key{vaultID, ownerID, []byte(f[2]), binary.BigEndian.Uint32([]byte(f[3])), []byte(f[4])}, nil
}

// Pins are what one device has seen of other accounts' keys and of vaults' keys.
// They hold no secret. Keep them between runs, and apart for each account.
type Pins map[string]string

// Check pins an account's public key at first sight, and returns [ErrKeyChanged] for any other later.
func (p Pins) Check(accountID string, publicKey []byte) error {
	if pinned, seen := p[accountID]; seen && pinned != Fingerprint(publicKey) || len(publicKey) != blocks.KeyBytes {
		return ErrKeyChanged
	}
	p[accountID] = Fingerprint(publicKey)
	return nil
}

// AllowOlder forgets a vault's key, but not its owner. It is the way past [ErrOlderKey].
func (p Pins) AllowOlder(vaultID string) { p[vaultID], _, _ = strings.Cut(p[vaultID], " ") }

// Holder is an unlocked account. It updates Pins, so it is not safe for concurrent use.
type Holder struct {
	AccountID string
	Key       account.PrivateKey
	Pins      Pins
}

// Grant wraps a vault's key for an account. The tag shows, to whoever has the key, that a member chose that account.
func (h Holder) Grant(k Key, accountID string, publicKey []byte) (wrapped, tag []byte, err error) {
	h.Pins[h.AccountID] = Fingerprint(h.Key.PublicKey())
	if err := h.Pins.Check(accountID, publicKey); err != nil {
		return nil, nil, err
	}
	nonce := [NonceBytes]byte(random.Bytes(NonceBytes))
	wrapped = box.Seal(slices.Concat(h.Key.PublicKey(), nonce[:]), k.encode(), &nonce, (*[32]byte)(publicKey), (*[32]byte)(&h.Key))
	return wrapped, k.memberTag(accountID, publicKey), nil
}

func (k Key) memberTag(accountID string, publicKey []byte) []byte {
	return mac(k.derive("member"), pack(accountID, string(publicKey)))
}

// Vouches reports whether tag came from [Holder.Grant] for this account and key, and not from the server.
func (k Key) Vouches(accountID string, publicKey, tag []byte) bool {
	return accountID == k.OwnerID && bytes.Equal(publicKey, k.OwnerKey) || hmac.Equal(tag, k.memberTag(accountID, publicKey))
}

// Accept unwraps a vault's key and pins it. The key of one's own vault must come
// from oneself. Another's is believed at first sight, and then only its owner can change it.
func (h Holder) Accept(vaultID, ownerID string, wrapped []byte) (Key, error) {
	const header = blocks.KeyBytes + NonceBytes
	if len(wrapped) < header || !strings.HasPrefix(vaultID, "vlt_") || strings.HasPrefix(ownerID, "vlt_") {
		return Key{}, ErrForgedKey
	}
	granter, own := wrapped[:blocks.KeyBytes], h.Key.PublicKey()
	payload, _ := box.Open(nil, wrapped[header:], (*[NonceBytes]byte)(wrapped[blocks.KeyBytes:header]), (*[32]byte)(granter), (*[32]byte)(&h.Key))
	k, err := decodeKey(payload, vaultID, ownerID)
	if err != nil {
		return Key{}, err
	}
	byOwner, mine := bytes.Equal(granter, k.OwnerKey), bytes.Equal(own, k.OwnerKey)
	if mine != (ownerID == h.AccountID) || mine && !byOwner {
		return Key{}, ErrForgedKey
	}
	pin := []string{ownerID, strconv.FormatUint(uint64(k.Version), 10), hex.EncodeToString(k.derive("check")[:16])}
	seen := strings.Fields(h.Pins[vaultID])
	if len(seen) > 0 && seen[0] != ownerID {
		return Key{}, ErrForgedKey
	} else if len(seen) == len(pin) && !slices.Equal(seen, pin) {
		if version, _ := strconv.ParseUint(seen[1], 10, 32); uint64(k.Version) <= version {
			return Key{}, ErrOlderKey
		} else if !byOwner {
			return Key{}, ErrForgedKey
		}
	}
	if err := h.Pins.Check(ownerID, k.OwnerKey); err != nil {
		return Key{}, err
	}
	h.Pins[vaultID] = strings.Join(pin, " ")
	return k, nil
}

func sealAnonymously(message, publicKey []byte) []byte {
	return blocks.Must(box.SealAnonymous(nil, message, (*[32]byte)(publicKey), rand.Reader))
}

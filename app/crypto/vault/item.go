package vault

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"secrt/app/crypto/internal/unorm"
)

const (
	maxNameBytes = 255
	itemFields   = 6
)

// Item is one kept secret. Only Name is required.
type Item struct {
	Name string
	// Value is the password, or any bytes.
	Value                          []byte
	Category, Username, URL, Notes string

	// later holds the fields of later releases, so that editing here keeps them.
	later []string
}

// Size is what counts towards a server's limit for one item.
func (i Item) Size() int {
	return len(i.Value) + len(i.Category) + len(i.Username) + len(i.URL) + len(i.Notes)
}

// Sealed is an item as the server holds it.
type Sealed struct {
	Ref, Nonce, Ciphertext []byte
	// Summary lets a listing show the item without its value.
	Summary []byte
}

// CleanName returns a name trimmed and in NFC, or [ErrBadName].
func CleanName(name string) (string, error) {
	if !utf8.ValidString(name) {
		return "", ErrBadName
	}
	name = unorm.NFC(strings.TrimSpace(name))
	if name == "" || len(name) > maxNameBytes || strings.ContainsFunc(name, unicode.IsControl) {
		return "", ErrBadName
	}
	return name, nil
}

// Cipher encrypts one vault's items. It is safe for concurrent use.
type Cipher struct {
	ownerID, vaultID     string
	index, item, summary []byte
}

// Cipher derives the keys for items.
func (k Key) Cipher() Cipher {
	return Cipher{k.OwnerID, k.VaultID, k.derive("index"), k.derive("item"), k.derive("summary")}
}

// Ref returns what the server knows a name by.
func (c Cipher) Ref(name string) ([]byte, error) {
	name, err := CleanName(name)
	return mac(c.index, []byte(name)), err
}

func (c Cipher) place(ref []byte) []byte { return pack(c.ownerID, c.vaultID, string(ref)) }

// Seal encrypts an item.
func (c Cipher) Seal(item Item) (Sealed, error) {
	name, err := CleanName(item.Name)
	if err != nil {
		return Sealed{}, err
	}
	ref := mac(c.index, []byte(name))
	fields := append([]string{name, item.Category, item.Username, item.URL, item.Notes, string(item.Value)}, item.later...)
	sealed := seal(c.item, pack(fields...), c.place(ref))
	summary := seal(c.summary, pack(name, clip(item.Category), clip(item.Username), clip(item.URL)), c.place(ref))
	return Sealed{ref, sealed[:NonceBytes], sealed[NonceBytes:], summary}, nil
}

func clip(text string) string { return strings.ToValidUTF8(text[:min(len(text), maxNameBytes)], "") }

// Open decrypts an item, or returns [ErrDamaged].
func (c Cipher) Open(s Sealed) (Item, error) {
	plaintext, _ := open(c.item, slices.Concat(s.Nonce, s.Ciphertext), c.place(s.Ref))
	f := unpack(plaintext, itemFields)
	if f == nil || len(s.Nonce) != NonceBytes || !c.names(s.Ref, f[0]) {
		return Item{}, ErrDamaged
	}
	return Item{Name: f[0], Category: f[1], Username: f[2], URL: f[3], Notes: f[4], Value: []byte(f[5]), later: f[itemFields:]}, nil
}

// OpenSummary returns an item's name, and the first 255 bytes of its category, user name and URL.
func (c Cipher) OpenSummary(s Sealed) (Item, error) {
	plaintext, _ := open(c.summary, s.Summary, c.place(s.Ref))
	f := unpack(plaintext, 4)
	if f == nil || !c.names(s.Ref, f[0]) {
		return Item{}, ErrDamaged
	}
	return Item{Name: f[0], Category: f[1], Username: f[2], URL: f[3]}, nil
}

// names keeps one item from passing for another.
func (c Cipher) names(ref []byte, name string) bool {
	own, err := c.Ref(name)
	return err == nil && bytes.Equal(own, ref)
}

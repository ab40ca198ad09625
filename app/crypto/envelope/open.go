package envelope

import (
	"slices"

	"secrt/app/crypto/internal/jsonobject"
	"secrt/app/crypto/internal/unorm"
)

// Opener opens an envelope with one key and one passphrase. It remembers the
// stretched passphrase, so that [Opener.Proof] followed by [Opener.Open] pays
// for Argon2id once. It is not safe for concurrent use.
type Opener struct {
	key        Key
	passphrase string
	inputKeys  map[stretch][]byte
}

type stretch struct {
	kdf      kdf
	spelling string
}

// NewOpener returns an Opener. The passphrase is empty if there is none.
func NewOpener(key Key, passphrase string) *Opener {
	return &Opener{key: key, passphrase: passphrase, inputKeys: map[stretch][]byte{}}
}

// Proof returns, in base64url, the passphrase proof for an envelope whose
// "kdf" member is kdfJSON. A peek supplies that member.
func (o *Opener) Proof(kdfJSON []byte) (string, error) {
	members := jsonobject.Read(kdfJSON)
	k := readKDF(members)
	members.Check(k.name != kdfNone, "the kdf", "one that takes a passphrase")
	if err := members.Err(ErrFormat); err != nil {
		return "", err
	}
	if o.passphrase == "" {
		return "", ErrPassphraseRequired
	}
	return base64url.EncodeToString(deriveToken(o.inputKey(k, unorm.NFC(o.passphrase)), proofLabel)), nil
}

// Open decrypts an envelope of either suite. A passphrase that the envelope
// does not need is ignored.
func (o *Opener) Open(envelopeJSON []byte) (Secret, error) {
	e, err := readEnvelope(envelopeJSON)
	if err != nil {
		return Secret{}, err
	}
	spellings, failure := []string{""}, ErrDamaged
	if e.kdf.name != kdfNone {
		if o.passphrase == "" {
			return Secret{}, ErrPassphraseRequired
		}
		// Other clients seal a passphrase as typed, and keyboards differ in how they spell "é".
		spellings = slices.Compact([]string{unorm.NFC(o.passphrase), o.passphrase, unorm.NFD(o.passphrase)})
		failure = ErrWrongPassphrase
	}
	for _, spelling := range spellings {
		aead := newCipher(o.inputKey(e.kdf, spelling), e.salt)
		if frame, err := aead.Open(nil, e.nonce, e.ciphertext, []byte(additionalData)); err == nil {
			return decodeFrame(frame)
		}
	}
	return Secret{}, failure
}

func (o *Opener) inputKey(k kdf, spelling string) []byte {
	s := stretch{k, spelling}
	if o.inputKeys[s] == nil {
		o.inputKeys[s] = k.inputKey(o.key, spelling)
	}
	return o.inputKeys[s]
}

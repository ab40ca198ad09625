// Package request asks for a secret and answers such a request, as spec/requests.md describes.
package request

import (
	"crypto/hpke"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"math"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/internal/blocks"
	"secrt/app/crypto/internal/jsonobject"
	"secrt/app/crypto/link"
	"secrt/app/internal/random"
)

const (
	// MaxPromptBytes bounds what the asker may write.
	MaxPromptBytes = 2000

	suite = "v1-mlkem768x25519-hkdf-aes256gcm"
	label = "secrt:v1:request:"
)

// Errors of this package, besides those of [envelope].
var (
	ErrSwappedKey = errors.New("the server gave a public key that is not the asker's, so nothing was encrypted or sent; tell whoever asked")
	ErrLongPrompt = errors.New("a request's text may have 2,000 bytes at most")
)

var base64url = base64.RawURLEncoding

// Asker is the key of a request's inbox link. All of the request's other keys derive from it.
type Asker envelope.Key

// NewAsker returns a random one.
func NewAsker() Asker { return Asker(random.Bytes(blocks.KeyBytes)) }

func derive(key [blocks.KeyBytes]byte, purpose string) []byte {
	return blocks.Derive(key[:], nil, label+purpose)
}

func (a Asker) privateKey() hpke.PrivateKey {
	return blocks.Must(hpke.MLKEM768X25519().NewPrivateKey(derive(a, "private-key")))
}

// Link returns the link to give to the other side, but for its server and id.
func (a Asker) Link() link.Link {
	return link.Link{Kind: link.Request, Key: envelope.Key(derive(a, "link-key")), KeyHash: sha256.Sum256(a.privateKey().PublicKey().Bytes())}
}

// Seal returns what the server stores: the public key, and the encrypted prompt.
func (a Asker) Seal(prompt string) ([]byte, error) {
	if len(prompt) > MaxPromptBytes {
		return nil, ErrLongPrompt
	}
	l, nonce := a.Link(), random.Bytes(blocks.NonceBytes)
	sealed := blocks.GCM(derive(l.Key, "prompt")).Seal(nil, nonce, []byte(prompt), l.KeyHash[:])
	return fmt.Appendf(nil, `{"v":1,"suite":"%s","public_key":"%s","nonce":"%s","prompt":"%s"}`,
		suite, base64url.EncodeToString(a.privateKey().PublicKey().Bytes()), base64url.EncodeToString(nonce), base64url.EncodeToString(sealed)), nil
}

func read(data []byte) jsonobject.Object {
	o := jsonobject.Read(data)
	o.Number("v", 1, 1)
	o.Constant("suite", suite)
	return o
}

// Request is one whose public key is known to be the asker's.
type Request struct {
	// Prompt is the asker's text: escape it before display.
	Prompt string

	publicKey hpke.PublicKey
	linkKey   envelope.Key
}

// Read checks what the server gave against the link, and returns [ErrSwappedKey] if they do not belong together.
func Read(l link.Link, stored []byte) (Request, error) {
	o := read(stored)
	encodedKey, nonce, sealed := o.Bytes("public_key", 1, math.MaxInt), o.Bytes("nonce", blocks.NonceBytes, blocks.NonceBytes), o.Bytes("prompt", 1, MaxPromptBytes+blocks.TagBytes)
	if err := o.Err(envelope.ErrFormat); err != nil {
		return Request{}, err
	}
	if sha256.Sum256(encodedKey) != l.KeyHash {
		return Request{}, ErrSwappedKey
	}
	publicKey, err := hpke.MLKEM768X25519().NewPublicKey(encodedKey)
	prompt, ok := blocks.Open(derive(l.Key, "prompt"), nonce, sealed, l.KeyHash[:])
	if err != nil || !ok {
		return Request{}, envelope.ErrDamaged
	}
	return Request{string(prompt), publicKey, l.Key}, nil
}

// info takes the link's key, so that the server, which knows the public key, cannot make an answer up.
func info(linkKey envelope.Key) []byte {
	return append([]byte(label+"answer"), derive(linkKey, "answer")...)
}

// Answer encrypts a secret for the asker alone.
func (r Request) Answer(secret envelope.Secret) ([]byte, error) {
	if r.publicKey == nil {
		return nil, ErrSwappedKey
	}
	sealed, err := envelope.Seal(secret, "")
	if err != nil {
		return nil, err
	}
	key, err := hpke.Seal(r.publicKey, hpke.HKDFSHA256(), hpke.AES256GCM(), info(r.linkKey), sealed.Key[:])
	return fmt.Appendf(nil, `{"v":1,"suite":"%s","key":"%s","envelope":%s}`, suite, base64url.EncodeToString(key), sealed.Envelope), err
}

// Unwrap returns the envelope within an answer, and its key.
func (a Asker) Unwrap(answer []byte) (envelope.Key, []byte, error) {
	o := read(answer)
	wrapped := o.Bytes("key", 1, math.MaxInt)
	if err := o.Err(envelope.ErrFormat); err != nil {
		return envelope.Key{}, nil, err
	}
	key, err := hpke.Open(a.privateKey(), hpke.HKDFSHA256(), hpke.AES256GCM(), info(a.Link().Key), wrapped)
	if err != nil || len(key) != blocks.KeyBytes {
		return envelope.Key{}, nil, envelope.ErrDamaged
	}
	return envelope.Key(key), o.Raw("envelope"), nil
}

// Open decrypts an answer.
func (a Asker) Open(answer []byte) (envelope.Secret, error) {
	key, sealed, err := a.Unwrap(answer)
	if err != nil {
		return envelope.Secret{}, err
	}
	secret, err := envelope.NewOpener(key, "").Open(sealed)
	if errors.Is(err, envelope.ErrPassphraseRequired) {
		err = envelope.ErrDamaged // An answer has none.
	}
	return secret, err
}

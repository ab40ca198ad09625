package notes

import (
	"crypto/ecdh"
	"crypto/rand"
	"errors"
	"strconv"

	"secrt/app/crypto/internal/blocks"
)

const transferLabel = "secrt-amk-transfer-v1"

// ErrBadPeer means that the other device's public key is not a point of P-256.
var ErrBadPeer = errors.New("the other device's public key is invalid")

// Transfer is one side of handing the notes key to another device through the server.
type Transfer struct{ private *ecdh.PrivateKey }

// NewTransfer returns a side with a key pair of its own.
func NewTransfer() Transfer { return Transfer{blocks.Must(ecdh.P256().GenerateKey(rand.Reader))} }

// PublicKey returns what the other side needs.
func (t Transfer) PublicKey() []byte { return t.private.PublicKey().Bytes() }

// Meet returns the wrapper that both sides share, and six digits for people to
// compare. The digits differ if something in between swapped a public key.
func (t Transfer) Meet(peerKey []byte) (wrapper Wrapper, code string, err error) {
	peer, err := ecdh.P256().NewPublicKey(peerKey)
	if err != nil {
		return Wrapper{}, "", ErrBadPeer
	}
	shared, err := t.private.ECDH(peer)
	if err != nil {
		return Wrapper{}, "", ErrBadPeer
	}
	return transferWrapper(shared), comparisonCode(shared, t.PublicKey(), peerKey), nil
}

func transferWrapper(shared []byte) Wrapper {
	return Wrapper{blocks.Derive(shared, nil, transferLabel), []byte(transferLabel)}
}

func comparisonCode(shared, a, b []byte) string {
	const million = 1_000_000
	d := blocks.Derive(shared, []byte(min(string(a), string(b))+max(string(a), string(b))), "secrt-amk-sas-v1")
	return strconv.Itoa(million + (int(d[0])<<16|int(d[1])<<8|int(d[2]))%million)[1:]
}

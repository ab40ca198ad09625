// Package srp is SRP-6a with RFC 5054's padding, its 3072-bit group and SHA-256.
// It proves knowledge of a secret x, and decrypts nothing.
package srp

import (
	"errors"

	"secrt/app/internal/random"
)

const ephemeralBytes = 32

// ErrBadValue means that a number from the other side is zero or outside the group.
var ErrBadValue = errors.New("the SRP value is zero or outside the group")

// Proofs are M1 and M2, which both sides compute and each shows one of.
type Proofs struct{ Client, Server []byte }

// Verifier returns what the server keeps of x.
func Verifier(x []byte) []byte {
	g := standard()
	return g.pad(g.exp(g.base(), x))
}

// Valid reports whether value may be a verifier or a public value.
func Valid(value []byte) bool {
	_, err := standard().element(value)
	return err == nil
}

// Client is the client's side of one handshake.
type Client struct {
	group   *group
	private []byte
	// Public is A.
	Public []byte
}

// NewClient starts a handshake.
func NewClient() *Client { return standard().newClient(random.Bytes(ephemeralBytes)) }

func (g *group) newClient(private []byte) *Client {
	return &Client{g, private, g.pad(g.exp(g.base(), private))}
}

// Prove answers the server's public value B.
func (c *Client) Prove(identity string, salt, x, serverPublic []byte) (Proofs, error) {
	serverPublic, premaster, err := c.premaster(x, serverPublic)
	return c.group.proofs(identity, salt, c.Public, serverPublic, premaster), err
}

func (c *Client) premaster(x, serverPublic []byte) (padded, premaster []byte, err error) {
	g := c.group
	base, err := g.element(serverPublic)
	if err != nil {
		return nil, nil, err
	}
	padded = g.pad(base)
	u, err := g.scrambler(c.Public, padded)
	// (B - k·g^x)^(a + u·x), as a product of powers.
	base.Sub(g.exp(g.base(), x).Mul(g.multiplier(), g.n), g.n)
	return padded, g.pad(g.exp(g.exp(base, x), u).Mul(g.exp(base, c.private), g.n)), err
}

// Answer is the server's side. It returns B, and the proofs of a client that knows x.
func Answer(identity string, salt, verifier, clientPublic []byte) (serverPublic []byte, proofs Proofs, err error) {
	g := standard()
	clientPublic, serverPublic, premaster, err := g.answer(random.Bytes(ephemeralBytes), verifier, clientPublic)
	return serverPublic, g.proofs(identity, salt, clientPublic, serverPublic, premaster), err
}

func (g *group) answer(private, verifier, clientPublic []byte) (padded, serverPublic, premaster []byte, err error) {
	a, errA := g.element(clientPublic)
	v, errV := g.element(verifier)
	if errA != nil || errV != nil {
		return nil, nil, nil, ErrBadValue
	}
	padded = g.pad(a)
	serverPublic = g.pad(g.multiplier().Mul(v, g.n).Add(g.exp(g.base(), private), g.n))
	u, err := g.scrambler(padded, serverPublic)
	return padded, serverPublic, g.pad(g.exp(a.Mul(g.exp(v, u), g.n), private)), err
}

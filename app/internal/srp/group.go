package srp

import (
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"sync"

	"filippo.io/bigmod"
)

// The 3072-bit group of RFC 5054, appendix A. Its generator is 5.
const prime3072 = "" +
	"ffffffffffffffffc90fdaa22168c234c4c6628b80dc1cd129024e088a67cc74020bbea63b139b22514a08798e3404dd" +
	"ef9519b3cd3a431b302b0a6df25f14374fe1356d6d51c245e485b576625e7ec6f44c42e9a637ed6b0bff5cb6f406b7ed" +
	"ee386bfb5a899fa5ae9f24117c4b1fe649286651ece45b3dc2007cb8a163bf0598da48361c55d39a69163fa8fd24cf5f" +
	"83655d23dca3ad961c62f356208552bb9ed529077096966d670c354e4abc9804f1746c08ca18217c32905e462e36ce3b" +
	"e39e772c180e86039b2783a2ec07a28fb5c55df06f4c52c9de2bcbf6955817183995497cea956ae515d2261898fa0510" +
	"15728e5a8aaac42dad33170d04507a33a85521abdf1cba64ecfb850458dbef0a8aea71575d060c7db3970f85a6e1e4c7" +
	"abf5ae8cdb0933d71e8c94e04a25619dcee3d2261ad2ee6bf12ffa06d98a0864d87602733ec86a64521f2b18177b200c" +
	"bbe117577a615d6c770988c0bad946e208e24fa074e5ab3143db5bfce0fd108e4b82d120a93ad2caffffffffffffffff"

var standard = sync.OnceValue(func() *group { return newGroup(prime3072, 5, sha256.New) })

// group does its arithmetic in constant time.
type group struct {
	n         *bigmod.Modulus
	prime     []byte
	generator byte
	newHash   func() hash.Hash
}

func newGroup(primeHex string, generator byte, newHash func() hash.Hash) *group {
	prime, _ := hex.DecodeString(primeHex)
	n, err := bigmod.NewModulus(prime)
	if err != nil {
		panic(err)
	}
	return &group{n, prime, generator, newHash}
}

func (g *group) hash(parts ...[]byte) []byte {
	h := g.newHash()
	for _, part := range parts {
		h.Write(part)
	}
	return h.Sum(nil)
}

// element reads a big-endian number from 1 to N-1. That rules out every
// multiple of N, with which a peer could fix the shared secret.
func (g *group) element(data []byte) (*bigmod.Nat, error) {
	value, err := bigmod.NewNat().SetBytes(data, g.n)
	if err != nil || value.IsZero() == 1 {
		return nil, ErrBadValue
	}
	return value, nil
}

func (g *group) pad(value *bigmod.Nat) []byte { return value.Bytes(g.n) }

func (g *group) exp(base *bigmod.Nat, exponent []byte) *bigmod.Nat {
	return bigmod.NewNat().Exp(base, exponent, g.n)
}

func (g *group) base() *bigmod.Nat {
	return bigmod.NewNat().SetUint(uint(g.generator)).ExpandFor(g.n)
}

// multiplier is k.
func (g *group) multiplier() *bigmod.Nat {
	k, _ := g.element(g.hash(g.prime, g.pad(g.base()))) // A hash is far below N, and this one is not zero.
	return k
}

// scrambler is u.
func (g *group) scrambler(clientPublic, serverPublic []byte) ([]byte, error) {
	u := g.hash(clientPublic, serverPublic)
	_, err := g.element(u)
	return u, err
}

func (g *group) proofs(identity string, salt, clientPublic, serverPublic, premaster []byte) Proofs {
	key, groupHash := g.hash(premaster), g.hash(g.prime)
	for i, b := range g.hash([]byte{g.generator}) {
		groupHash[i] ^= b
	}
	client := g.hash(groupHash, g.hash([]byte(identity)), salt, clientPublic, serverPublic, key)
	return Proofs{Client: client, Server: g.hash(clientPublic, client, key)}
}

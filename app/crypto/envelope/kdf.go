package envelope

import (
	"crypto/pbkdf2"
	"crypto/sha256"
	"fmt"
	"math"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/crypto/internal/jsonobject"

	"golang.org/x/crypto/argon2"
)

const (
	kdfNone   = "none"
	kdfArgon2 = "argon2id"
	kdfPBKDF2 = "PBKDF2-SHA256"

	kdfSaltBytes = 16

	// The lower bounds are what Seal uses. The upper ones keep a sender from
	// making the recipient's machine do unbounded work.
	minMemoryKiB, maxMemoryKiB   = 19456, 65536
	minPasses, maxPasses         = 2, 10
	minLanes, maxLanes           = 1, 4
	maxMemoryTimesPasses         = 262144
	minIterations, maxIterations = 300_000, 10_000_000
)

// kdf says how a passphrase is stretched. It is comparable, so it can key a cache.
type kdf struct {
	name                     string
	salt                     string
	memoryKiB, passes, lanes int
	iterations               int
}

func defaultKDF(salt []byte) kdf {
	return kdf{name: kdfArgon2, salt: string(salt), memoryKiB: minMemoryKiB, passes: minPasses, lanes: minLanes}
}

func readKDF(o jsonobject.Object) kdf {
	k := kdf{name: o.Text("name")}
	switch k.name {
	case kdfNone:
		for _, name := range []string{"version", "salt", "m_cost", "t_cost", "p_cost", "iterations", "length"} {
			o.Check(!o.Has(name), name, "absent when there is no passphrase")
		}
		return k
	case kdfArgon2:
		o.Number("version", argon2.Version, argon2.Version)
		k.memoryKiB = o.Number("m_cost", minMemoryKiB, maxMemoryKiB)
		k.passes = o.Number("t_cost", minPasses, maxPasses)
		k.lanes = o.Number("p_cost", minLanes, maxLanes)
		o.Check(k.memoryKiB*k.passes <= maxMemoryTimesPasses, "m_cost × t_cost", "at most 262144")
	case kdfPBKDF2:
		k.iterations = o.Number("iterations", minIterations, maxIterations)
	default:
		o.Check(false, "the kdf", "none, argon2id or PBKDF2-SHA256")
	}
	k.salt = string(o.Bytes("salt", kdfSaltBytes, math.MaxInt))
	o.Number("length", blocks.KeyBytes, blocks.KeyBytes)
	return k
}

// json covers what Seal writes; PBKDF2 is only ever read.
func (k kdf) json() string {
	if k.name == kdfNone {
		return `{"name":"none"}`
	}
	return fmt.Sprintf(`{"name":"%s","version":%d,"salt":"%s","m_cost":%d,"t_cost":%d,"p_cost":%d,"length":%d}`,
		k.name, argon2.Version, base64url.EncodeToString([]byte(k.salt)), k.memoryKiB, k.passes, k.lanes, blocks.KeyBytes)
}

// inputKey joins the link's key with the stretched passphrase.
func (k kdf) inputKey(key Key, passphrase string) []byte {
	var stretched []byte
	switch k.name {
	case kdfNone:
		return key[:]
	case kdfArgon2:
		//nolint:gosec // readKDF bounds the costs.
		stretched = argon2.IDKey([]byte(passphrase), []byte(k.salt), uint32(k.passes), uint32(k.memoryKiB), uint8(k.lanes), blocks.KeyBytes)
	case kdfPBKDF2:
		stretched = blocks.Must(pbkdf2.Key(sha256.New, passphrase, []byte(k.salt), k.iterations, blocks.KeyBytes))
	}
	joined := sha256.Sum256(append(key[:], stretched...))
	return joined[:]
}

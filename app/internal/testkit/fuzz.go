package testkit

import (
	"math/rand/v2"
	"slices"
	"testing"
)

const mutationsEach = 150

var awkward = []string{"\x00", "\xff\xff\xff\xff", "\xff\xfe", "\ufeff", "\r", "\n", `"`, `\`, "%", "#", "-1", "1e999", "99999999999999999999", "null", "[", "{", "é", ",", "="}

// Fuzz is [testing.F.Fuzz] with the same mutations of each seed added in every run, so that a plain "go test" tries them.
func Fuzz(f *testing.F, target func(*testing.T, []byte), seeds ...string) {
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // Seeded on purpose.
	for _, seed := range seeds {
		f.Add([]byte(seed))
		for range mutationsEach {
			data := []byte(seed)
			for range 1 + random.IntN(2) {
				from := random.IntN(len(data) + 1)
				to := min(from+random.IntN(4)*random.IntN(4), len(data))
				switch random.IntN(5) {
				case 0:
					data = data[:from]
				case 1:
					data = slices.Delete(data, from, to)
				case 2:
					data = slices.Insert(data, to, slices.Clone(data[from:to])...)
				case 3:
					data = slices.Replace(data, from, min(from+1, len(data)), byte(random.UintN(256)&0xff))
				default:
					data = slices.Replace(data, from, to, []byte(awkward[random.IntN(len(awkward))])...)
				}
			}
			f.Add(data)
		}
	}
	f.Fuzz(target)
}

// FuzzRoundTrip holds a parser to this: what it accepts, it reads the same once that is written out.
func FuzzRoundTrip[T comparable](f *testing.F, parse func(string) (T, error), format func(T) string, seeds ...string) {
	for _, seed := range seeds {
		if _, err := parse(seed); err != nil {
			f.Fatalf("the seed %q: %v", seed, err)
		}
	}
	Fuzz(f, func(t *testing.T, data []byte) {
		if first, err := parse(string(data)); err == nil {
			if again, err := parse(format(first)); err != nil || again != first {
				t.Errorf("%q is written as %q, which reads differently: %v", data, format(first), err)
			}
		}
	}, seeds...)
}

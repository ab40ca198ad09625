package password_test

import (
	"regexp"
	"testing"

	"secrt/app/crypto/password"
)

func TestShape(t *testing.T) {
	for pattern, options := range map[string]password.Options{
		`^[a-zA-Z0-9!@*^_+=?-]{20}$`:    {},
		`^[a-z][A-Z][0-9][!@*^_+=?-]$`:  {Length: 4, Grouped: true},
		`^[a-z]+[0-9]+$`:                {NoCaps: true, NoSymbols: true, Grouped: true},
		`^[a-z]{64}$`:                   {Length: 64, NoCaps: true, NoNumbers: true, NoSymbols: true},
		`^([a-z][A-Z])$|^([A-Z][a-z])$`: {Length: 2, NoNumbers: true, NoSymbols: true},
	} {
		shape := regexp.MustCompile(pattern)
		for range 50 {
			if got, err := password.Generate(options); !shape.MatchString(got) {
				t.Fatalf("%+v gave %q, %v", options, got, err)
			}
		}
	}
}

func TestUsesTheWholeAlphabet(t *testing.T) {
	long, _ := password.Generate(password.Options{Length: 4096})
	seen := map[rune]bool{}
	for _, r := range long {
		seen[r] = true
	}
	if len(seen) != 26+26+10+9 {
		t.Errorf("%d distinct characters", len(seen))
	}
}

func TestImpossibleLengths(t *testing.T) {
	for _, length := range []int{-1, 3, 4097} {
		if got, err := password.Generate(password.Options{Length: length}); err == nil {
			t.Errorf("length %d gave %q", length, got)
		}
	}
}

package size_test

import (
	"crypto/rand"
	"strings"
	"testing"

	"secrt/app/crypto/envelope"
	"secrt/app/internal/size"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, "262144": 262144, "256KiB": 262144, "1.5 mib": 1572864, "2GB": 2e9} {
		if got, err := size.Parse(text); got != want || err != nil {
			t.Errorf("%q: %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-1", "lots", "1,5MiB", "9EiB", "1KiBs"} {
		if got, err := size.Parse(text); err == nil {
			t.Errorf("%q read as %d", text, got)
		}
	}
}

func TestFormat(t *testing.T) {
	for n, want := range map[int64]string{0: "0 bytes", 1: "1 byte", 1023: "1023 bytes", 2047: "1.9 KiB", 195840: "191 KiB", 2 << 20: "2 MiB"} {
		if got := size.Format(n); got != want {
			t.Errorf("%d: %q", n, got)
		}
	}
}

func TestContentCapacityFitsInTheWorstCase(t *testing.T) {
	const limit = 256 << 10
	content := make([]byte, size.ContentCapacity(limit))
	rand.Read(content)
	secret := envelope.Secret{Type: envelope.File, Filename: strings.Repeat("n", 255), MIME: strings.Repeat("m", 80), Content: content}
	sealed, err := envelope.Seal(secret, "passphrase")
	if got := len(sealed.Envelope); err != nil || got > limit || got < limit-512 {
		t.Errorf("the envelope has %d bytes, %v", got, err)
	}
}

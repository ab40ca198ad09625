package envelope

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"secrt/app/internal/testkit"
)

func FuzzFrame(f *testing.F) {
	plain, _ := encodeFrame(Secret{Type: File, Filename: "../é.txt", MIME: "text/plain", Content: []byte("short")})
	packed, _ := encodeFrame(Secret{Type: Text, Content: bytes.Repeat([]byte("compresses well "), 200)})
	testkit.Fuzz(f, func(t *testing.T, data []byte) {
		secret, err := decodeFrame(data)
		if err != nil {
			return
		}
		frame, _ := encodeFrame(secret)
		if again, err := decodeFrame(frame); err != nil || !reflect.DeepEqual(again, secret) {
			t.Errorf("%+v came back as %+v: %v", secret, again, err)
		}
		if name := secret.SafeFilename(); name == "" || name[0] == '.' || strings.ContainsAny(name, "/\\\x00\n") {
			t.Errorf("%q is no safe name", name)
		}
	}, string(plain), string(packed))
}

// Without a passphrase, so that no input costs a derivation.
func FuzzEnvelope(f *testing.F) {
	key, seed := sampleEnvelope(f, "")
	_, locked := sampleEnvelope(f, "passphrase")
	testkit.Fuzz(f, func(t *testing.T, data []byte) {
		if secret, err := NewOpener(key, "").Open(data); err == nil && string(secret.Content) != "the secret" {
			t.Errorf("it opens as %q", secret.Content)
		}
	}, seed, locked)
}

func sampleEnvelope(f *testing.F, passphrase string) (Key, string) {
	sealed, err := Seal(Secret{Type: Text, Content: []byte("the secret")}, passphrase)
	if err != nil {
		f.Fatal(err)
	}
	return sealed.Key, string(sealed.Envelope)
}

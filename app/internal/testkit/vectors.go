package testkit

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"testing"
)

// Bytes is binary data that JSON carries in base64url.
type Bytes []byte

// UnmarshalText implements [encoding.TextUnmarshaler].
func (b *Bytes) UnmarshalText(text []byte) (err error) {
	*b, err = base64.RawURLEncoding.AppendDecode(nil, text)
	return err
}

// EnvelopeVector is an entry of our envelope vectors or of the reference's.
type EnvelopeVector struct {
	Description  string
	Key          Bytes `json:"url_key"`
	Passphrase   string
	Envelope     json.RawMessage
	Error        string
	Metadata     struct{ Type, Filename, MIME string }
	Plaintext    Bytes
	Codec        string
	ClaimToken   string `json:"claim_token"`
	ClaimHash    string `json:"claim_hash"`
	Proof        string
	ProofHash    string `json:"proof_hash"`
	Reproducible bool
}

// EachEnvelopeVector runs check as a subtest on every envelope vector there is.
func EachEnvelopeVector(t *testing.T, check func(*testing.T, EnvelopeVector)) {
	t.Run("own", func(t *testing.T) {
		EachVector(t, ProjectFile("spec/envelope.vectors.json"), check)
	})
	for _, name := range []string{"envelope.vectors.json", "envelope-pbkdf2.vectors.json"} {
		t.Run("reference "+name, func(t *testing.T) { EachVector(t, ReferenceFile(t, name), check) })
	}
}

// EachVector runs check as a subtest on every entry of a file's "vectors".
func EachVector[V any](t *testing.T, path string, check func(*testing.T, V)) {
	vectors := ReadJSON[struct{ Vectors []V }](t, path).Vectors
	names := ReadJSON[struct {
		Vectors []struct{ Description, Name string }
	}](t, path).Vectors
	if len(vectors) == 0 {
		t.Fatalf("%s holds no vectors", path)
	}
	for i, vector := range vectors {
		t.Run(names[i].Description+names[i].Name, func(t *testing.T) { check(t, vector) })
	}
}

// Hex is binary data that JSON carries in hex.
type Hex []byte

// UnmarshalText implements [encoding.TextUnmarshaler].
func (h *Hex) UnmarshalText(text []byte) (err error) {
	*h, err = hex.AppendDecode(nil, text)
	return err
}

// Same fails the test unless got and want are the same bytes, and there are some.
func Same(t testing.TB, name string, got, want []byte) {
	t.Helper()
	if len(want) == 0 || !bytes.Equal(got, want) {
		t.Errorf("%s is %x, want %x", name, got, want)
	}
}

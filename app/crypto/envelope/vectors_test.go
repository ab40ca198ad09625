package envelope

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"testing"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/crypto/internal/jsonobject"
	"secrt/app/internal/testkit"
)

var vectorErrors = map[string]error{
	"format": ErrFormat, "frame": ErrFrame, "too_large": ErrTooLarge, "damaged": ErrDamaged,
	"passphrase_required": ErrPassphraseRequired, "wrong_passphrase": ErrWrongPassphrase,
}

func TestVectors(t *testing.T) {
	testkit.EachEnvelopeVector(t, func(t *testing.T, v testkit.EnvelopeVector) {
		key := Key(v.Key)
		opener := NewOpener(key, v.Passphrase)
		got, err := opener.Open(v.Envelope)
		if !errors.Is(err, vectorErrors[v.Error]) {
			t.Fatalf("error %v, want %q", err, v.Error)
		}
		if err != nil {
			return
		}
		want := Secret{Type(v.Metadata.Type), v.Metadata.Filename, v.Metadata.MIME, v.Plaintext}
		if !sameSecret(got, want) {
			t.Errorf("opened %+v, want %+v", got, want)
		}
		if key.ClaimToken() != v.ClaimToken {
			t.Errorf("claim token %s, want %s", key.ClaimToken(), v.ClaimToken)
		}
		if v.Proof != "" {
			proof, err := opener.Proof(jsonobject.Read(v.Envelope).Raw("kdf"))
			if proof != v.Proof {
				t.Errorf("proof %s (%v), want %s", proof, err, v.Proof)
			}
		}
		if codec, _ := compress(v.Plaintext); v.Codec != "" && (codec == codecZstd) != (v.Codec == "zstd") {
			t.Errorf("chose codec %d, want %s", codec, v.Codec)
		}
		// Two zstd encoders need not agree, but everything else comes out bit for bit.
		if v.Reproducible || v.Codec == "none" && bytes.Contains(v.Envelope, []byte(suiteArgon2)) {
			checkSealing(t, v, want)
		}
	})
}

func checkSealing(t *testing.T, v testkit.EnvelopeVector, secret Secret) {
	randomness := blocks.Must(readEnvelope(v.Envelope))
	sealed := blocks.Must(randomness.seal(secret, Key(v.Key), v.Passphrase))
	var got, want any
	if err := errors.Join(json.Unmarshal(sealed.Envelope, &got), json.Unmarshal(v.Envelope, &want)); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("sealed %s, want %s", sealed.Envelope, v.Envelope)
	}
	if sealed.ClaimHash != v.ClaimHash || v.ProofHash != "" && sealed.ProofHash != v.ProofHash {
		t.Errorf("hashes %s and %s, want %s and %s", sealed.ClaimHash, sealed.ProofHash, v.ClaimHash, v.ProofHash)
	}
}

func sameSecret(a, b Secret) bool {
	return a.Type == b.Type && a.Filename == b.Filename && a.MIME == b.MIME && bytes.Equal(a.Content, b.Content)
}

package accounts

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/protocol/webauthncbor"
	"github.com/go-webauthn/webauthn/protocol/webauthncose"

	"secrt/app/internal/testkit"
	"secrt/app/wire"
	"secrt/store"
)

func TestAPIKeyVectors(t *testing.T) {
	cases := testkit.ReadJSON[struct {
		Cases []struct {
			Prefix, Pepper string
			Token          testkit.Bytes `json:"auth_b64"`
			Hash           testkit.Hex   `json:"auth_hash_hex"`
		}
	}](t, testkit.ReferenceFile(t, "apikey.vectors.json")).Cases
	if len(cases) == 0 {
		t.Fatal("no vectors")
	}
	for _, c := range cases {
		testkit.Same(t, "the hash", apiKeyHash([]byte(c.Pepper), c.Prefix, c.Token), c.Hash)
	}
}

type webauthnVector struct {
	Kind   string
	Inputs struct {
		RPID        string `json:"rp_id"`
		Origin      string
		Challenge   string        `json:"expected_challenge_b64u"`
		Data        wire.Bytes    `json:"authenticator_data_b64u"`
		Client      wire.Bytes    `json:"client_data_json_b64u"`
		Signature   wire.Bytes    `json:"signature_b64u"`
		StoredKey   testkit.Bytes `json:"stored_pubkey_b64u"`
		StoredCount uint32        `json:"stored_sign_count"`
	}
	Expected struct {
		Error        string
		CredentialID wire.Bytes    `json:"credential_id_b64u"`
		Key          testkit.Bytes `json:"stored_pubkey_b64u"`
		Count        uint32        `json:"sign_count"`
		NewCount     uint32        `json:"new_sign_count"`
	}
}

// reason gives a failure the reference's name for it.
func reason(err error) string {
	for ours, theirs := range map[error]string{nil: "", errAlgorithm: "UnsupportedCoseAlgorithm", errSignature: "InvalidSignature", errCounter: "SignCountRegressed"} {
		if errors.Is(err, ours) {
			return theirs
		}
	}
	if failure, ok := errors.AsType[*protocol.Error](err); ok {
		for words, theirs := range map[string]string{
			"RP Hash": "RpIdHashMismatch", "User presence": "UserPresentFlagNotSet", "validating challenge": "ChallengeMismatch", "validating origin": "OriginMismatch",
		} {
			if strings.Contains(failure.Details+failure.DevInfo, words) {
				return theirs
			}
		}
	}
	return err.Error()
}

func TestWebAuthnVectors(t *testing.T) {
	testkit.EachVector(t, testkit.ReferenceFile(t, "webauthn.vectors.json"), func(t *testing.T, v webauthnVector) {
		in, rp := v.Inputs, relyingParty{v.Inputs.RPID, v.Inputs.Origin}
		response := wire.Attestation{AuthenticatorData: in.Data, ClientData: in.Client}
		var count uint32
		var err error
		if v.Kind == "register" {
			var attested protocol.AuthenticatorData
			_ = attested.Unmarshal(in.Data) // Only to name the credential, as a client would.
			response.CredentialID = attested.AttData.CredentialID
			var passkey store.Passkey
			passkey, err = rp.verifyAttestation(in.Challenge, response)
			if count = passkey.SignCount; err == nil {
				parsed, _ := webauthncose.ParsePublicKey(passkey.PublicKey)
				key := parsed.(webauthncose.EC2PublicKeyData)
				testkit.Same(t, "the key", bytes.Join([][]byte{{4}, key.XCoord, key.YCoord}, nil), v.Expected.Key)
				testkit.Same(t, "the id", passkey.CredentialID, v.Expected.CredentialID)
			}
		} else {
			key, _ := webauthncbor.Marshal(map[int]any{1: 2, 3: -7, -1: 1, -2: []byte(in.StoredKey[1:33]), -3: []byte(in.StoredKey[33:])})
			count, err = rp.verifyAssertion(in.Challenge, wire.Assertion{Attestation: response, Signature: in.Signature}, store.Passkey{PublicKey: key, SignCount: in.StoredCount})
		}
		if reason(err) != v.Expected.Error || count != v.Expected.Count+v.Expected.NewCount {
			t.Errorf("%q and count %d, want %+v", reason(err), count, v.Expected)
		}
	})
}

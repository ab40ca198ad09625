package notes

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"secrt/app/crypto/account"
	"secrt/app/crypto/apikey"
	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/testkit"
)

type referenceVector struct {
	AMK          testkit.Hex   `json:"amk_hex"`
	Commit       testkit.Hex   `json:"commit_hex"`
	Root         testkit.Hex   `json:"root_key_hex"`
	PRFOutput    testkit.Hex   `json:"prf_output_hex"`
	CredSalt     testkit.Hex   `json:"cred_salt_hex"`
	CredentialID testkit.Hex   `json:"credential_id_hex"`
	WrapKey      testkit.Hex   `json:"wrap_key_hex"`
	AAD          testkit.Hex   `json:"aad_hex"`
	Shared       testkit.Hex   `json:"shared_secret_hex"`
	TransferKey  testkit.Hex   `json:"transfer_key_hex"`
	A            testkit.Hex   `json:"pk_a_hex"`
	B            testkit.Hex   `json:"pk_b_hex"`
	Ciphertext   testkit.Bytes `json:"ct_b64url"`
	Nonce        testkit.Bytes `json:"nonce_b64url"`
	Salt         testkit.Bytes `json:"salt_b64url"`
	UserID       string        `json:"user_id"`
	Prefix       string        `json:"key_prefix"`
	SecretID     string        `json:"secret_id"`
	Plaintext    string        `json:"plaintext_utf8"`
	Code         int           `json:"sas_code"`
}

func TestReferenceVectors(t *testing.T) {
	vectors := testkit.ReadJSON[struct{ Vectors map[string]referenceVector }](t, testkit.ReferenceFile(t, "amk.vectors.json")).Vectors
	checkWrapper := func(w Wrapper, v referenceVector) {
		testkit.Same(t, "the wrap key", w.key, v.WrapKey)
		testkit.Same(t, "the additional data", w.additional, v.AAD)
		testkit.Same(t, "the wrapped key", w.wrap(Key(v.AMK), v.Nonce).Ciphertext, v.Ciphertext)
		key := blocks.Must(w.Unwrap(Wrapped{v.Ciphertext, v.Nonce}))
		testkit.Same(t, "the unwrapped key", key[:], v.AMK)
	}
	for name, v := range vectors {
		switch name {
		case "amk_commit":
			testkit.Same(t, name, Key(v.AMK).Commitment(), v.Commit)
		case "wrap_unwrap":
			checkWrapper(ForAPIKey(v.UserID, apikey.Key{Prefix: v.Prefix, Root: [32]byte(v.Root)}), v)
		case "wrap_unwrap_prf":
			checkWrapper(ForPasskey(v.UserID, v.CredentialID, v.PRFOutput, v.CredSalt), v)
		case "note_encrypt_decrypt":
			note := Key(v.AMK).encrypt(v.SecretID, v.Plaintext, v.Salt, v.Nonce)
			testkit.Same(t, name, note.Ciphertext, v.Ciphertext)
			testkit.Same(t, name, []byte(blocks.Must(Key(v.AMK).Decrypt(v.SecretID, note))), []byte(v.Plaintext))
		case "transfer_key":
			testkit.Same(t, name, transferWrapper(v.Shared).key, v.TransferKey)
		case "sas":
			if want := strconv.Itoa(v.Code); comparisonCode(v.Shared, v.A, v.B) != want || comparisonCode(v.Shared, v.B, v.A) != want {
				t.Error(comparisonCode(v.Shared, v.A, v.B))
			}
		default:
			t.Errorf("no check for %s", name)
		}
	}
	if len(vectors) != 6 {
		t.Errorf("%d vectors", len(vectors))
	}
}

func TestAccountWrapperVectors(t *testing.T) {
	type vector struct {
		AccountID  string      `json:"account_id"`
		PrivateKey testkit.Hex `json:"private_key"`
		Key        testkit.Hex `json:"notes_key"`
		Nonce      testkit.Hex `json:"notes_nonce"`
		Wrapped    testkit.Hex `json:"wrapped_notes_key"`
	}
	testkit.EachVector(t, testkit.ProjectFile("spec/accounts.vectors.json"), func(t *testing.T, v vector) {
		testkit.Same(t, "the wrapped key", ForAccount(v.AccountID, account.PrivateKey(v.PrivateKey)).wrap(Key(v.Key), v.Nonce).Ciphertext, v.Wrapped)
	})
}

func TestNothingOpensOutOfPlace(t *testing.T) {
	const mine, theirs = "00000000-0000-0000-0000-000000000001", "00000000-0000-0000-0000-000000000002"
	key, credential := NewKey(), apikey.New()
	renamed := apikey.Key{Prefix: "other", Root: credential.Root}
	wrapped, note := ForAPIKey(mine, credential).Wrap(key), blocks.Must(key.Encrypt("link", "text"))
	second := func(_ any, err error) error { return err }
	for name, err := range map[string]error{
		"another account":   second(ForAPIKey(theirs, credential).Unwrap(wrapped)),
		"another prefix":    second(ForAPIKey(mine, renamed).Unwrap(wrapped)),
		"a short nonce":     second(ForAPIKey(mine, credential).Unwrap(Wrapped{wrapped.Ciphertext, nil})),
		"another link":      second(key.Decrypt("other", note)),
		"another notes key": second(NewKey().Decrypt("link", note)),
	} {
		if !errors.Is(err, ErrDecrypt) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := key.Encrypt("link", strings.Repeat("x", MaxNoteBytes+1)); !errors.Is(err, ErrTooLong) {
		t.Error(err)
	}
}

func TestTransfer(t *testing.T) {
	giver, taker, key := NewTransfer(), NewTransfer(), NewKey()
	out, giverCode, _ := giver.Meet(taker.PublicKey())
	in, takerCode, _ := taker.Meet(giver.PublicKey())
	if got, err := in.Unwrap(out.Wrap(key)); got != key || giverCode != takerCode || len(giverCode) != 6 {
		t.Error(err, giverCode, takerCode)
	}
	if _, _, err := giver.Meet(append([]byte{4}, make([]byte, 64)...)); !errors.Is(err, ErrBadPeer) {
		t.Error(err)
	}
}

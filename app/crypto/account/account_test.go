package account

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/srp"
	"secrt/app/internal/testkit"
)

func TestVectors(t *testing.T) {
	type vector struct {
		Passphrase    string
		X, Verifier   testkit.Hex
		SecretKey     testkit.Hex `json:"secret_key"`
		SecretKeyText string      `json:"secret_key_text"`
		KDFSalt       testkit.Hex `json:"kdf_salt"`
		SRPSalt       testkit.Hex `json:"srp_salt"`
		UnlockKey     testkit.Hex `json:"unlock_key"`
		PrivateKey    testkit.Hex `json:"private_key"`
		PublicKey     testkit.Hex `json:"public_key"`
		Wrapped       testkit.Hex `json:"wrapped_private_key"`
	}
	testkit.EachVector(t, testkit.ProjectFile("spec/accounts.vectors.json"), func(t *testing.T, v vector) {
		credentials, params := NewCredentials(SecretKey(v.SecretKey), v.Passphrase), Params{v.KDFSalt, v.SRPSalt, leastCost}
		unlockKey, x := credentials.derive(params)
		slot := credentials.protect(PrivateKey(v.PrivateKey), params, slices.Clone(v.Wrapped[:blocks.NonceBytes]))
		testkit.Same(t, "the Secret Key's text", []byte(SecretKey(v.SecretKey).Text()), []byte(v.SecretKeyText))
		testkit.Same(t, "the unlock key", unlockKey, v.UnlockKey)
		testkit.Same(t, "x", x, v.X)
		testkit.Same(t, "the verifier", slot.Verifier, v.Verifier)
		testkit.Same(t, "the wrapped key", slot.WrappedPrivateKey, v.Wrapped)
		testkit.Same(t, "the public key", PrivateKey(v.PrivateKey).PublicKey(), v.PublicKey)
	})
}

func TestSignInRefusesADishonestServer(t *testing.T) {
	credentials, key := NewCredentials(NewSecretKey(), "long enough"), NewPrivateKey()
	slot := blocks.Must(credentials.Protect(key))
	type answers struct {
		Params
		serverPublic, proof, wrapped []byte
	}
	attempt := func(lie func(*answers)) (PrivateKey, error) {
		signIn := credentials.SignIn("id")
		serverPublic, proofs, _ := srp.Answer("id", slot.SRPSalt, slot.Verifier, signIn.Public())
		told := answers{slot.Params, serverPublic, proofs.Server, slices.Clone(slot.WrappedPrivateKey)}
		lie(&told)
		if _, err := signIn.Prove(told.Params, told.serverPublic); err != nil {
			return PrivateKey{}, err
		}
		return signIn.Finish(told.proof, told.wrapped)
	}
	if got, err := attempt(func(*answers) {}); got != key {
		t.Fatal(err)
	}
	for name, lie := range map[string]func(*answers){
		"B of zero":     func(a *answers) { a.serverPublic = []byte{0} },
		"wrong proof":   func(a *answers) { a.proof[0]++ },
		"no proof":      func(a *answers) { a.proof = nil },
		"altered key":   func(a *answers) { a.wrapped[20]++ },
		"truncated key": func(a *answers) { a.wrapped = a.wrapped[:5] },
	} {
		if _, err := attempt(lie); !errors.Is(err, ErrUntrusted) {
			t.Errorf("%s: %v", name, err)
		}
	}
	// These must be refused before a proof is made: a cheap one would help guessing.
	salt := slot.KDFSalt
	for _, params := range []Params{
		{salt, salt, Cost{64<<10 - 1, 3, 1}}, {salt, salt, Cost{64 << 10, 2, 1}}, {salt, salt, Cost{64 << 10, 3, 0}}, {nil, salt, leastCost},
		{salt, salt, Cost{1 << 31, 3, 1}}, {salt, salt, Cost{64 << 10, 11, 1}}, {salt, salt, Cost{64 << 10, 3, 5}}, {salt, nil, leastCost},
	} {
		if _, err := credentials.SignIn("id").Prove(params, []byte{7}); !errors.Is(err, ErrUntrusted) {
			t.Errorf("%+v: %v", params, err)
		}
	}
}

func TestAShortPassphraseIsRefused(t *testing.T) {
	if _, err := NewCredentials(NewSecretKey(), "sevene\u0301n").Protect(NewPrivateKey()); !errors.Is(err, ErrShortPassphrase) {
		t.Error(err)
	}
}

func TestASecretKeySurvivesTypingAndCatchesTypos(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		key := SecretKey(rapid.SliceOfN(rapid.Byte(), 32, 32).Draw(t, "key"))
		typed := strings.NewReplacer("-", rapid.SampledFrom([]string{"", " ", "–", "-\n"}).Draw(t, "dash"), "0", "o", "1", "l").Replace(strings.ToLower(key.Text()))
		if got, err := ParseSecretKey(" " + typed + "\r\n"); got != key {
			t.Fatalf("%q: %v", typed, err)
		}
		typo := []byte(key.Text())
		at := rapid.IntRange(0, len(typo)-1).Draw(t, "at")
		typo[at] = map[bool]byte{true: 'B', false: 'A'}[typo[at] == 'A']
		if _, err := ParseSecretKey(string(typo)); !errors.Is(err, ErrMistyped) {
			t.Fatalf("%s passed", typo)
		}
	})
}

func TestAKitSurvivesEditors(t *testing.T) {
	kit := Kit{"https://host:8443/secrets", "0b5f3c52-9a53-4c6e-8d0e-2f1b6a7c8d9e", NewSecretKey()}
	text, key := kit.Text(), kit.SecretKey.Text()
	for _, saved := range []string{
		text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"), "Note: mine\n> " + strings.ReplaceAll(text, "\n", "\n> "),
		strings.Replace(text, key, "\n"+key[:30]+"\n"+key[30:], 1), strings.Replace(text, "Account ID: ", "ACCOUNT\u00a0ID:\t", 1),
		strings.Replace(text, kit.Server, "<"+kit.Server+">", 1), strings.Replace(text, kit.Server, kit.Server+" <"+kit.Server+"/>", 1),
	} {
		if got, err := ParseKit(saved); got != kit {
			t.Errorf("%v:\n%s", err, saved)
		}
	}
	if _, err := ParseKit("Secret Key: " + key); !errors.Is(err, ErrNotAKit) {
		t.Error(err)
	}
	if _, err := ParseKit(strings.Replace(text, key, key[:len(key)-1], 1)); !errors.Is(err, ErrMistyped) {
		t.Error(err)
	}
}

package apikey_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"secrt/app/crypto/apikey"
	"secrt/app/internal/testkit"
)

func TestReferenceVectors(t *testing.T) {
	cases := testkit.ReadJSON[struct {
		Cases []struct {
			Local      string        `json:"local_key"`
			Wire       string        `json:"wire_key"`
			Encryption testkit.Bytes `json:"enc_b64"`
		}
	}](t, testkit.ReferenceFile(t, "apikey.vectors.json")).Cases
	if len(cases) == 0 {
		t.Fatal("no vectors")
	}
	for _, c := range cases {
		key, err := apikey.Parse(c.Local)
		if err != nil || key.Text() != c.Local || key.Credential() != c.Wire {
			t.Errorf("%s gave %s, %v", c.Local, key.Credential(), err)
		}
		testkit.Same(t, "a derived key", key.Derive("secrt-meta-encrypt"), c.Encryption)
	}
}

func TestParse(t *testing.T) {
	key := apikey.New()
	key.Prefix = "abc_ef"
	if got, err := apikey.Parse(" " + key.Text() + "\r\n"); got != key {
		t.Error(err)
	}
	_, root, _ := strings.Cut(key.Text(), ".")
	for _, text := range []string{"", key.Credential(), "sk_abcdef." + root, "sk2_abcde." + root, "sk2_abc def." + root, "sk2_abcdef." + root[1:], "sk2_abcdef"} {
		if _, err := apikey.Parse(text); !errors.Is(err, apikey.ErrMalformed) {
			t.Errorf("%q: %v", text, err)
		}
	}
	if printed := fmt.Sprintf("%+v", key); printed != "sk2_abc_ef.********" {
		t.Error(printed)
	}
}

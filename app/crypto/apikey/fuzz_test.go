package apikey

import (
	"testing"

	"secrt/app/internal/testkit"
)

func FuzzParse(f *testing.F) {
	testkit.FuzzRoundTrip(f, Parse, Key.Text, "sk2_abcdefgh.AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8")
}

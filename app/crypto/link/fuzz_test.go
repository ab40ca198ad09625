package link

import (
	"testing"

	"secrt/app/internal/testkit"
)

func FuzzParse(f *testing.F) {
	const key = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8"
	testkit.FuzzRoundTrip(f, Parse, Link.String,
		"https://host:8443/sub/s/abc?x=1#"+key+"&y", "<http://[::1]/s/abc%23"+key+">.", "abc#"+key, "https://host/receipt/abc#"+key, "see https://host/inbox/a\n bc#"+key)
}

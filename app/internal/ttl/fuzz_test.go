package ttl

import (
	"testing"

	"secrt/app/internal/testkit"
)

func FuzzParse(f *testing.F) {
	testkit.FuzzRoundTrip(f, Parse, Format, "90", "5m", "12h", "365d", "2w")
}

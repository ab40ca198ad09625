package ttl_test

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"secrt/app/internal/testkit"
	"secrt/app/internal/ttl"
)

func TestReferenceVectors(t *testing.T) {
	type vector struct {
		Input   string
		Seconds int64 `json:"ttl_seconds"`
	}
	file := testkit.ReadJSON[struct{ Valid, Invalid []vector }](t, testkit.ReferenceFile(t, "cli.vectors.json"))
	if len(file.Valid) == 0 || len(file.Invalid) == 0 {
		t.Fatal("no vectors")
	}
	for _, v := range append(file.Valid, file.Invalid...) {
		if got, err := ttl.Parse(v.Input); got != time.Duration(v.Seconds)*time.Second || (err == nil) != (v.Seconds > 0) {
			t.Errorf("%q: %v, %v", v.Input, got, err)
		}
	}
}

func TestRefusesOverflowAndSigns(t *testing.T) {
	for _, text := range []string{"9223372036854775808", "30500568904944w", "+5m", "1_0", "５m", "5M"} {
		if got, err := ttl.Parse(text); err == nil {
			t.Errorf("%q read as %v", text, got)
		}
	}
}

func TestFormatRoundTrips(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		want := time.Duration(rapid.Int64Range(1, 365).Draw(t, "count")) *
			rapid.SampledFrom([]time.Duration{time.Second, time.Minute, time.Hour, ttl.Day}).Draw(t, "unit")
		if got, err := ttl.Parse(ttl.Format(want)); got != want {
			t.Fatalf("%v came back as %v, %v", want, got, err)
		}
	})
}

func TestWords(t *testing.T) {
	for d, want := range map[time.Duration]string{ttl.Day: "1 day", 7 * ttl.Day: "7 days", 90 * time.Minute: "90 minutes", time.Second: "1 second"} {
		if got := ttl.Words(d); got != want {
			t.Errorf("%v: %q", d, got)
		}
	}
}

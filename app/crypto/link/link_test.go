package link_test

import (
	"bytes"
	"errors"
	"testing"

	"pgregory.net/rapid"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/internal/testkit"
)

func TestVectors(t *testing.T) {
	type vector struct {
		Input, Server, ID, Error string
		Key                      testkit.Bytes
	}
	failures := map[string]error{"not_a_link": link.ErrNotALink, "no_key": link.ErrNoKey, "bad_key": link.ErrBadKey}
	testkit.EachVector(t, testkit.ProjectFile("spec/link.vectors.json"), func(t *testing.T, v vector) {
		got, err := link.Parse(v.Input)
		if !errors.Is(err, failures[v.Error]) {
			t.Fatalf("error %v, want %q", err, v.Error)
		}
		if err == nil && (got.Server != v.Server || got.ID != v.ID || !bytes.Equal(got.Key[:], v.Key)) {
			t.Errorf("read %s", got)
		}
	})
}

func TestALinkSurvivesWrappingAnywhere(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		want := link.Link{
			Server: rapid.StringMatching(`https?://[a-z]{1,9}(:80)?(/[a-z]{1,3}){0,2}`).Draw(t, "server"),
			ID:     rapid.StringMatching(`[A-Za-z0-9_-]{12}`).Draw(t, "id"),
			Key:    envelope.Key(rapid.SliceOfN(rapid.Byte(), 32, 32).Draw(t, "key")),
			Kind:   rapid.SampledFrom([]link.Kind{link.Secret, link.Sync, link.Request, link.Inbox, link.Receipt}).Draw(t, "kind"),
		}
		if want.Kind == link.Request {
			want.KeyHash = [32]byte(rapid.SliceOfN(rapid.Byte(), 32, 32).Draw(t, "hash"))
		}
		text := want.String()
		at := rapid.IntRange(0, len(text)).Draw(t, "at")
		if got, err := link.Parse("(" + text[:at] + "\r\n> " + text[at:] + ")."); got != want {
			t.Fatalf("read %s, %v", got, err)
		}
	})
}

package e2e

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
)

func randomFile(size int) envelope.Secret {
	content := make([]byte, size)
	rand.Read(content)
	return envelope.Secret{Type: envelope.File, Filename: "random.bin", Content: content}
}

func TestAHundredSimultaneousClaimsGetExactlyTheViews(t *testing.T) {
	s := startServer(t)
	for round := range 10 {
		views := 1 + round%2*2
		l := parseLink(t, s.user().send("x", "--views", fmt.Sprint(views)))
		statuses, start := make([]int, 100), make(chan struct{})
		var group sync.WaitGroup
		for i := range statuses {
			group.Go(func() { <-start; _, statuses[i] = s.claim(l) })
		}
		close(start)
		group.Wait()
		if slices.Sort(statuses); statuses[0] != http.StatusOK || statuses[views-1] != http.StatusOK || statuses[views] != http.StatusNotFound || statuses[99] != http.StatusNotFound {
			t.Fatal(statuses)
		}
	}
}

// traces counts the pieces of a ciphertext that the data folder holds.
func traces(t *testing.T, s *server, sealed envelope.Sealed) (found int) {
	var parts struct{ Enc struct{ Ciphertext string } }
	check(t, json.Unmarshal(sealed.Envelope, &parts))
	files, err := filepath.Glob(filepath.Join(s.data, "*"))
	check(t, err)
	for _, name := range files {
		data, _ := os.ReadFile(name)
		for piece := range slices.Chunk([]byte(parts.Enc.Ciphertext), 256) {
			if len(piece) >= 24 && bytes.Contains(data, piece[:24]) {
				found++
			}
		}
	}
	return found
}

func TestFiveSecondsAfterAClaimNoFileHoldsTheCiphertext(t *testing.T) {
	t.Parallel()
	for _, circumstance := range []string{"idle", "busy", "killed"} {
		t.Run(circumstance, func(t *testing.T) {
			t.Parallel()
			s, control := startServer(t), seal(t, randomFile(500), "")
			s.upload(control)
			secrets := []envelope.Sealed{seal(t, text("short"), ""), seal(t, randomFile(1000), ""), seal(t, randomFile(50_000), "")}
			var links []link.Link
			for _, sealed := range secrets {
				links = append(links, parseLink(t, s.upload(sealed)))
			}
			for _, l := range links {
				_, status := s.claim(l)
				equal(t, status, http.StatusOK)
			}
			if circumstance == "killed" {
				s.kill()
				s = startServerIn(t, s.data)
			}
			for deadline := time.Now().Add(5 * time.Second); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
				if circumstance == "busy" {
					s.isWaiting(s.upload(seal(t, text("noise"), "")))
				}
			}
			for _, sealed := range secrets {
				equal(t, traces(t, s, sealed), 0)
			}
			if traces(t, s, control) == 0 {
				t.Error("the search misses even a secret that is there")
			}
		})
	}
}

func TestAnExpiredSecretIsErasedUnasked(t *testing.T) {
	t.Parallel()
	s, sealed := startServer(t), seal(t, randomFile(1000), "")
	_, status := s.tryUpload(sealed, 1)
	if status != http.StatusCreated || traces(t, s, sealed) == 0 {
		t.Fatal("not stored")
	}
	eventually(t, "erasure", func() bool { return traces(t, s, sealed) == 0 })
}

package server

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"secrt/app/backup"
)

func TestTheServerStartsOnlyWithItsOwnKey(t *testing.T) {
	s := newSite(t)
	member := s.joinWithPassphrase(passphrase{7})
	key, _ := member.newKey()
	s.Close()
	path, quiet := filepath.Join(s.config.Data, backup.KeyFileName), slog.New(slog.DiscardHandler)
	original := string(must(os.ReadFile(path)))
	equal(s, must(os.Stat(path)).Mode(), 0o600)
	equal(s, strings.Contains(string(must(os.ReadFile(filepath.Join(s.config.Data, "secrt.db")))), original[:32]), false)

	restart := func() {
		member.site = newSite(t, func(c *Config) { c.Data = s.config.Data })
		key.site = member.site
	}
	refused := func(want string, config Config) {
		t.Helper()
		if _, err := New(t.Context(), config, quiet, time.Now); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "reset-key") {
			t.Fatalf("want %q: %v", want, err)
		}
	}
	write := func(content string) { must(0, os.WriteFile(path, []byte(content), 0o600)) }

	peppered := s.config
	peppered.APIKeyPepper = "another"
	refused("API_KEY_PEPPER is not as it was", peppered)
	write(strings.Repeat("ab", 32))
	refused("is not the key", s.config)
	write("short")
	refused("is damaged", s.config)
	write("\ufeff" + strings.ToUpper(strings.TrimSpace(original)) + "\r\n")
	restart()
	equal(s, member.isSignedIn() && key.isSignedIn(), true)
	member.site.Close()

	must(0, os.Remove(path))
	refused("is missing", s.config)
	must(0, ResetKey(t.Context(), s.config.Data))
	restart()
	equal(s, member.isSignedIn() || key.isSignedIn(), false)

	// A reset beside a running server, which then makes a key, does not stop the next start.
	must(0, ResetKey(t.Context(), s.config.Data))
	key, _ = member.site.signIn(member.accountID, passphrase{7}).newKey()
	member.site.Close()
	restart()
	equal(s, key.isSignedIn(), true)
}

func TestPeppersCanBeKeptOffTheDisk(t *testing.T) {
	s := newSite(t, func(c *Config) { c.APIKeyPepper, c.SessionPepper = "keys", "sessions" })
	member := s.join()
	key, _ := member.newKey()
	s.Close()
	member.site = newSite(t, func(c *Config) { c.Data, c.APIKeyPepper = s.config.Data, "keys" })
	key.site = member.site
	equal(s, [2]bool{member.isSignedIn(), key.isSignedIn()}, [2]bool{false, true})
}

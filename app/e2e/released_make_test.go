//go:build fixture

package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"secrt/app/crypto/account"
	"secrt/app/internal/version"
)

func TestMakeThisReleasesFixture(t *testing.T) {
	release, _ := filepath.Abs(filepath.Join("testdata", "releases", version.Number))
	check(t, os.MkdirAll(filepath.Dir(release), 0o755))
	check(t, os.Mkdir(release, 0o755))
	s := startServer(t, "--tls", "local", "--url", "https://secrt.test")
	s.stop()
	s = startServerIn(t, s.data, "--url", fixtureSite)
	u, friend := s.userThroughProxy(), s.userThroughProxy()
	u.write(".config/secrt/config.toml", "default_ttl = \"3d\"\ndecryption_passphrases = [\"päss\"]\n")
	u.run("", "account", "init", s.setupLink(), "--name", "owner")
	facts := fixtureFacts{Kit: friend.run("", "account", "init", s.admin("invite"), "--name", "member")}
	u.run(u.run("", "auth", "create-key", "--label", "fixture"), "auth", "setup")

	u.vault("the first", "set", "DB_PASSWORD")
	u.vault("the second", "set", "DB_PASSWORD")
	u.vault("", "import", u.write("logins.csv", "name,url,username,password,notes\nMäil,https://example.org,me,\"p,w\",a note\n"))
	u.vault("\x00\xff", "set", "BINARY")
	kit, err := account.ParseKit(facts.Kit)
	check(t, err)
	var listed struct{ Fingerprint string }
	check(t, json.Unmarshal([]byte(friend.vault("", "list", "--json")), &listed))
	u.vault("", "share", kit.AccountID, "--fingerprint", listed.Fingerprint)
	facts.MachineKey = strings.TrimSpace(u.vault("", "token", "create", "--label", "machine"))
	u.vault("", "rotate")
	facts.Export = u.vault("", "export")

	var twice struct {
		Link    string `json:"share_link"`
		Receipt string `json:"receipt_link"`
	}
	stranger := s.userThroughProxy("SECRT_BASE_URL=" + fixtureSite)
	check(t, json.Unmarshal([]byte(stranger.run("twice", "send", "--views", "2", "--json")), &twice))
	u.get(twice.Link)
	compressed := strings.Repeat("zstd ", 420)
	facts.Links = map[string]string{
		twice.Link: "twice", u.send("noted", "--note", "a private note"): "noted", stranger.send(compressed): compressed,
		u.send("locked", "--tries", "5", "--passphrase-file", u.write("pass", "päss"), "--allow-network", "127.0.0.0/8"): "locked",
		strings.TrimSpace(u.vault("", "send", "DB_PASSWORD")):                                                            "the second",
	}
	facts.Receipt, facts.Opened, facts.Files = twice.Receipt, u.send("gone"), u.send("", "--file", u.write("a.txt", "one"), "--file", u.write("b.txt", "two"))
	u.get(facts.Opened)
	asked := runCommand(t, u.command("request", "a password, please"))
	facts.Request, facts.Inbox = strings.TrimSpace(asked.stdout), regexp.MustCompile(`http\S+`).FindString(asked.stderr)

	facts.AuditHead, facts.AuditTrail = s.admin("audit", "head"), s.admin("audit", "export")
	s.admin("backup", filepath.Join(release, "backup.zip"))
	s.stop()
	// The one change by hand: links outlast the test by a century.
	s.runSQL(`UPDATE links SET expires_at = expires_at + 3155760000000; UPDATE receipts SET expires_at = expires_at + 3155760000000 WHERE ended_at IS NULL`)
	check(t, os.CopyFS(filepath.Join(release, "data"), os.DirFS(s.data)))
	check(t, os.CopyFS(filepath.Join(release, "config"), os.DirFS(filepath.Join(u.home, ".config", "secrt"))))
	text, _ := json.MarshalIndent(facts, "", "  ")
	check(t, os.WriteFile(filepath.Join(release, "facts.json"), append(text, '\n'), 0o644))
}

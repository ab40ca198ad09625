package e2e

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"secrt/app/internal/testkit"
)

// fixtureSite is reached through HTTP_PROXY, so that the stored configuration needs no port.
const fixtureSite = "http://secrt.test"

// fixtureFacts is what a release's users would know of what they stored.
type fixtureFacts struct {
	// Links gives each one's content. Those that have a passphrase have the config file's.
	Links                                          map[string]string
	Files, Opened, Receipt, Request, Inbox         string
	Kit, MachineKey, Export, AuditHead, AuditTrail string
}

func copyPrivately(t testing.TB, from, to string) string {
	check(t, os.CopyFS(to, os.DirFS(from)))
	check(t, filepath.WalkDir(to, func(path string, entry fs.DirEntry, err error) error {
		check(t, err)
		return os.Chmod(path, map[bool]fs.FileMode{true: 0o700, false: 0o600}[entry.IsDir()])
	}))
	return to
}

func (s *server) userThroughProxy(env ...string) *user {
	return newUser(s.t, append(env, "HTTP_PROXY="+s.url, "SECRT_ACCOUNT_PASSPHRASE="+accountPassphrase)...)
}

// checkWhatLasts returns the account's holder, at the machine that has their stored configuration.
func checkWhatLasts(t *testing.T, release, data string, facts fixtureFacts) *user {
	secure := startServerIn(t, data, "--tls", "local", "--url", "https://secrt.test")
	contains(t, newVisitor(t, readFile(t, filepath.Join(release, "data", "tls", "root.crt"))).get(strings.Replace(secure.url, "127.0.0.1", "secrt.test", 1)).body, "Send a secret")
	secure.stop()

	s := startServerIn(t, data, "--url", fixtureSite)
	s.admin("audit", "verify", "--head", facts.AuditHead)
	contains(t, s.admin("audit", "export"), facts.AuditTrail)
	s.admin("doctor")
	u := s.userThroughProxy()
	copyPrivately(t, filepath.Join(release, "config"), filepath.Join(u.home, ".config", "secrt"))
	contains(t, u.run("", "auth", "status", "--json"), `"authenticated":true`, `"notes":true`)
	contains(t, u.run("", "config"), "3d (config file)")
	equal(t, u.vault("", "export"), facts.Export)
	equal(t, u.vault("", "get", "DB_PASSWORD", "--at", "1"), "the first")
	equal(t, s.userThroughProxy("SECRT_BASE_URL="+fixtureSite, "SECRT_MACHINE_KEY="+facts.MachineKey).vault("", "get", "DB_PASSWORD"), "the second")

	friend := s.userThroughProxy()
	friend.run("", "account", "login", "--kit", friend.write("kit.txt", facts.Kit))
	equal(t, friend.vault("", "get", "DB_PASSWORD", "--vault", "Personal"), "the second")
	return u
}

// Never change a release's folder. A new release adds its own: see docs/development.md.
func TestWhatEachReleaseStoredOpensWhole(t *testing.T) {
	t.Parallel()
	releases, _ := filepath.Glob(filepath.Join("testdata", "releases", "*"))
	if len(releases) == 0 {
		t.Fatal("there are no fixtures")
	}
	for _, release := range releases {
		facts := testkit.ReadJSON[fixtureFacts](t, filepath.Join(release, "facts.json"))
		t.Run(filepath.Base(release)+"/data folder", func(t *testing.T) {
			t.Parallel()
			u := checkWhatLasts(t, release, copyPrivately(t, filepath.Join(release, "data"), t.TempDir()), facts)
			contains(t, u.run("", "list"), "a private note")
			contains(t, u.run("", "info", facts.Receipt, "--json"), `"views":1`, `"max_views":2`)
			for link, content := range facts.Links {
				equal(t, u.get(link), content)
			}
			u.get(facts.Files, "-o", u.folder("files"))
			equal(t, u.read("files/a.txt")+u.read("files/b.txt"), "onetwo")
			contains(t, u.fail(1, "get", facts.Opened), "already opened")
			u.run("the answer", "answer", facts.Request)
			equal(t, u.get(facts.Inbox), "the answer")
		})
		t.Run(filepath.Base(release)+"/backup", func(t *testing.T) {
			t.Parallel()
			restored := &server{t: t, data: t.TempDir()}
			backup, _ := filepath.Abs(filepath.Join(release, "backup.zip"))
			restored.admin("restore", backup)
			u := checkWhatLasts(t, release, restored.data, facts)
			for link := range facts.Links {
				contains(t, u.fail(1, "get", link), "already opened")
			}
		})
	}
}

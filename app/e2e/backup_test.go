package e2e

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"secrt/app/client"
	"secrt/app/crypto/link"
	"secrt/app/crypto/vault"
	"secrt/store"
)

func (s *server) backUp() (path string) {
	path = filepath.Join(s.t.TempDir(), "backup.zip")
	s.admin("backup", path)
	return path
}

func TestBackUpUnderLoadWipeAndRestore(t *testing.T) {
	t.Parallel()
	s, site := startHTTPS(t, "localhost", "--tls", "local", "--tls-name", "127.0.0.1", "--audit", "full")
	env := []string{"SECRT_CA_FILE=" + newUser(t).write("root.crt", readFile(t, s.rootFile()))}
	owner := tour(t, s.setupLink(), env...)
	other := joinWith(t, env, s.admin("invite"))
	owner.vault("", "import", owner.write("many.env", envFile(300, "before")))
	other.vault("theirs", "set", "OTHER")
	machine, invitation := owner.machine(), s.admin("invite")
	machine.env = append(machine.env, env...)
	waiting := []string{owner.send("owned"), owner.send(noise(2_000_000)), strings.TrimSpace(owner.vault("", "send", "NAME"))}

	var stop atomic.Bool
	var written atomic.Int64
	var writers sync.WaitGroup
	writers.Go(func() {
		for ; !stop.Load(); written.Add(1) {
			other.vault("busy", "set", fmt.Sprint("BUSY_", written.Load()))
		}
	})
	writers.Go(func() {
		for sender := s.user(env...); !stop.Load(); {
			waiting = append(waiting, sender.send("anonymous"))
		}
	})
	eventually(t, "the load", func() bool { return written.Load() > 2 })
	items, users, trail, acknowledged := owner.vault("", "export"), s.admin("users", "--json"), s.admin("audit", "export"), written.Load()
	path := s.backUp()
	stop.Store(true)
	writers.Wait()
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 || info.Size() > 1_500_000 {
		t.Error(info, err)
	}
	for _, each := range waiting {
		if strings.Contains(readFile(t, path), parseLink(t, each).Key.ClaimHash()) {
			t.Error("the backup holds a link")
		}
	}
	contains(t, newUser(t).fail(1, "admin", "restore", "--data", s.data, "--force", path), "another secrt server is using it")

	s.stop()
	check(t, os.RemoveAll(s.data))
	s.admin("restore", path)
	s = startServerIn(t, s.data, "--listen", strings.TrimPrefix(s.url, "https://"), "--url", site, "--tls", "local")
	contains(t, s.admin("audit", "export"), trail, "BACKUP_RESTORED")
	s.admin("audit", "verify")
	for _, each := range waiting {
		contains(t, newUser(t, env...).fail(1, "get", each), "already opened or has expired")
	}
	contains(t, owner.fail(1, "list"), "session")
	owner.run("", "account", "login")
	other.run("", "account", "login")
	equal(t, owner.vault("", "export"), items)
	equal(t, machine.vault("", "get", "NAME"), "kept")
	equal(t, other.vault("", "get", "OTHER"), "theirs")
	equal(t, other.vault("", "get", fmt.Sprint("BUSY_", acknowledged-1)), "busy")
	contains(t, users, owner.kit.AccountID, other.kit.AccountID)
	contains(t, s.admin("users"), owner.kit.AccountID, other.kit.AccountID)
	newUser(t, env...).fail(1, "account", "init", invitation)
	equal(t, owner.get(owner.send("afterwards")), "afterwards")
}

func TestAMachinesSessionOutlivesARestartButNotARestore(t *testing.T) {
	t.Parallel()
	address := "127.0.0.1:" + freePort()
	s := startServer(t, "--listen", address)
	owner := join(t, s.setupLink())
	owner.vault("kept", "set", "NAME")
	key, err := vault.ParseMachineKey(strings.TrimSpace(owner.vault("", "token", "create", "--label", "machine")))
	check(t, err)
	c, err := client.New(s.url)
	check(t, err)
	opened, err := c.OpenMachine(t.Context(), key)
	check(t, err)
	path := s.backUp()
	equal(t, strings.Contains(readFile(t, path), store.SessionSaltSetting), false)

	s.stop()
	s = startServerIn(t, s.data, "--listen", address)
	_, err = opened.List(t.Context(), client.ListOptions{})
	check(t, err)

	s.stop()
	s.admin("restore", "--force", path)
	startServerIn(t, s.data, "--listen", address)
	_, err = opened.List(t.Context(), client.ListOptions{})
	contains(t, fmt.Sprint(err), "does not accept this credential")
}

func TestABackupHoldsNoTraceOfALink(t *testing.T) {
	s := startServer(t)
	sealed := seal(t, randomFile(20_000), "")
	s.upload(sealed)
	if traces(t, s, sealed) == 0 {
		t.Fatal("the search finds nothing even in the live folder")
	}
	equal(t, traces(t, &server{data: filepath.Dir(s.backUp())}, sealed), 0)
}

func TestADamagedPageFailsTheBackup(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	m := join(t, s.setupLink())
	m.vault("", "import", m.write("many.env", envFile(300, "value")))
	s.stop()
	database := filepath.Join(s.data, "secrt.db")
	content := []byte(readFile(t, database))
	copy(content[len(content)/8192*4096:], bytes.Repeat([]byte{0xAA}, 4096))
	check(t, os.WriteFile(database, content, 0o600))

	contains(t, m.fail(1, "admin", "backup", "--data", s.data, filepath.Join(m.folder("out"), "backup.zip")), "no backup was written", "damaged")
	equal(t, m.list("out"), "")
	got := runCommand(t, m.command("admin", "doctor", "--data", s.data))
	equal(t, got.status, 1)
	contains(t, got.stdout, "failed   database", "secrt admin restore")
}

// repacked returns a backup with other names or contents.
func repacked(t *testing.T, path string, change func(name string, content []byte) (string, []byte)) string {
	from, err := zip.OpenReader(path)
	check(t, err)
	defer from.Close()
	var packed bytes.Buffer
	to := zip.NewWriter(&packed)
	for _, file := range from.File {
		var content bytes.Buffer
		reader, err := file.Open()
		check(t, err)
		_, err = content.ReadFrom(reader)
		check(t, err)
		name, changed := change(file.Name, content.Bytes())
		writer, err := to.CreateHeader(&zip.FileHeader{Name: name})
		check(t, err)
		_, err = writer.Write(changed)
		check(t, err)
	}
	check(t, to.Close())
	return packed.String()
}

func TestARestoreChangesNothingUntilAllIsVerified(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	u, path := s.user(), s.backUp()
	later := parseLink(t, u.send("after the backup"))
	contains(t, u.fail(2, "admin", "backup", "--data", s.data, path), "exists")
	contains(t, u.fail(2, "admin", "backup", "--data", s.data, "--force", filepath.Join(s.data, "secrt.db")), "own files")
	s.stop()
	contains(t, u.fail(2, "admin", "restore", "--data", s.data, path), "--force")

	whole := readFile(t, path)
	inManifest := func(from, to string) string {
		return repacked(t, path, func(name string, content []byte) (string, []byte) {
			if name == "manifest.json" {
				content = bytes.Replace(content, []byte(from), []byte(to), 1)
			}
			return name, content
		})
	}
	for _, each := range [][2]string{
		{"", "not a secrt backup"},
		{whole[:len(whole)-30], "cut off"},
		{whole[:9000] + "flipped" + whole[9007:], "secrt.db is damaged"},
		{inManifest(`"format":1`, `"format":2`), "newer release"},
		{inManifest(`"files":{`, `"files":{"../outside":"",`), "not a secrt backup"},
	} {
		contains(t, u.fail(1, "admin", "restore", "--data", s.data, "--force", u.write("bad.zip", each[0])), each[1])
	}
	claim := func(l link.Link) int {
		again := startServerIn(t, s.data)
		defer again.stop()
		_, status := again.claim(l)
		return status
	}
	equal(t, claim(later), http.StatusOK)
	staging := filepath.Join(s.data, ".restoring")
	check(t, errors.Join(os.Mkdir(staging, 0o700), os.Rename(filepath.Join(s.data, "secrt.db"), filepath.Join(staging, "replaced-secrt.db"))))
	contains(t, u.fail(1, "--data", s.data, "--listen", "127.0.0.1:0"), "a restore has not finished")
	s.admin("restore", "--force", path)
	equal(t, claim(later), http.StatusNotFound)
}

func TestScheduledBackups(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("backups/secrt-20010101T000000Z.zip", "old")
	u.write("backups/secrt-20020101T000000Z.zip", "old")
	u.write("backups/secrt-20990101T000000Z.zip", "from a wrong clock")
	u.write("backups/mine.zip", "not scheduled")
	s := startServer(t, "--backup-dir", filepath.Join(u.home, "backups"), "--backup-keep", "2")
	eventually(t, "the backup", func() bool { return strings.Contains(s.admin("audit", "export"), "BACKUP_CREATED") })
	s.stop()
	names := strings.Fields(u.list("backups"))
	equal(t, fmt.Sprint(len(names), names[:2]), "4 [mine.zip secrt-20020101T000000Z.zip]")
	var restored struct{ OK bool }
	check(t, json.Unmarshal([]byte(u.run("", "admin", "restore", "--json", "--data", "new", filepath.Join("backups", names[2]))), &restored))
	equal(t, restored.OK, true)
}

func TestAnUpgradeBeginsWithABackup(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	m := join(t, s.setupLink())
	s.stop()
	s.runSQL(`DROP TABLE leases; DROP TABLE chunks; DROP TABLE uploads; PRAGMA user_version = 5`)
	blocker := filepath.Join(s.data, "backups")
	check(t, os.WriteFile(blocker, nil, 0o600))
	contains(t, m.fail(1, "--data", s.data, "--listen", "127.0.0.1:0"), "nothing was upgraded")
	check(t, os.Remove(blocker))

	startServerIn(t, s.data)
	restored := &server{t: t, data: t.TempDir()}
	restored.admin("restore", filepath.Join(s.data, "backups", "secrt-schema-5.zip"))
	contains(t, restored.admin("users"), m.kit.AccountID)
}

func TestBrowserAndCLIGoBackToAnOlderVaultKeyOnlyWhenTold(t *testing.T) {
	t.Parallel()
	listen := []string{"--listen", "127.0.0.1:" + freePort()}
	s := startServer(t, listen...)
	m := join(t, s.setupLink())
	m.vault("kept", "set", "THE_TITLE")
	path := s.backUp()
	m.vault("", "rotate")
	b := newTab(t).signIn(s.url, m.kit).unlock(s.url).see("THE_TITLE")
	s.stop()
	s.admin("restore", "--force", path)
	startServerIn(t, s.data, listen...)

	contains(t, m.fail(1, "vault", "get", "THE_TITLE"), "secrt vault accept-restore")
	m.vault("", "accept-restore")
	m.vault("", "rotate")
	equal(t, m.vault("", "get", "THE_TITLE"), "kept")
	b.signIn(s.url, m.kit).visit(s.url+"/vaults").fill("#passphrase", accountPassphrase).click("#use-passphrase")
	b.see("gone back to an older key").review("vault-older")
	equal(t, b.shows("THE_TITLE"), false)
	equal(t, b.click("#accept-restore").see("THE_TITLE").shows("older key"), false)
}

//go:build unix

package e2e

import (
	"errors"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"secrt/app/internal/testkit"

	"github.com/prometheus/client_golang/prometheus/testutil/promlint"
)

func TestMetricsNameNoUser(t *testing.T) {
	t.Parallel()
	address, scraper := "127.0.0.1:"+freePort(), newVisitor(t, "")
	s := startServer(t, "--metrics-listen", address, "--backup-dir", t.TempDir())
	m := join(t, s.setupLink())
	link := m.send("waiting")
	m.get(m.send("opened"))
	scraper.get(s.url + "/telltale")
	text := scraper.get("http://" + address + "/metrics").body
	contains(t, text, "\nsecrt_links 1\n", "\nsecrt_accounts 1\n", "\nsecrt_database_up 1\n", "secrt_last_backup_timestamp_seconds",
		`secrt_http_requests_total{route="POST /api/v1/secrets/{id}/claim",status="200"} 1`)
	lacks(t, text, parseLink(t, link).ID, m.kit.AccountID, "127.0.0.1", "telltale")
	if problems, err := promlint.New(strings.NewReader(text)).Lint(); err != nil || len(problems) > 0 {
		t.Error(problems, err)
	}
	equal(t, scraper.get(s.url+"/metrics").status, http.StatusNotFound)
	equal(t, scraper.get("http://"+address+"/").status, http.StatusNotFound)
}

func TestHealthFollowsTheDatabase(t *testing.T) {
	t.Parallel()
	s, monitor := startServer(t), newVisitor(t, "")
	becomes := func(status int) {
		eventually(t, http.StatusText(status), func() bool { return monitor.get(s.url+"/healthz").status == status })
	}
	becomes(http.StatusOK)
	s.runSQL(`CREATE TRIGGER broken BEFORE INSERT ON settings BEGIN SELECT raise(ABORT, 'broken'); END`)
	becomes(http.StatusServiceUnavailable)
	s.runSQL(`DROP TRIGGER broken`)
	becomes(http.StatusOK)
}

func TestSystemdIsToldOfReadinessAndShutdown(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notify")
	systemd, err := net.ListenPacket("unixgram", path)
	check(t, err)
	defer systemd.Close()
	check(t, systemd.SetDeadline(time.Now().Add(patience)))
	told := func() string {
		buffer := make([]byte, 100)
		n, _, err := systemd.ReadFrom(buffer)
		check(t, err)
		return string(buffer[:n])
	}
	s := startServerWith(t, []string{"NOTIFY_SOCKET=" + path}, t.TempDir())
	equal(t, told(), "READY=1")
	s.stop()
	equal(t, told(), "STOPPING=1")
}

func TestTheDoctorSaysHowToMendEachFinding(t *testing.T) {
	t.Parallel()
	s, _ := startHTTPS(t, "localhost", "--tls", "local")
	s.admin("invite")
	equal(t, strings.Count("\n"+s.admin("doctor"), "\nok "), 6)
	contains(t, s.admin("doctor", "--url", "https://10.0.0.1"), "none at an IP address", "fix: give the server a host name")
	contains(t, s.admin("doctor", "--url", "http://nas.test"), "none over plain HTTP")

	check(t, os.Chmod(filepath.Join(s.data, "secrt.key"), 0o644))
	check(t, os.Remove(filepath.Join(s.data, "tls", "root.key")))
	s.runSQL(`DROP TRIGGER audit_is_not_edited; UPDATE audit SET action = 'OTHER' WHERE id = 1`)
	got := runCommand(t, newUser(t).command("admin", "doctor", "--data", s.data))
	equal(t, got.status, 1)
	contains(t, got.stdout, "failed   permissions: other users may use secrt.key", "fix: chmod", "failed   certificate", "failed   audit chain")
	equal(t, strings.Count(got.stdout, "fix: "), 3)

	contains(t, startServer(t, "--min-free-disk", "900TiB").admin("doctor"), "warning  disk", "warning  certificate", "warning  passkeys")
}

// Under systemd the folder is the service's, and the operator's shell is root's.
func TestARestoreLeavesTheDataToItsOwner(t *testing.T) {
	data := readOnlyFolder(t)
	check(t, os.Chmod(data, 0o700))
	if os.Geteuid() == 0 {
		check(t, os.Chown(data, 65534, 65534))
	}
	original, site := startHTTPS(t, "localhost", "--tls", "local")
	s := &server{t: t, data: data, process: unprivileged(newUser(t).command("--data", data, "--listen", "127.0.0.1:0", "--tls", "local", "--url", site))}
	s.admin("restore", original.backUp())
	s.backUp()
	s.admin("doctor")
	check(t, s.start())
	s.stop()
}

const logo = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 3 1"><rect width="3" height="1" fill="teal"/></svg>`

func TestBrowserShowsTheOperatorsIdentity(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	s := startServer(t, "--site-name", "<b>Home</b> lab", "--notice", "Down on <i>Sunday</i> from 9 to 10.", "--logo", u.write("logo.svg", logo), "--security-contact", "security@example.org")
	b := newTab(t).visit(s.url).see("<b>Home</b> lab", "Down on <i>Sunday</i>")
	contains(t, eval[string](b, `document.title`), "<b>Home</b> lab")
	equal(t, eval[bool](b, `document.querySelector(".brand img").decode().then(() => true)`), true)
	b.review("identity")
	contains(t, newVisitor(t, "").get(s.url+"/.well-known/security.txt").body, "Contact: mailto:security@example.org\n", "Expires: 20")
	contains(t, u.run("", "verify", s.url), "are those of secrt")
	equal(t, newVisitor(t, "").get(startServer(t).url+"/.well-known/security.txt").status, http.StatusNotFound)
	contains(t, u.fail(2, "--data", "data", "--logo", u.write("logo.png", "<html>")), "--logo", "must be a PNG")
}

func TestARestoreThatFailsPutsEverythingBack(t *testing.T) {
	if os.Geteuid() != 0 {
		testkit.Lacking(t, "root, to make a folder that its parent's owner cannot move")
	}
	original, _ := startHTTPS(t, "localhost", "--tls", "local")
	data, u := readOnlyFolder(t), newUser(t)
	path := filepath.Join(data, "backup.zip")
	check(t, errors.Join(os.Rename(original.backUp(), path), os.Chmod(path, 0o644), os.Chmod(data, 0o700), os.Chown(data, 65534, 65534), os.Mkdir(filepath.Join(data, "tls"), 0o700)))
	contains(t, runCommand(t, unprivileged(u.command("admin", "restore", "--data", data, path))).stderr, "--force")
	for _, name := range []string{"secrt.db", "secrt.db-wal", "secrt.key"} {
		check(t, os.WriteFile(filepath.Join(data, name), []byte(name), 0o600))
	}
	contains(t, runCommand(t, unprivileged(u.command("admin", "restore", "--data", data, "--force", path))).stderr, "nothing was restored")
	for _, name := range []string{"secrt.db", "secrt.db-wal", "secrt.key"} {
		equal(t, readFile(t, filepath.Join(data, name)), name)
	}
}

//go:build unix

package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func dial(t testing.TB, s *server) net.Conn {
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
	check(t, err)
	t.Cleanup(func() { conn.Close() })
	check(t, conn.SetDeadline(time.Now().Add(patience)))
	return conn
}

func TestShutdownLetsARunningClaimFinish(t *testing.T) {
	s := startServer(t)
	l := parseLink(t, s.user().send("last orders"))
	conn, body := dial(t, s), `{"claim":"`+l.Key.ClaimToken()+`"}`
	fmt.Fprintf(conn, "POST /api/v1/secrets/%s/claim HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n", l.ID, len(body))
	answers := bufio.NewReader(conn)
	readStatus := func() int {
		response, err := http.ReadResponse(answers, nil)
		check(t, err)
		defer response.Body.Close()
		return response.StatusCode
	}
	equal(t, readStatus(), http.StatusContinue)

	check(t, s.process.Process.Signal(syscall.SIGTERM))
	eventually(t, "the listener to close", func() bool { return s.post("info", nil, new(any)) == 0 })
	fmt.Fprint(conn, body)
	equal(t, readStatus(), http.StatusOK)
	check(t, s.process.Wait())

	files, _ := filepath.Glob(filepath.Join(s.data, "*"))
	equal(t, strings.ReplaceAll(strings.Join(files, " "), s.data+"/", ""), "secrt.db secrt.key secrt.lock")
	if log := s.log.String(); strings.Contains(log, l.ID) || strings.Contains(log, "127.0.0.1") {
		t.Error(log)
	}
}

func TestAClientThatStallsIsDropped(t *testing.T) {
	t.Parallel()
	conn := dial(t, startServer(t))
	fmt.Fprint(conn, "GET / HTTP/1.1\r\n")
	_, err := io.ReadAll(conn)
	check(t, err)
}

// unprivileged makes file permissions count even when the tests run as root.
func unprivileged(command *exec.Cmd) *exec.Cmd {
	if os.Geteuid() == 0 {
		const nobody = 65534
		command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		command.Dir = "/"
	}
	return command
}

func readOnlyFolder(t *testing.T) string {
	folder, err := os.MkdirTemp(filepath.Dir(binary), "read-only")
	check(t, err)
	check(t, os.Chmod(folder, 0o555))
	return folder
}

func TestAReadOnlyDataFolder(t *testing.T) {
	folder := readOnlyFolder(t)
	got := runCommand(t, unprivileged(newUser(t).command("--data", folder, "--listen", "127.0.0.1:0")))
	equal(t, got.status, 1)
	contains(t, got.stderr, folder, "not writable")
	entries, err := os.ReadDir(folder)
	check(t, err)
	equal(t, len(entries), 0)
}

// Under systemd the server's files belong to its own user, and the operator's shell is root's.
func TestAdminLeavesTheDataToItsOwner(t *testing.T) {
	data := readOnlyFolder(t)
	check(t, os.Chmod(data, 0o777))
	start := func() *server {
		s := &server{t: t, data: data, process: unprivileged(newUser(t).command("--data", data, "--listen", "127.0.0.1:0"))}
		check(t, s.start())
		t.Cleanup(s.stop)
		return s
	}
	s := start()
	s.stop()
	whileStopped := s.admin("invite")
	s = start()
	join(t, whileStopped, "--base-url", s.url)
	join(t, s.admin("invite"))
}

//go:build unix

package e2e

import (
	"bytes"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"secrt/app/crypto/envelope"
)

func TestFilesAreSavedUnderSafeNames(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	for name, want := range safeNames {
		u := s.user()
		for _, content := range []string{"first", "second"} {
			u.get(s.upload(seal(t, envelope.Secret{Type: envelope.File, Filename: name, Content: []byte(content)}, "")), "-o", ".")
		}
		extension := filepath.Ext(want)
		equal(t, u.read(want), "first")
		equal(t, u.read(strings.TrimSuffix(want, extension)+" (1)"+extension), "second")
		info, err := os.Stat(filepath.Join(u.home, want))
		check(t, err)
		equal(t, info.Mode(), 0o600)
	}
}

func withBrokenPipe(t *testing.T, command *exec.Cmd) *exec.Cmd {
	reader, writer, err := os.Pipe()
	check(t, err)
	check(t, reader.Close())
	t.Cleanup(func() { writer.Close() })
	command.Stdout = writer
	return command
}

func (u *user) keptFiles() []string {
	files, _ := filepath.Glob(filepath.Join(u.home, ".local/state/secrt/*"))
	return files
}

func TestASecretSurvivesABrokenPipe(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	u := s.user()
	link := u.send("the only copy")
	for range 2 {
		got := runCommand(t, withBrokenPipe(t, u.command("get", link)))
		equal(t, got.status, 1)
		contains(t, got.stderr, "broken pipe", "not lost")
	}
	equal(t, s.isWaiting(link), false)
	kept, err := os.ReadFile(u.keptFiles()[0])
	check(t, err)
	if _, key, _ := strings.Cut(link, "#"); strings.Contains(string(kept), "only copy") || strings.Contains(string(kept), key) {
		t.Errorf("kept in the clear: %s", kept)
	}
	s.stop()
	equal(t, u.get(link), "the only copy")
	equal(t, len(u.keptFiles()), 0)
}

func TestASecretSurvivesWhenNoFolderIsWritable(t *testing.T) {
	t.Parallel()
	s, locked := startServer(t), readOnlyFolder(t)
	link := s.user().send("the only copy")
	command := unprivileged(newUser(t, "HOME="+locked, "TMPDIR="+locked).command("get", link))
	command.Dir = locked
	lines := strings.Split(strings.TrimSpace(runCommand(t, withBrokenPipe(t, command)).stderr), "\n")

	_, name, _ := strings.Cut(lines[len(lines)-2], "Save that line as ")
	elsewhere := newUser(t)
	elsewhere.write(strings.Fields(name)[0], lines[len(lines)-1])
	equal(t, elsewhere.get(link), "the only copy")
}

func TestASecretSurvivesASignalDuringTheClaim(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p, u := startProxy(t).forward(s, ""), s.user()
	link := u.send("the only copy")
	command, started := u.command("get", link, "--base-url", p.url), make(chan struct{})
	reader, writer, err := os.Pipe()
	check(t, err)
	defer reader.Close()
	// A full pipe keeps the command from finishing before the signal lands.
	check(t, writer.SetWriteDeadline(time.Now().Add(100*time.Millisecond)))
	_, _ = writer.Write(make([]byte, 4<<20))
	command.Stdout = writer
	forward := p.next
	p.intercept("/claim", func(w http.ResponseWriter, r *http.Request) {
		<-started
		_ = command.Process.Signal(syscall.SIGTERM)
		forward.ServeHTTP(w, r)
	})
	check(t, command.Start())
	close(started)
	_ = command.Wait()
	equal(t, command.ProcessState.ExitCode(), 130)
	equal(t, s.isWaiting(link), false)
	equal(t, u.get(link), "the only copy")
}

func TestAWrongPassphraseDoesNotCostALinkWithNoProof(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	u, link := s.user("RIGHT=right", "WRONG=wrong"), s.uploadWithoutProof(text("x"), "right")
	contains(t, u.fail(1, "get", link), "needs a passphrase")
	equal(t, s.isWaiting(link), true)
	contains(t, u.fail(1, "get", link, "--passphrase-env", "WRONG"), "wrong passphrase", "not lost")
	equal(t, u.get(link, "--passphrase-env", "RIGHT"), "x")
}

func TestAnUnwritableStdoutIsFoundBeforeTheClaim(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	link := s.user().send("x")
	readOnly, err := os.Open(os.DevNull)
	check(t, err)
	defer readOnly.Close()
	command := s.user().command("get", link)
	command.Stdout = readOnly
	contains(t, runCommand(t, command).stderr, "cannot write to stdout")
	equal(t, s.isWaiting(link), true)
}

func TestAClosedStdoutIsFoundBeforeTheClaim(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	u, link := s.user(), s.user().send("x")
	u.program = "/bin/sh"
	contains(t, u.fail(1, "-c", `"$0" get "$1" >&-`, binary, link), "leads nowhere")
	equal(t, s.isWaiting(link), true)
	u.run("", "-c", `"$0" get "$1" >/dev/null`, binary, link)
	equal(t, s.isWaiting(link), false)
}

func TestADamagedSecretIsNotKept(t *testing.T) {
	t.Parallel()
	s, sealed := startServer(t), seal(t, text("x"), "")
	sealed.Envelope = bytes.Replace(sealed.Envelope, []byte(`"ciphertext":"`), []byte(`"ciphertext":"AAAA`), 1)
	u := s.user()
	contains(t, u.fail(1, "get", s.upload(sealed)), "does not decrypt", "ask the sender")
	equal(t, len(u.keptFiles()), 0)
}

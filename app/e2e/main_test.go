package e2e

import (
	"bufio"
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	_ "secrt/app/cli" // Ties go test's cache to the binary's source.
)

// patience bounds every wait. It is no measure of speed.
const patience = 30 * time.Second

var (
	binary     string
	buildFlags []string
)

func TestMain(m *testing.M) {
	_ = flag.Set("test.parallel", strconv.Itoa(runtime.GOMAXPROCS(0)+1)) // One is usually waiting. The command line still wins.
	os.Exit(buildAndRun(m))
}

func buildAndRun(m *testing.M) int {
	folder, err := os.MkdirTemp("", "secrt-e2e")
	if err == nil {
		defer os.RemoveAll(folder)
		err = os.Chmod(folder, 0o755) // One test runs the binary as another user.
	}
	if binary = filepath.Join(folder, "secrt"); runtime.GOOS == "windows" {
		binary += ".exe"
	}
	build := exec.Command("go", append(append([]string{"build", "-trimpath", "-o", binary}, buildFlags...), "secrt")...)
	if len(buildFlags) == 0 {
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
	}
	build.Stderr = os.Stderr
	if err := errors.Join(err, build.Run()); err != nil {
		fmt.Fprintln(os.Stderr, "building secrt:", err)
		return 1
	}
	defer closeChromium()
	return m.Run()
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func contains(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in:\n%s", phrase, text)
		}
	}
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %.300q, want %.300q", fmt.Sprint(got), fmt.Sprint(want))
	}
}

// user runs the CLI in a home of their own, with none of this machine's settings.
type user struct {
	t       testing.TB
	program string
	home    string
	env     []string
}

// The race detector would otherwise sleep for a second at every exit.
const raceOptions = "GORACE=atexit_sleep_ms=0 halt_on_error=1"

func newUser(t testing.TB, env ...string) *user {
	home := t.TempDir()
	return &user{t, binary, home, append([]string{"HOME=" + home, "USERPROFILE=" + home, "TMPDIR=" + home, raceOptions}, env...)}
}

func (u *user) command(args ...string) *exec.Cmd {
	command := exec.Command(u.program, args...)
	command.Dir, command.Env = u.home, u.env
	return command
}

type result struct {
	stdout, stderr string
	status         int
}

func runCommand(t testing.TB, command *exec.Cmd) result {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if command.Stderr = &stderr; command.Stdout == nil {
		command.Stdout = &stdout
	}
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

// run expects success and returns stdout.
func (u *user) run(stdin string, args ...string) string {
	u.t.Helper()
	command := u.command(args...)
	command.Stdin = strings.NewReader(stdin)
	got := runCommand(u.t, command)
	if got.status != 0 {
		u.t.Fatalf("%s failed: %+v", args[0], got)
	}
	return got.stdout
}

// fail expects an exit status and an empty stdout, and returns stderr.
func (u *user) fail(status int, args ...string) string {
	u.t.Helper()
	got := runCommand(u.t, u.command(args...))
	if got.status != status || got.stdout != "" {
		u.t.Fatalf("%+v, want status %d", got, status)
	}
	return got.stderr
}

func (u *user) send(content string, flags ...string) (link string) {
	u.t.Helper()
	return strings.TrimSpace(u.run(content, append([]string{"send"}, flags...)...))
}

func (u *user) get(link string, flags ...string) string {
	u.t.Helper()
	return u.run("", append([]string{"get", link}, flags...)...)
}

func (u *user) write(name, content string) (path string) {
	u.t.Helper()
	path = filepath.Join(u.home, name)
	check(u.t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)))
	return path
}

func (u *user) read(name string) string {
	u.t.Helper()
	data, err := os.ReadFile(filepath.Join(u.home, name))
	check(u.t, err)
	return string(data)
}

// server is a running secrt.
type server struct {
	t       testing.TB
	url     string
	data    string
	process *exec.Cmd
	stdout  *bufio.Reader
	log     bytes.Buffer // to be read only after stop
}

var unlimited = []string{
	"SECRT_PUBLIC_CREATE_RATE=0", "SECRT_CLAIM_RATE=0", "SECRT_PUBLIC_MAX_SECRETS=0", "SECRT_PUBLIC_MAX_TOTAL_BYTES=0",
	"SECRT_SIGNIN_RATE=0", "SECRT_AUTHED_CREATE_RATE=0", "SECRT_APIKEY_REGISTER_RATE=0",
}

// startServer runs one with no rate limits or quotas but those in flags.
func startServer(t testing.TB, flags ...string) *server {
	return startServerIn(t, filepath.Join(t.TempDir(), "data"), flags...)
}

func startServerIn(t testing.TB, data string, flags ...string) *server {
	return startServerWith(t, nil, data, flags...)
}

func startServerWith(t testing.TB, env []string, data string, flags ...string) *server {
	t.Helper()
	s := &server{t: t, data: data}
	s.process = newUser(t, append(env, unlimited...)...).command(append([]string{"--data", data, "--listen", "127.0.0.1:0"}, flags...)...)
	s.process.Stderr = &s.log
	if err := s.start(); err != nil {
		t.Fatalf("%v\n%s", err, &s.log)
	}
	t.Cleanup(s.stop)
	return s
}

func (s *server) start() error {
	stdout, err := s.process.StdoutPipe()
	if err != nil {
		return err
	}
	if err := s.process.Start(); err != nil {
		return err
	}
	s.stdout = bufio.NewReader(stdout)
	if s.url, err = s.readAddress(); errors.Is(err, io.EOF) {
		return errors.Join(errors.New("the server did not start"), s.process.Wait())
	}
	return err
}

// readAddress returns the address that ends the next line of stdout.
func (s *server) readAddress() (string, error) {
	line, err := s.stdout.ReadString('\n')
	return strings.TrimRight(line[strings.LastIndex(line, " ")+1:], ")\n"), err
}

// stop also fails the test if the server found a data race or did not end cleanly.
func (s *server) stop() {
	if s.process.ProcessState != nil {
		return
	}
	if s.process.Process.Signal(syscall.SIGTERM) != nil {
		s.kill()
	} else if err := s.process.Wait(); err != nil {
		s.t.Errorf("the server ended with %v\n%s", err, &s.log)
	}
}

func (s *server) kill() {
	_ = s.process.Process.Kill()
	_ = s.process.Wait()
}

func (s *server) user(env ...string) *user {
	return newUser(s.t, append(env, "SECRT_BASE_URL="+s.url)...)
}

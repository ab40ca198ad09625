//go:build unix

package e2e

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/term"

	"secrt/app/crypto/account"
	"secrt/app/crypto/envelope"
)

// terminal is a command running on a pseudo-terminal.
type terminal struct {
	t        *testing.T
	command  *exec.Cmd
	keyboard *os.File
	modes    term.State
	closed   chan struct{}

	mutex  sync.Mutex
	screen strings.Builder
	read   int
}

func onTerminal(t *testing.T, command *exec.Cmd) *terminal {
	keyboard, device, err := pty.Open()
	check(t, err)
	defer device.Close()
	t.Cleanup(func() { keyboard.Close() })
	tty := &terminal{t: t, command: command, keyboard: keyboard, closed: make(chan struct{})}
	tty.modes = tty.currentModes()

	if command.Stdout, command.Stderr = device, device; command.Stdin == nil {
		command.Stdin = device
	}
	if command.SysProcAttr == nil {
		command.SysProcAttr = &syscall.SysProcAttr{}
	}
	command.SysProcAttr.Setsid, command.SysProcAttr.Setctty, command.SysProcAttr.Ctty = true, true, 1
	check(t, command.Start())
	t.Cleanup(func() { _ = command.Process.Kill() })
	go func() {
		_, _ = io.Copy(tty, keyboard)
		close(tty.closed)
	}()
	return tty
}

func (tty *terminal) currentModes() term.State {
	state, err := term.GetState(int(tty.keyboard.Fd()))
	check(tty.t, err)
	return *state
}

func (tty *terminal) Write(data []byte) (int, error) {
	tty.mutex.Lock()
	defer tty.mutex.Unlock()
	return tty.screen.Write(data)
}

// answer waits for the next prompt, then types.
func (tty *terminal) answer(prompt, keys string) *terminal {
	tty.t.Helper()
	eventually(tty.t, prompt, func() bool {
		tty.mutex.Lock()
		defer tty.mutex.Unlock()
		at := strings.Index(tty.screen.String()[tty.read:], prompt)
		if at >= 0 {
			tty.read += at + len(prompt)
		}
		return at >= 0
	})
	_, err := tty.keyboard.WriteString(keys)
	check(tty.t, err)
	return tty
}

// finish returns all that was shown, and checks that the terminal is left as it was found.
func (tty *terminal) finish(status int) string {
	tty.t.Helper()
	_ = tty.command.Wait()
	<-tty.closed
	if got := tty.command.ProcessState.ExitCode(); got != status || tty.currentModes() != tty.modes {
		tty.t.Fatalf("status %d, want %d, or the modes changed:\n%s", got, status, &tty.screen)
	}
	return tty.screen.String()
}

var linkOnScreen = regexp.MustCompile(`http://\S+#\S+`)

func TestTypingASecret(t *testing.T) {
	t.Parallel()
	u, long := startServer(t).user(), strings.Repeat("zq", 5000)
	for name, c := range map[string]struct {
		flags      []string
		keys, want string
		shown      bool
	}{
		"hidden":              {nil, " zq ü \r", " zq ü ", false},
		"edited":              {nil, "wrong\x15zqü\x7f\x1b[Dx\r", "zqx", false},
		"longer than a line":  {nil, long + "\r", long, false},
		"pasted lines":        {nil, "\x1b[200~zq\r\tb\r\x1b[201~\r", "zq\n\tb\n", false},
		"pasted with its end": {nil, "\x1b[200~zq\r\x1b[201~\r", "zq", false},
		"pasted, unmarked":    {nil, "zq\rb\r", "zq\nb", false},
		"a word erased":       {nil, "zq oops \x17good\r", "zq good", false},
		"shown":               {[]string{"-s"}, "zqzq\r", "zqzq", true},
		"hidden wins":         {[]string{"-s", "--hidden"}, "zqzq\r", "zqzq", false},
		"multi-line":          {[]string{"-m"}, "zqzq\r\tb\r\x04", "zqzq\n\tb\n", true},
	} {
		t.Run(name, func(t *testing.T) {
			screen := onTerminal(t, u.command(append([]string{"send"}, c.flags...)...)).answer(": ", c.keys).finish(0)
			link := linkOnScreen.FindString(screen)
			contains(t, screen, "expires in 1 day")
			equal(t, strings.Contains(linkOnScreen.ReplaceAllString(screen, ""), "zq"), c.shown)
			equal(t, u.get(link), c.want)
		})
	}
	onTerminal(t, u.command("send")).answer("Secret (hidden): ", "half\x03").finish(130)
}

func TestTypingAPassphrase(t *testing.T) {
	t.Parallel()
	u := startServer(t).user()
	send := func(first, second string) *terminal {
		command := u.command("send", "-p")
		command.Stdin = strings.NewReader("piped in")
		return onTerminal(t, command).answer("Passphrase: ", first+"\r").answer("again: ", second+"\r")
	}
	contains(t, send("one", "two").finish(2), "do not match")

	link := linkOnScreen.FindString(send("right one", "right one").finish(0))
	screen := onTerminal(t, u.command(link)).answer("Passphrase: ", "typo\r").answer("Passphrase: ", "right one\r").finish(0)
	contains(t, screen, "tries left: 9", "Secret:\r\npiped in\r\n")
	equal(t, strings.Contains(screen, "right one"), false)
}

func TestGivingUpAtThePromptLosesNothing(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	u, link := s.user("PASS=right"), s.uploadWithoutProof(text("x"), "right")
	onTerminal(t, u.command(link)).answer("Passphrase: ", "\x03").finish(130)
	equal(t, s.isWaiting(link), true)
	contains(t, onTerminal(t, u.command(link)).answer("Passphrase: ", "typo\r").answer("Passphrase: ", "\x03").finish(130), "not lost")
	equal(t, u.get(link, "--passphrase-env", "PASS"), "x")
}

func TestATerminalGetsOnlyText(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	for name, secret := range map[string]envelope.Secret{
		"secret.txt": text("\x1b]0;title\x07"),
		"secret.bin": text("\xff\xfe"),
		"a[2J.txt":   {Type: envelope.File, Filename: "a\x1b[2J.txt", Content: []byte("plain")},
	} {
		u := s.user()
		screen := onTerminal(t, u.command("get", s.upload(seal(t, secret, "")))).finish(0)
		equal(t, screen, fmt.Sprintf("Saved to %s (%d bytes)\r\n", name, len(secret.Content)))
		equal(t, u.read(name), string(secret.Content))
	}
	screen := onTerminal(t, s.user().command("get", "--json", s.upload(seal(t, text("\x1b\u009b\x7f"), "")))).finish(0)
	contains(t, screen, `"plaintext":"\u001b\u009b\u007f"`)
}

func TestATerminalWithNowhereToSaveFindsOutFirst(t *testing.T) {
	t.Parallel()
	s, locked := startServer(t), readOnlyFolder(t)
	link := s.user().send("x")
	command := unprivileged(newUser(t, "HOME="+locked).command("get", link))
	command.Dir = locked
	contains(t, onTerminal(t, command).finish(1), "cannot write", "has not been used")
	equal(t, s.isWaiting(link), true)
}

func TestTheLinkIsCopiedOnlyOnATerminal(t *testing.T) {
	if runtime.GOOS == "darwin" {
		t.Skip("would use the real clipboard")
	}
	u := startServer(t).user()
	check(t, os.Chmod(u.write("xclip", "#!/bin/sh\n/bin/cat >> \"$HOME/clipboard\"\n"), 0o700))
	u.env = append(u.env, "PATH="+u.home)
	u.send("piped")
	onTerminal(t, u.command("send", "--text", "x", "--no-copy")).finish(0)
	screen := onTerminal(t, u.command("send", "--text", "x")).finish(0)
	contains(t, screen, "Copied to the clipboard")
	equal(t, u.read("clipboard"), linkOnScreen.FindString(screen))
}

func TestBrowserScansTheTerminalsQRCode(t *testing.T) {
	t.Parallel()
	screen := onTerminal(t, startServer(t).user().command("send", "--text", "x", "--qr")).finish(0)
	var rows [][]bool
	for _, line := range regexp.MustCompile("\x1b\\[30;107m(.*)\x1b\\[0m").FindAllStringSubmatch(screen, -1) {
		var upper, lower []bool
		for _, block := range line[1] {
			upper, lower = append(upper, block == '▀' || block == '█'), append(lower, block == '▄' || block == '█')
		}
		rows = append(rows, upper, lower)
	}
	equal(t, newTab(t).scan(rows), linkOnScreen.FindString(screen))
}

func TestTypingAnAccountsCredentials(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	screen := onTerminal(t, newUser(t).command("account", "init", s.setupLink())).
		answer("New account passphrase: ", "typed twice\r").answer("again: ", "typed twice\r").finish(0)
	kit, err := account.ParseKit(screen)
	check(t, err)
	sloppy := strings.ToLower(strings.ReplaceAll(kit.SecretKey.Text(), "-", " "))
	screen += onTerminal(t, s.user().command("account", "login")).
		answer("Account ID: ", kit.AccountID+"\r").answer("(hidden): ", sloppy+"\r").answer("passphrase: ", "typed twice\r").finish(0)
	contains(t, screen, "Signed in to "+s.url)
	equal(t, strings.Contains(screen, "typed twice") || strings.Contains(screen, sloppy), false)
}

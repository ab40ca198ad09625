//go:build unix

package e2e

import (
	"bufio"
	"strings"
	"syscall"
	"testing"
)

func TestRun(t *testing.T) {
	t.Parallel()
	m := join(t, startServer(t).setupLink())
	m.vault(`{"TOKEN": "a b\n$c", "HOME": "kept", "no variable": "x"}`, "import", "-")
	u := m.machine()
	u.env = append(u.env, "SECRT_API_KEY=ours", "SECRT_ACCOUNT_PASSPHRASE=ours", "OTHER=inherited")
	equal(t, u.run("in", "run", "--", "sh", "-c", `cat; printf '|%s' "$TOKEN" "$HOME" "$OTHER" "$1"`, "sh", "--json"), "in|a b\n$c|kept|inherited|--json")
	if environment := u.run("", "run", "env"); strings.Contains(environment, "ours") || strings.Contains(environment, "smk_") {
		t.Error(environment)
	}
	contains(t, u.fail(42, "run", "sh", "-c", "exit 42"), "left out", "no variable")
	u.fail(127, "run", "no-such-command")

	command := u.command("run", "sh", "-c", `trap 'exit 7' TERM; echo ready; while :; do sleep 0.05; done`)
	stdout, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	_, err = bufio.NewReader(stdout).ReadString('\n')
	check(t, err)
	check(t, command.Process.Signal(syscall.SIGTERM))
	_ = command.Wait()
	equal(t, command.ProcessState.ExitCode(), 7)

	m.vault("a\x00b", "set", "BINARY")
	contains(t, u.fail(1, "run", "true"), "BINARY holds a zero byte")
}

func TestVaultsOnATerminal(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	m, friend := join(t, s.setupLink()), join(t, s.admin("invite"))
	m.vault("\x1b[2J", "set", "A")
	contains(t, onTerminal(t, m.command("vault", "get", "A")).finish(1), "redirect it")

	overtaken := onTerminal(t, m.command("vault", "set", "A")).answer("Value (hidden): ", "")
	equal(t, strings.Contains(onTerminal(t, m.command("vault", "set", "A")).answer("Value (hidden): ", "faster\r").finish(0), "faster"), false)
	contains(t, overtaken.answer("", "slower\r").finish(1), "someone else has changed it")
	equal(t, onTerminal(t, m.command("vault", "get", "A")).finish(0), "faster\r\n")

	share := func(answer string, status int) string {
		return onTerminal(t, m.command("vault", "share", friend.kit.AccountID)).answer("(yes/no): ", answer+"\r").finish(status)
	}
	contains(t, share("no", 1), "has the fingerprint", "nothing was shared")
	share("yes", 0)
	equal(t, friend.vault("", "get", "A", "--vault", "Personal"), "faster")
}

package e2e

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"secrt/app/internal/testkit"
)

// startKeychain gives a user a message bus and a GNOME Keyring of their own.
func startKeychain(t *testing.T, u *user) {
	start := func(stdin, program string, args ...string) (firstLine string) {
		command := exec.Command(program, args...)
		if command.Err != nil {
			testkit.Lacking(t, program)
		}
		command.Env, command.Stdin = u.env, strings.NewReader(stdin)
		stdout, err := command.StdoutPipe()
		check(t, err)
		check(t, command.Start())
		t.Cleanup(func() { _ = command.Process.Kill(); _ = command.Wait() })
		firstLine, err = bufio.NewReader(stdout).ReadString('\n')
		check(t, err)
		return strings.TrimSpace(firstLine)
	}
	// No services are listed, so the bus cannot start a keyring that is not ours.
	config := u.write("bus.conf", `<busconfig><listen>unix:dir=`+os.TempDir()+`</listen><policy context="default">
		<allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`)
	u.env = append(u.env, "DBUS_SESSION_BUS_ADDRESS="+start("", "dbus-daemon", "--config-file", config, "--print-address"))
	start("its password", "gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	eventually(t, "the keyring", func() bool { return runCommand(t, u.command("config", "delete-passphrase")).status == 0 })
}

func TestTheKeychainKeepsSecretsOutOfFiles(t *testing.T) {
	t.Parallel()
	s, u := startServer(t), newUser(t, "SECRT_ACCOUNT_PASSPHRASE="+accountPassphrase)
	startKeychain(t, u)
	u.run("", "account", "init", s.setupLink(), "--keychain")
	key := strings.TrimSpace(u.run("", "auth", "create-key"))
	u.run(key, "auth", "setup")
	contains(t, u.run("", "auth", "status"), "from: keychain", "Notes key: synced")
	onTerminal(t, u.command("config", "set-passphrase")).answer(": ", "the default\r").answer("again: ", "the default\r").finish(0)
	link := u.send("x")
	contains(t, s.user().fail(1, "get", link), "needs a passphrase")
	equal(t, u.get(link), "x")

	files, _ := filepath.Glob(filepath.Join(u.home, ".config/secrt/*"))
	equal(t, len(files), 1)
	config := u.read(".config/secrt/config.toml")
	equal(t, strings.Contains(config, key) || strings.Contains(config, `"the default"`), false)

	u.run("", "auth", "logout")
	contains(t, u.run("", "auth", "status"), "Session")
	u.run("", "account", "logout", "--forget")
	contains(t, u.fail(2, "auth", "create-key"), "knows no account")
}

func TestAKeychainThatCannotBeReached(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	invitation, u := s.setupLink(), newUser(t, "SECRT_ACCOUNT_PASSPHRASE="+accountPassphrase)
	u.env = append(u.env, "DBUS_SESSION_BUS_ADDRESS=unix:path="+filepath.Join(u.home, "no-bus"))
	contains(t, u.fail(1, "account", "init", invitation, "--keychain"), "keychain is not available")
	u.run("", "account", "init", invitation)

	u.write(".config/secrt/config.toml", "use_keychain = true")
	contains(t, u.fail(2, "send", "--text", "x", "--base-url", s.url), "keychain is not available", "--no-passphrase")
	u.send("x", "--base-url", s.url, "--no-passphrase")
}

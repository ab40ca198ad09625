package e2e

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"secrt/app/internal/testkit"
)

func inFolder(folder string, command *exec.Cmd, env ...string) *exec.Cmd {
	command.Dir, command.Env = folder, append(os.Environ(), env...)
	return command
}

// clone commits the project as it is now to a repository of its own, and clones that by URL.
func clone(t *testing.T) string {
	origin, cloned := t.TempDir(), t.TempDir()
	succeed(t, tool(t, "git", "init", "-q", origin))
	for _, args := range [][]string{{"add", "-A"}, {"-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "test"}} {
		succeed(t, inFolder(testkit.ProjectFile("."), tool(t, "git", args...), "GIT_DIR="+filepath.Join(origin, ".git"), "GIT_WORK_TREE=."))
	}
	succeed(t, tool(t, "git", "clone", "-q", "file://"+origin, cloned))
	return cloned
}

func servesAndSends(t *testing.T, program string, command *exec.Cmd) {
	t.Helper()
	s := &server{t: t, process: command}
	check(t, s.start())
	defer s.stop()
	u := s.user()
	u.program = program
	equal(t, u.get(u.send("installed")), "installed")
	contains(t, newUser(t).run("", "verify", s.url), "are those of secrt")
}

func TestGoInstallFromAClone(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	succeed(t, inFolder(clone(t), tool(t, "go", "install", "."), "GOBIN="+filepath.Join(u.home, "bin")))
	u.program = filepath.Join(u.home, "bin", "secrt")
	servesAndSends(t, u.program, u.command("--data", "data", "--listen", "127.0.0.1:0"))
}

// The other systems take minutes to compile. SECRT_TEST_TARGETS, set but empty, builds them all.
func TestARelease(t *testing.T) {
	t.Parallel()
	targets, given := os.LookupEnv("SECRT_TEST_TARGETS")
	if !given {
		targets = "linux-" + runtime.GOARCH
	}
	u := newUser(t)
	key := filepath.Join(u.home, "key")
	succeed(t, tool(t, "ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key))
	build := func(source, folder string, env ...string) string {
		command := tool(t, "go", "run", "./app/release", "-out", folder, "-targets", targets, "-signing-key", key)
		succeed(t, inFolder(source, command, append(env, "SOURCE_DATE_EPOCH=1700000000")...))
		return readFile(t, filepath.Join(folder, "secrt-checksums-sha256.txt"))
	}
	dist := t.TempDir()
	sums := build(testkit.ProjectFile("."), dist)
	equal(t, build(clone(t), t.TempDir(), "TZ=Asia/Tokyo", "GOAMD64=v2", "CGO_ENABLED=1"), sums)
	t.Log(sums)

	succeed(t, inFolder(dist, tool(t, "sha256sum", "--strict", "-c", "secrt-checksums-sha256.txt")))
	for text, want := range map[string]bool{sums: true, sums + "\n": false} {
		verify := tool(t, "ssh-keygen", "-Y", "verify", "-n", "file", "-I", "secrt", "-f", u.write("signers", "secrt "+u.read("key.pub")), "-s", "secrt-checksums-sha256.txt.sig")
		verify.Stdin = strings.NewReader(text)
		equal(t, runCommand(t, inFolder(dist, verify)).status == 0, want)
	}

	t.Run("the package installs and serves", func(t *testing.T) {
		debs, _ := filepath.Glob(filepath.Join(dist, "*_"+runtime.GOARCH+".deb"))
		root := t.TempDir()
		dpkg := func(args ...string) string {
			return succeed(t, tool(t, "dpkg", append([]string{"--root", root, "--log", os.DevNull, "--force-not-root", "--force-script-chrootless"}, args...)...))
		}
		check(t, os.MkdirAll(filepath.Join(root, "var/lib/dpkg"), 0o755))
		if _, err := os.Stat("/run/systemd/system"); err == nil { // The package's scripts would act on it.
			succeed(t, tool(t, "dpkg-deb", "--extract", debs[0], root))
		} else {
			dpkg("--install", debs[0])
			contains(t, dpkg("--status", "secrt"), "install ok installed", "/etc/secrt.env")
		}
		contains(t, readFile(t, filepath.Join(root, "usr/share/bash-completion/completions/secrt")), "__start_secrt")
		contains(t, readFile(t, filepath.Join(root, "usr/share/doc/secrt/copyright")), "modernc.org/sqlite")
		start := regexp.MustCompile(`\nExecStart=secrt (.*)`).FindStringSubmatch(readFile(t, filepath.Join(root, "usr/lib/systemd/system/secrt.service")))
		service := newUser(t, "SECRT_LISTEN=127.0.0.1:0")
		service.program = filepath.Join(root, "usr/bin/secrt")
		servesAndSends(t, service.program, service.command(strings.Fields(strings.ReplaceAll(start[1], "%S", service.home))...))
	})

	t.Run("the image unpacks and serves", func(t *testing.T) {
		if os.Geteuid() != 0 {
			testkit.Lacking(t, "root, to enter the image")
		}
		layout, bundle := filepath.Join(t.TempDir(), "layout"), filepath.Join(t.TempDir(), "bundle")
		succeed(t, tool(t, "skopeo", "--insecure-policy", "copy", "-q", "oci-archive:"+filepath.Join(dist, "secrt-linux-"+runtime.GOARCH+".oci.tar"), "oci:"+layout+":secrt"))
		succeed(t, tool(t, "umoci", "unpack", "--image", layout+":secrt", bundle))
		var config struct {
			Process struct {
				Args, Env []string
				User      syscall.Credential
			}
		}
		check(t, json.Unmarshal([]byte(readFile(t, filepath.Join(bundle, "config.json"))), &config))
		equal(t, config.Process.User.Uid, 65532)
		servesAndSends(t, binary, &exec.Cmd{
			Path: config.Process.Args[0], Args: config.Process.Args, Dir: "/", Env: append(config.Process.Env, "SECRT_LISTEN=127.0.0.1:0"),
			SysProcAttr: &syscall.SysProcAttr{Chroot: filepath.Join(bundle, "rootfs"), Credential: &config.Process.User},
		})
	})
}

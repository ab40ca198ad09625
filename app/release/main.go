// Command release builds everything that a release consists of. Run it in a clone: go run ./app/release
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

type release struct {
	folder      string
	targets     []target
	signingKey  string
	certificate authenticode
	maintainer  string
	// stamp is every time in the archives, so that two builds agree.
	stamp time.Time
}

func main() {
	var r release
	flag.StringVar(&r.folder, "out", "dist", "the `folder` to fill; it must be new or empty")
	only := flag.String("targets", "", "build only these, such as `linux-amd64,windows-amd64`")
	flag.StringVar(&r.signingKey, "signing-key", "", "the SSH private key that signs the checksums, as a `path`")
	flag.StringVar(&r.certificate.path, "authenticode", "", "the PKCS #12 file that signs the Windows binaries, as a `path`")
	flag.StringVar(&r.certificate.passwordPath, "authenticode-password", "", "the `path` of a file with its password")
	flag.StringVar(&r.certificate.timestampURL, "authenticode-timestamp", "", "the `url` of an RFC 3161 time-stamping service")
	flag.StringVar(&r.maintainer, "maintainer", "secrt <root@localhost>", "the .deb's `maintainer`")
	flag.Parse()
	err := r.prepare(*only)
	if err == nil {
		err = r.build()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// prepare finds what it can before the minutes of building.
func (r *release) prepare(only string) (err error) {
	if _, err := os.Stat(unitFile); err != nil || flag.NArg() > 0 {
		return errors.New("run this at the top of a clone, with flags alone")
	}
	if r.targets, err = chooseTargets(only); err != nil {
		return err
	}
	if entries, _ := os.ReadDir(r.folder); len(entries) > 0 {
		return fmt.Errorf("%s is not empty; remove it, or name another with -out", r.folder)
	}
	for tool, input := range map[string]string{"ssh-keygen": r.signingKey, "osslsigncode": r.certificate.path} {
		_, unreadable := os.Stat(input)
		if _, missing := exec.LookPath(tool); input != "" && cmp.Or(unreadable, missing) != nil {
			return cmp.Or(unreadable, missing)
		}
	}
	epoch := os.Getenv("SOURCE_DATE_EPOCH")
	if epoch == "" {
		if epoch, err = output(exec.Command("git", "log", "-1", "--format=%ct")); err != nil {
			return fmt.Errorf("%w; outside a git clone, set SOURCE_DATE_EPOCH", err)
		}
	}
	seconds, err := strconv.ParseInt(strings.TrimSpace(epoch), 10, 64)
	if err != nil {
		return errors.New("SOURCE_DATE_EPOCH must be a number of seconds")
	}
	r.stamp = time.Unix(seconds, 0).UTC()
	return os.MkdirAll(r.folder, 0o750)
}

func (r *release) build() error {
	licences, err := collectLicences()
	if err := cmp.Or(err, r.write("secrt-licences.txt", licences)); err != nil {
		return err
	}
	extras, err := debExtras(licences)
	if err != nil {
		return err
	}
	for _, t := range r.targets {
		fmt.Fprintln(os.Stderr, "building", t.name)
		path := filepath.Join(r.folder, t.binaryName())
		if err = t.compile(path); err == nil && t.os == "linux" {
			err = r.pack(t, path, extras, licences)
		} else if err == nil && t.os == "windows" && r.certificate.path != "" {
			err = r.certificate.sign(path, r.stamp)
		}
		if err != nil {
			return err
		}
	}
	return r.writeChecksums()
}

func (r *release) pack(t target, path string, extras []file, licences []byte) error {
	binary, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return cmp.Or(r.write(t.debName(), r.deb(t, binary, extras)), r.write("secrt-"+t.name+".oci.tar", r.image(t, binary, licences)))
}

func (r *release) write(name string, content []byte) error {
	return os.WriteFile(filepath.Join(r.folder, name), content, 0o644) //nolint:gosec // It is for publishing.
}

func output(command *exec.Cmd) (string, error) {
	var complaints strings.Builder
	command.Stderr = &complaints
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s%s", command.Args[0], err, text, complaints.String())
	}
	return string(text), nil
}

package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"
)

const checksumsName = "secrt-checksums-sha256.txt"

func (r *release) writeChecksums() error {
	entries, err := os.ReadDir(r.folder)
	if err != nil {
		return err
	}
	var text []byte
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(r.folder, entry.Name()))
		if err != nil {
			return err
		}
		text = fmt.Appendf(text, "%x  %s\n", sha256.Sum256(content), entry.Name())
	}
	if err := r.write(checksumsName, text); err != nil {
		return err
	}
	if r.signingKey == "" {
		fmt.Fprintln(os.Stderr, "the checksums are not signed; give -signing-key for a release to publish")
		return nil
	}
	_, err = output(exec.Command("ssh-keygen", "-Y", "sign", "-n", "file", "-f", r.signingKey, filepath.Join(r.folder, checksumsName))) //nolint:gosec // The publisher's own paths.
	return err
}

type authenticode struct{ path, passwordPath, timestampURL string }

func (a authenticode) sign(binary string, stamp time.Time) error {
	args := []string{"sign", "-pkcs12", a.path, "-h", "sha256", "-n", "secrt", "-time", strconv.FormatInt(stamp.Unix(), 10), "-in", binary, "-out", binary + ".signed"}
	if a.passwordPath != "" {
		args = append(args, "-readpass", a.passwordPath)
	}
	if a.timestampURL != "" {
		args = append(args, "-ts", a.timestampURL)
	}
	if _, err := output(exec.Command("osslsigncode", args...)); err != nil { //nolint:gosec // The publisher's own paths.
		return err
	}
	return os.Rename(binary+".signed", binary)
}

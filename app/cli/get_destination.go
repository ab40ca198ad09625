package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"unicode/utf8"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
	"secrt/app/internal/size"
)

// destination is where an opened secret goes. It is settled before the claim.
type destination struct {
	out   *console
	path  string
	force bool

	// At most one of these is set; with neither, everything goes to stdout.
	file   *os.File
	folder string
	// removeFile is set while file is a new, empty one of our making.
	removeFile bool
}

func (d *destination) prepare() error {
	if d.path != "" && d.path != "-" {
		return d.preparePath()
	}
	if _, err := os.Stdout.Write(nil); err != nil {
		return fmt.Errorf("cannot write to stdout: %w", withoutPath(err))
	}
	if d.path == "" && stdoutIsClosed() {
		return errors.New("stdout leads nowhere; name a file with -o")
	}
	if d.path == "-" || d.out.json || !isTerminal(os.Stdout) {
		return nil
	}
	return d.chooseFolder() // Only opening tells whether it is a file, so there must be a place for one.
}

func (d *destination) chooseFolder() error {
	d.folder = "."
	err := checkWritable(d.folder)
	if home, _ := os.UserHomeDir(); err != nil && home != "" && checkWritable(home) == nil {
		d.folder, err = home, nil
	}
	return err
}

// stdoutIsClosed tells ">&-" from ">/dev/null": Go stands in for a closed
// descriptor with the null device too, but opens it for reading as well.
func stdoutIsClosed() bool {
	stdout, _ := os.Stdout.Stat()
	null, _ := os.Stat(os.DevNull)
	if runtime.GOOS == "windows" || !os.SameFile(stdout, null) {
		return false
	}
	_, err := os.Stdout.Read(make([]byte, 1))
	return errors.Is(err, io.EOF)
}

func (d *destination) preparePath() error {
	info, err := os.Stat(d.path)
	if d.out.json && (err != nil || !info.IsDir()) {
		return usagef("--json prints to stdout, so it cannot be used with --output, unless that is a folder")
	}
	flags := os.O_WRONLY
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if err := checkWritable(filepath.Dir(d.path)); err != nil {
			return err
		}
		flags |= os.O_CREATE | os.O_EXCL
	case err != nil:
		return err
	case info.IsDir():
		d.folder = d.path
		return checkWritable(d.folder)
	case info.Mode().IsRegular() && info.Size() > 0 && !d.force:
		return errExists(d.path)
	}
	if d.file, err = os.OpenFile(d.path, flags, privateFile); err != nil {
		return err
	}
	d.removeFile = flags&os.O_CREATE != 0
	_, err = d.file.Write(nil)
	return err
}

func (d *destination) close() {
	if d.file != nil {
		_ = d.file.Close() // deliver has synced it.
	}
	if d.removeFile {
		_ = os.Remove(d.path) // At worst an empty file stays.
	}
}

func (d *destination) deliver(secret envelope.Secret, from *client.Incoming) (err error) {
	path := d.path
	switch {
	case d.out.json && d.folder == "":
		return d.out.result("", describeSecret(secret, from))
	case d.file != nil:
		err = overwrite(d.file, secret.Content)
		d.removeFile = d.removeFile && err != nil
	case d.folder == "":
		_, err = os.Stdout.Write(secret.Content)
		return err
	case d.path == "" && secret.Type != envelope.File && isPrintable(secret.Content):
		d.out.status("Secret:")
		return d.out.result(string(bytes.TrimSuffix(secret.Content, []byte("\n"))), nil)
	default:
		path, err = saveUnderFreeName(d.folder, secret.SafeFilename(), secret.Content)
	}
	if err != nil {
		return err
	}
	d.reportSaved(path, int64(len(secret.Content)))
	return d.printSaved([]savedFile{{secret.SafeFilename(), path, int64(len(secret.Content))}}, from)
}

type savedFile struct {
	Filename string `json:"filename"`
	Path     string `json:"path"`
	Size     int64  `json:"size"`
}

func (d *destination) printSaved(files []savedFile, from *client.Incoming) error {
	if !d.out.json {
		return nil
	}
	return d.out.result("", map[string]any{"type": "files", "files": files, "expires_at": from.ExpiresAt()})
}

func (d *destination) reportSaved(path string, bytes int64) {
	// Even under --silent, a user who did not choose the place must learn it.
	if d.path == "" || d.out.chatty() {
		fmt.Fprintf(os.Stderr, "Saved to %s (%s)\n", inert(path), size.Format(bytes))
	}
}

func errExists(path string) error {
	return fmt.Errorf("%s exists already: choose another name, or replace it with --force", path)
}

func overwrite(file *os.File, data []byte) error {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		_, err = file.Write(data)
		return err
	}
	_ = file.Chmod(privateFile) // Someone else's file stays as they made it.
	if _, err := file.Write(data); err != nil {
		return err
	}
	return errors.Join(file.Truncate(int64(len(data))), file.Sync())
}

// isPrintable reports whether a terminal would show content rather than obey it.
func isPrintable(content []byte) bool {
	return utf8.Valid(content) && !bytes.ContainsFunc(bytes.ReplaceAll(content, []byte("\r\n"), nil), isTerminalControl)
}

func describeSecret(secret envelope.Secret, from *client.Incoming) map[string]any {
	fields := map[string]any{"expires_at": from.ExpiresAt()}
	if from.ViewsLeft() > 0 {
		fields["views_left"] = from.ViewsLeft()
	}
	if utf8.Valid(secret.Content) {
		fields["plaintext"] = string(secret.Content)
	} else {
		fields["plaintext_base64"] = secret.Content
	}
	if secret.Type == envelope.File {
		fields["type"], fields["filename"], fields["mime"] = secret.Type, secret.SafeFilename(), cmp.Or(secret.MIME, "application/octet-stream")
	}
	return fields
}

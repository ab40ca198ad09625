// Package backup writes and reads backups, as spec/backup.md describes.
package backup

import (
	"archive/zip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/go-json-experiment/json"

	"secrt/app/certs"
	"secrt/app/internal/durable"
	"secrt/app/internal/version"
	"secrt/store"
)

const (
	// KeyFileName is the server's key in the data folder.
	KeyFileName = "secrt.key"

	format       = 1
	manifestName = "manifest.json"
)

// memberName is all that a backup may hold, so that none can write outside the data folder.
var memberName = regexp.MustCompile(`^(secrt\.db|secrt\.key|tls(/[\w+-][\w.+-]*){1,2})$`)

// Manifest describes a backup.
type Manifest struct {
	Format    int       `json:"format"`
	Release   string    `json:"release"`
	CreatedAt time.Time `json:"created_at"`
	// Files gives each one's SHA-256, by its path in the data folder.
	Files map[string]string `json:"files"`
}

// Write backs a data folder up, and reads the result again before that gets its name.
func Write(ctx context.Context, folder, path string, now time.Time) error {
	snapshot, err := os.CreateTemp(filepath.Dir(path), ".secrt-snapshot.*")
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write in %s: %w", filepath.Dir(path), failure.Err)
	} else if err != nil {
		return err
	}
	defer os.Remove(snapshot.Name())
	if err := errors.Join(snapshot.Close(), store.Snapshot(ctx, folder, snapshot.Name())); err != nil {
		return err
	}
	sources := map[string]string{store.DatabaseName: snapshot.Name(), KeyFileName: filepath.Join(folder, KeyFileName)}
	err = fs.WalkDir(os.DirFS(folder), certs.FolderName, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && memberName.MatchString(name) {
			sources[name] = filepath.Join(folder, name)
		}
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return durable.Write(path, func(to io.Writer) error {
		if err := pack(to, sources, now); err != nil {
			return err
		}
		_, err := readFile(to.(*os.File), func(string, io.Reader) error { return nil })
		return err
	})
}

func pack(to io.Writer, sources map[string]string, now time.Time) error {
	archive := zip.NewWriter(to)
	manifest := Manifest{format, version.Number, now.UTC().Truncate(time.Second), map[string]string{}}
	create := func(name string) (io.Writer, error) {
		// Stored, as most of it is ciphertext, and so that reading needs no decompression.
		header := &zip.FileHeader{Name: name, Method: zip.Store, Modified: manifest.CreatedAt}
		header.SetMode(0o600)
		return archive.CreateHeader(header)
	}
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		source, err := os.Open(sources[name])
		if err != nil {
			return err
		}
		hash := sha256.New()
		member, err := create(name)
		if err == nil {
			_, err = io.Copy(io.MultiWriter(member, hash), source)
		}
		if err := errors.Join(err, source.Close()); err != nil {
			return err
		}
		manifest.Files[name] = hex.EncodeToString(hash.Sum(nil))
	}
	member, err := create(manifestName)
	if err != nil {
		return err
	}
	return errors.Join(json.MarshalWrite(member, manifest, json.Deterministic(true)), archive.Close())
}

var errNotABackup = errors.New("it is not a secrt backup, or is cut off or damaged")

func readFile(file *os.File, use func(name string, content io.Reader) error) (Manifest, error) {
	info, err := file.Stat()
	if err != nil {
		return Manifest{}, err
	}
	return read(file, info.Size(), use)
}

// read hands each file over, and verifies it afterwards.
func read(from io.ReaderAt, size int64, use func(name string, content io.Reader) error) (manifest Manifest, err error) {
	archive, err := zip.NewReader(from, size)
	if err != nil {
		return manifest, errNotABackup
	} else if slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Method != zip.Store }) {
		return manifest, errors.New("it is compressed, which a secrt backup is not; if it was unpacked, pack it again with zip -0")
	}
	described, err := archive.Open(manifestName)
	if err != nil {
		return manifest, errNotABackup
	}
	switch text, err := io.ReadAll(io.LimitReader(described, 1<<20)); {
	case err != nil || json.Unmarshal(text, &manifest) != nil:
		return manifest, errNotABackup
	case manifest.Format > format:
		return manifest, fmt.Errorf("it is from a newer release of secrt (%.20q); upgrade secrt", manifest.Release)
	case manifest.Files[store.DatabaseName] == "" || manifest.Files[KeyFileName] == "":
		return manifest, errNotABackup
	}
	for name, want := range manifest.Files {
		member, err := archive.Open(name)
		if err != nil || !memberName.MatchString(name) {
			return manifest, errNotABackup
		}
		hash := sha256.New()
		if err := use(name, io.TeeReader(member, hash)); err != nil && !errors.Is(err, zip.ErrChecksum) {
			return manifest, err
		}
		if _, err := io.Copy(hash, member); err != nil || hex.EncodeToString(hash.Sum(nil)) != want {
			return manifest, fmt.Errorf("its %s is damaged", name)
		}
	}
	return manifest, nil
}

// Extract verifies a backup as it unpacks it into an empty folder.
func Extract(path, folder string) (Manifest, error) {
	file, err := os.Open(path)
	if err != nil {
		return Manifest{}, err
	}
	defer file.Close()
	manifest, err := readFile(file, func(name string, content io.Reader) error {
		target := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(target), 0o700); err != nil {
			return err
		}
		return durable.Write(target, func(to io.Writer) error {
			_, err := io.Copy(to, content)
			return err
		})
	})
	if err != nil {
		return manifest, fmt.Errorf("cannot restore %s: %w", path, err)
	}
	return manifest, nil
}

package cli

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"secrt/app/client"
	"secrt/app/crypto/files"
	"secrt/app/crypto/link"
	"secrt/app/internal/disk"
	"secrt/app/internal/size"
)

// fileSaver downloads a link's chunks. The files get their names only once all are whole.
type fileSaver struct {
	destination
	link     link.Link
	incoming *client.Incoming
	keptAt   *string
	// target is the file that --output names, if it is no folder.
	target string
}

// prepare leaves folder empty if the bytes are to be streamed, to stdout or to a device.
func (s *fileSaver) prepare() error {
	count, total, _ := s.incoming.Files()
	info, err := os.Stat(s.path)
	switch {
	case s.out.json && (s.path == "" || s.path == "-"):
		return usagef("this link holds large files; with --json, name a folder for them with -o")
	case s.path == "" && isTerminal(os.Stdout):
		err = s.chooseFolder()
	case err == nil && info.IsDir():
		s.folder, err = s.path, checkWritable(s.path)
	case count > 1:
		return usagef("this link holds %d files; name a folder that exists with -o", count)
	case s.path == "" || s.path == "-" || err == nil && !info.Mode().IsRegular():
		return s.destination.prepare()
	case err == nil && info.Size() > 0 && !s.force:
		return errExists(s.path)
	case err == nil || errors.Is(err, fs.ErrNotExist):
		if s.target, err = filepath.EvalSymlinks(s.path); err != nil {
			s.target = s.path
		}
		s.folder = filepath.Dir(s.target)
		err = checkWritable(s.folder)
	}
	if free, unknown := disk.Free(s.folder); err == nil && unknown == nil && free < total {
		return fmt.Errorf("the files take %s, and %s has %s free", size.Format(total), s.folder, size.Format(free))
	}
	return err
}

// partPath takes the link's key to guess, and looks like nothing that was sent.
func (s *fileSaver) partPath(index int) string {
	hash := sha256.Sum256(append([]byte("secrt:v1:part:"), s.link.Key[:]...))
	return filepath.Join(s.folder, fmt.Sprintf(".secrt-%x-%d.part", hash[:8], index))
}

func (s *fileSaver) save(ctx context.Context, unlock unlocker) error {
	meter := &meter{out: s.out, verb: "Receiving"}
	download, err := openWith(ctx, unlock, s.incoming, func(ctx context.Context, passphrase string) (*client.Download, error) {
		return s.incoming.OpenFiles(ctx, passphrase, meter.show)
	})
	if err != nil {
		return err
	}
	if claimed, _ := s.incoming.Claimed(); *s.keptAt == "" {
		*s.keptAt = trySaving(s.link, claimed) // Now, since a long download may end in any way.
	}
	if len(download.Files) > 1 && (s.folder == "" || s.target != "") {
		return usagef("this link holds %d files; name a folder that exists with -o", len(download.Files))
	}
	err = s.fetch(ctx, download)
	if meter.close(); err != nil && ctx.Err() != nil {
		err = errInterrupted
	} else if err == nil && s.folder != "" {
		err = s.name(download.Files)
	}
	if errors.Is(err, files.ErrDamaged) || isHopeless(err) {
		for i := range download.Files {
			_ = os.Remove(s.partPath(i)) // Not all were begun.
		}
	} else if err != nil && s.folder != "" {
		s.out.warn("what has arrived is in %s, decrypted; go on with the same -o, or delete it", strings.Replace(s.partPath(0), "-0.part", "-*.part", 1))
	}
	if errors.Is(err, files.ErrDamaged) {
		return fmt.Errorf("%w; if that happens again, ask the sender for a new link", err)
	}
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
	defer cancel()
	if err := download.Finish(ctx); err != nil {
		s.out.warn("the server keeps its encrypted copy for another hour: %v", err)
	}
	return nil
}

func (s *fileSaver) fetch(ctx context.Context, download *client.Download) error {
	if s.folder == "" {
		to := os.Stdout
		if s.file != nil {
			to = s.file
		}
		_, err := interruptibly(ctx, func() (struct{}, error) { return struct{}{}, download.Copy(ctx, 0, to) })
		return err
	}
	for i := range download.Files {
		part, err := os.OpenFile(s.partPath(i), os.O_RDWR|os.O_CREATE, privateFile)
		if err != nil {
			return err
		}
		if err := errors.Join(download.Save(ctx, i, part), part.Sync(), part.Close()); err != nil {
			return err
		}
	}
	return nil
}

func (s *fileSaver) name(whole []files.File) (err error) {
	var saved []savedFile
	for i, f := range whole {
		if err := os.Truncate(s.partPath(i), f.Size); err != nil {
			return err
		}
		path := s.target
		if path == "" {
			// An empty file holds the name, as renaming would replace one that has come meanwhile.
			if path, err = saveUnderFreeName(s.folder, f.SafeName(), nil); err != nil {
				return err
			}
		} else if info, err := os.Stat(path); err == nil && info.Size() > 0 && !s.force {
			return errExists(path)
		}
		if err := os.Rename(s.partPath(i), path); err != nil {
			return err
		}
		saved = append(saved, savedFile{f.SafeName(), path, f.Size})
		s.reportSaved(path, f.Size)
	}
	if folder, err := os.Open(s.folder); err == nil {
		_, _ = folder.Sync(), folder.Close() // Windows cannot sync one, and need not.
	}
	return s.printSaved(saved, s.incoming)
}

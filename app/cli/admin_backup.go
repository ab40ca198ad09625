package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"secrt/app/backup"
	"secrt/app/certs"
	"secrt/app/internal/size"
	"secrt/app/server"
)

func (h *host) newBackup() *cobra.Command {
	var force bool
	command := &cobra.Command{
		Use:   "backup FILE",
		Short: "Write one verified file with all that a restore needs, and no link",
		Args:  oneArgument("the file to write"),
		RunE: h.onFolder(func(ctx context.Context, args []string) error {
			ctx, stop := untilSignal(ctx)
			defer stop()
			path := args[0]
			if err := h.checkBackupPath(path, force); err != nil {
				return usageError{err}
			}
			if err := server.Backup(ctx, h.data, path, h.out.warn); ctx.Err() != nil {
				return errInterrupted
			} else if err != nil {
				return fmt.Errorf("no backup was written: %w", err)
			}
			info, err := os.Stat(path)
			if err != nil {
				return err
			}
			if h.out.json {
				return h.out.result("", map[string]any{"path": path, "bytes": info.Size()})
			}
			return h.out.done("Wrote %s (%s). It holds the server's key, so guard it as you do the data folder.", path, size.Format(info.Size()))
		}),
	}
	command.Flags().BoolVar(&force, "force", false, "replace the file if it exists")
	return command
}

func (h *host) checkBackupPath(path string, force bool) error {
	existing, err := os.Lstat(path)
	into, _ := os.Stat(filepath.Dir(path))
	data, _ := os.Stat(h.data)
	keys, _ := os.Stat(filepath.Join(h.data, certs.FolderName))
	switch name := filepath.Base(path); {
	case path == "-" || err == nil && !existing.Mode().IsRegular():
		return errors.New("name an ordinary file to write, such as secrt-backup.zip")
	case os.SameFile(into, data) && (strings.HasPrefix(name, "secrt.db") || name == backup.KeyFileName || name == "secrt.lock"):
		return errors.New("that is one of the server's own files")
	case os.SameFile(into, keys):
		return errors.New("that folder is for the server's certificates")
	case err == nil && !force:
		return errExists(path)
	}
	return nil
}

func (h *host) newRestore() *cobra.Command {
	var force bool
	command := &cobra.Command{
		Use:   "restore FILE",
		Short: "Verify a backup and put it in place; the server must be stopped",
		Args:  oneArgument("the backup's file"),
		RunE: h.onFolder(func(ctx context.Context, args []string) error {
			restored, err := server.Restore(ctx, h.data, args[0], force)
			if errors.Is(err, server.ErrOccupied) {
				return usagef("%w; to replace it, and lose its links and all that has changed since the backup, add --force", err)
			} else if err != nil {
				return err
			}
			if restored.AuditProblem != nil {
				h.out.warn("in that backup, %v", restored.AuditProblem)
			}
			if h.out.json {
				return h.out.result("", map[string]any{"ok": true, "created_at": restored.CreatedAt})
			}
			return h.out.done("Restored the state of %s, with no link and no session.\nWhat was revoked, suspended or deleted since then is back: do that again.",
				restored.CreatedAt.Local().Format(time.DateTime+" MST"))
		}),
	}
	command.Flags().BoolVar(&force, "force", false, "replace the folder's database and keys")
	return command
}

package server

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"secrt/app/backup"
)

const (
	upgradeBackups = "backups"

	backupCheckInterval = time.Second
	backupRetryInterval = 10 * time.Minute
)

func backUpBeforeUpgrade(ctx context.Context, data string, log *slog.Logger) func(schema int) error {
	return func(schema int) error {
		path := filepath.Join(data, upgradeBackups, fmt.Sprintf("secrt-schema-%d.zip", schema))
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o700), backup.Write(ctx, data, path, time.Now())); err != nil {
			return fmt.Errorf("nothing was upgraded, because the backup before it failed: %w", err)
		}
		log.Info("backed up before upgrading the database", "file", path)
		return nil
	}
}

func (s *Server) backUpOnSchedule(ctx context.Context) {
	for schedule := s.config.Backups; schedule.Folder != "" && ctx.Err() == nil; {
		pause := min(max(schedule.Every/100, backupCheckInterval), time.Minute)
		if now := s.now(); schedule.IsDue(now) {
			err := schedule.Run(ctx, s.config.Data, now)
			if err == nil {
				s.log.Info("backed up")
				err = s.store.RecordBackup(ctx)
			}
			if err != nil && ctx.Err() == nil {
				s.log.Error("the scheduled backup failed", "cause", err.Error())
				pause = min(backupRetryInterval, schedule.Every)
			}
		}
		sleep(ctx, pause)
	}
}

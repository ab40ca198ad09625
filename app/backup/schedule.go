package backup

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"time"
)

const scheduledName = "secrt-20060102T150405Z.zip"

// Schedule has the server back itself up. It is off without a Folder.
type Schedule struct {
	Folder string
	Every  time.Duration
	Keep   int
}

// Times lists when the folder's scheduled backups were made, oldest first. Other files are never touched.
func (s Schedule) Times() (times []time.Time) {
	entries, _ := os.ReadDir(s.Folder) // Writing tells what is wrong with it.
	for _, entry := range entries {
		if made, err := time.Parse(scheduledName, entry.Name()); err == nil {
			times = append(times, made)
		}
	}
	return times
}

// IsDue ignores backups from the future, which a clock that was wrong has left.
func (s Schedule) IsDue(now time.Time) bool {
	return !slices.ContainsFunc(s.Times(), func(made time.Time) bool { return !made.After(now) && now.Sub(made) < s.Every })
}

// Run makes a backup, and only then drops the oldest.
func (s Schedule) Run(ctx context.Context, data string, now time.Time) error {
	path := func(made time.Time) string { return filepath.Join(s.Folder, made.UTC().Format(scheduledName)) }
	if err := os.MkdirAll(s.Folder, 0o700); err != nil {
		return err
	}
	older := slices.DeleteFunc(s.Times(), func(made time.Time) bool { return !made.Before(now.Truncate(time.Second)) })
	// A crash may have left these.
	drafts, err := filepath.Glob(filepath.Join(s.Folder, ".secrt-*"))
	if err := errors.Join(err, Write(ctx, data, path(now), now)); err != nil {
		return err
	}
	for _, made := range older[:max(len(older)+1-s.Keep, 0)] {
		err = errors.Join(err, os.Remove(path(made)))
	}
	for _, draft := range drafts {
		if info, statErr := os.Stat(draft); statErr == nil && time.Since(info.ModTime()) > 24*time.Hour {
			err = errors.Join(err, os.Remove(draft))
		}
	}
	return err
}

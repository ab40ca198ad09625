package store

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"time"
)

// Probe reports whether the database can be read and written, by doing both.
func (s *Store) Probe(ctx context.Context, now time.Time) error {
	// An open file that has been deleted still takes writes.
	_, err := os.Stat(filepath.Join(s.folder, DatabaseName))
	return cmp.Or(err, s.queryRow(ctx, `SELECT count(*) FROM sqlite_schema`).scan(new(int)), s.SetSetting(ctx, "probed_at", decimal(now.UnixNano())))
}

// Totals describe the whole database, and no one user.
type Totals struct {
	Links, LinkBytes, FileBytes, Accounts, VaultBytes, Notices, AuditEntries, DatabaseBytes int64
}

// Totals counts.
func (s *Store) Totals(ctx context.Context) (t Totals, err error) {
	err = s.queryRow(ctx, `SELECT coalesce(sum(links), 0), coalesce(sum(bytes), 0), (SELECT coalesce(sum(size), 0) FROM uploads), (SELECT count(*) FROM accounts),
		(SELECT coalesce(sum(bytes), 0) FROM vaults), (SELECT count(*) FROM notices), (SELECT coalesce(max(id), 0) FROM audit),
		(SELECT page_count * page_size FROM pragma_page_count, pragma_page_size) FROM link_usage WHERE owner = ''`).
		scan(&t.Links, &t.LinkBytes, &t.FileBytes, &t.Accounts, &t.VaultBytes, &t.Notices, &t.AuditEntries, &t.DatabaseBytes)
	return t, err
}

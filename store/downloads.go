package store

import (
	"cmp"
	"context"
	"errors"
	"time"
)

const (
	// idleLifetime is how long an upload or a lease may go unused.
	idleLifetime = time.Hour
	// maxLeaseLifetime keeps a recipient from holding on to the sender's quota.
	maxLeaseLifetime = 7 * day
	// A lease is renewed no more often than this, so that reading chunks rarely writes.
	renewEvery = time.Minute
)

func grantLease(c *writeConn, uploadID string, tokenHash []byte, now time.Time) error {
	return c.exec(`INSERT INTO leases VALUES (?, ?, ?, ?)`, tokenHash, uploadID, now.UnixMilli(), now.Add(idleLifetime).UnixMilli())
}

// releaseUpload dooms one that has neither its link nor a lease any more.
func releaseUpload(c *writeConn, id string) error {
	return c.exec(`UPDATE uploads SET state = 'doomed', owner = '' WHERE id = ?1
		AND NOT EXISTS (SELECT 1 FROM links WHERE id = ?1) AND NOT EXISTS (SELECT 1 FROM leases WHERE upload_id = ?1)`, id)
}

// Lease is what a recipient shows for a link's chunks.
type Lease struct {
	UploadID  string
	TokenHash []byte
}

// RenewLease is ErrNotFound unless the lease holds. One that is overdue holds until it is reaped.
func (s *Store) RenewLease(ctx context.Context, lease Lease, now time.Time) error {
	var created, expires time.Time
	err := s.queryRow(ctx, `SELECT created_at, expires_at FROM leases JOIN uploads ON id = upload_id WHERE leases.token_hash = ? AND id = ? AND state = 'linked'`,
		lease.TokenHash, lease.UploadID).scan(instant{&created}, instant{&expires})
	renewed := min(now.Add(idleLifetime).UnixMilli(), created.Add(maxLeaseLifetime).UnixMilli())
	if err != nil || renewed < expires.Add(renewEvery).UnixMilli() {
		return err
	}
	// A full disk must not stop the download that will free it.
	_ = s.writer.do(ctx, func(c *writeConn) error {
		return c.exec(`UPDATE leases SET expires_at = ? WHERE token_hash = ?`, renewed, lease.TokenHash)
	})
	return nil
}

// Chunk reads one. The caller must have checked the lease.
func (s *Store) Chunk(ctx context.Context, lease Lease, number int64, buffer []byte) (data []byte, err error) {
	data = buffer
	err = s.queryRow(ctx, `SELECT data FROM chunks WHERE upload_id = ? AND number = ?`, lease.UploadID, number).scan(reused{&data})
	return data, err
}

// EndLease gives a lease up. With the last, and no view left, the files are erased.
func (s *Store) EndLease(ctx context.Context, lease Lease) error {
	return s.writer.do(ctx, func(c *writeConn) error {
		return cmp.Or(c.changeOne(`DELETE FROM leases WHERE token_hash = ? AND upload_id = ?`, lease.TokenHash, lease.UploadID), releaseUpload(c, lease.UploadID))
	})
}

// ReapTransfers ends the uploads and leases that have been idle too long.
func (s *Store) ReapTransfers(ctx context.Context, now time.Time) error {
	_, err := s.inBatches(ctx, 1, func(c *writeConn) (int64, error) {
		var id string
		err := c.queryRow(`DELETE FROM leases WHERE rowid = (SELECT rowid FROM leases WHERE expires_at <= ? LIMIT 1) RETURNING upload_id`, now.UnixMilli()).scan(&id)
		if errors.Is(err, ErrNotFound) {
			return 0, c.exec(`UPDATE uploads SET state = 'doomed', owner = '' WHERE state = 'open' AND touched_at <= ?`, now.Add(-idleLifetime).UnixMilli())
		}
		return 1, cmp.Or(err, releaseUpload(c, id))
	})
	return err
}

// EraseFiles deletes the doomed uploads a chunk at a time, so that claims get their turn.
func (s *Store) EraseFiles(ctx context.Context) error {
	for {
		var id string
		// The newest lie nearest the end of the file, where deleting needs to move nothing.
		if err := s.queryRow(ctx, `SELECT id FROM uploads WHERE state = 'doomed' ORDER BY touched_at DESC LIMIT 1`).scan(&id); err != nil {
			return unlessNotFound(err)
		}
		for deleted := int64(1); deleted > 0; {
			err := s.writer.doAlone(ctx, func(c *writeConn) (err error) {
				deleted, err = c.change(`DELETE FROM chunks WHERE upload_id = ?1 AND number = (SELECT max(number) FROM chunks WHERE upload_id = ?1)`, id)
				if err == nil && deleted == 0 {
					err = c.exec(`DELETE FROM uploads WHERE id = ?`, id)
				}
				// Now, while the list of free pages is short: SQLite searches it for each page that it drops.
				return cmp.Or(err, c.exec(`PRAGMA incremental_vacuum(512)`))
			})
			if err != nil {
				return err
			}
		}
	}
}

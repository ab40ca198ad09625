package store

import (
	"context"
	"time"
)

// reapBatch is small, so that claims get their turn during a long reap.
const reapBatch = 100

// ReapLinks deletes the links that have expired by now, and counts them.
func (s *Store) ReapLinks(ctx context.Context, now time.Time) (int64, error) {
	for total := int64(0); ; {
		var deleted int64
		err := s.writer.do(ctx, func(c *writeConn) (err error) {
			deleted, err = deleteExpiredLinks(c, now)
			return err
		})
		if err != nil {
			return total, err
		}
		if total += deleted; deleted < reapBatch {
			return total, nil
		}
	}
}

func deleteExpiredLinks(c *writeConn, now time.Time) (int64, error) {
	return c.change(`DELETE FROM links WHERE rowid IN (SELECT rowid FROM links WHERE expires_at <= ? LIMIT ?)`,
		now.UnixMilli(), reapBatch)
}

package store

import (
	"context"
	"time"
)

const (
	// Free pages up to this many stay for reuse.
	spareFreePages = 2048
	// What a page costs to give back ranges from microseconds to a search of the whole free list, so a turn is bounded in time.
	shrinkTurn = 3 * time.Millisecond
	// After a mass expiry it takes minutes, during which more links expire.
	shrinkSpell = 2 * time.Second
)

// Shrink gives free pages back to the system, in turns between which claims go on. It may leave some for the next call.
func (s *Store) Shrink(ctx context.Context) error {
	for started := time.Now(); time.Since(started) < shrinkSpell; {
		var free int
		if err := s.queryRow(ctx, `PRAGMA freelist_count`).scan(&free); err != nil || free <= spareFreePages {
			return err
		}
		err := s.writer.doAlone(ctx, func(c *writeConn) (err error) {
			for turn := time.Now(); err == nil && time.Since(turn) < shrinkTurn; {
				err = c.exec(`PRAGMA incremental_vacuum(4)`)
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

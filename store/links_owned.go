package store

import (
	"context"
	"time"
)

// Scope is the live links that a caller may manage: all of an account's, or
// only those that one of its API keys made.
type Scope struct {
	AccountID, APIKey string
	At                time.Time
}

const inScope = `account_id = ?1 AND (?2 = '' OR api_key = ?2) AND expires_at > ?3`

func (s Scope) args(more ...any) []any {
	return append([]any{s.AccountID, s.APIKey, s.At.UnixMilli()}, more...)
}

// OwnLink is what an owner may know of a link.
type OwnLink struct {
	ID                   string
	CreatedAt, ExpiresAt time.Time
	EnvelopeBytes        int64
	Locked               bool
	Note                 []byte
}

// Listing picks one page of a scope.
type Listing struct {
	ByExpiry, Ascending bool
	Limit, Offset       int
}

const selectOwnLinks = `SELECT id, created_at, expires_at, length(envelope), locked, note FROM links WHERE ` + inScope

func scanOwnLink(r row) (l OwnLink, err error) {
	err = r.scan(&l.ID, instant{&l.CreatedAt}, instant{&l.ExpiresAt}, &l.EnvelopeBytes, &l.Locked, &l.Note)
	return l, err
}

// OwnLinks returns a page of links.
func (s *Store) OwnLinks(ctx context.Context, scope Scope, page Listing) ([]OwnLink, error) {
	column, direction := "created_at", " DESC"
	if page.ByExpiry {
		column = "expires_at"
	}
	if page.Ascending {
		direction = ""
	}
	return queryAll(ctx, s, scanOwnLink, selectOwnLinks+` ORDER BY `+column+direction+`, rowid`+direction+` LIMIT ?4 OFFSET ?5`,
		scope.args(page.Limit, page.Offset)...)
}

// OwnLink returns one link.
func (s *Store) OwnLink(ctx context.Context, scope Scope, id string) (OwnLink, error) {
	return scanOwnLink(s.queryRow(ctx, selectOwnLinks+` AND id = ?4`, scope.args(id)...))
}

// SummarizeLinks counts a scope's links, and returns bytes that change when they or their notes do.
func (s *Store) SummarizeLinks(ctx context.Context, scope Scope) (count int, summary []byte, err error) {
	// A note ends in its random salt.
	err = s.queryRow(ctx, `SELECT count(*), group_concat(id || hex(substr(note, -16))) FROM links WHERE `+inScope, scope.args()...).scan(&count, &summary)
	return count, summary, err
}

// BurnLink deletes a link unopened.
func (s *Store) BurnLink(ctx context.Context, scope Scope, id string) error {
	return s.changeOne(ctx, `DELETE FROM links WHERE `+inScope+` AND id = ?4`, scope.args(id)...)
}

// SetNote replaces a link's note, if it fits the quota.
func (s *Store) SetNote(ctx context.Context, scope Scope, id string, note []byte, quota Quota) error {
	return s.writer.do(ctx, func(c *writeConn) error {
		var owner string
		var growth int64
		err := c.queryRow(`SELECT owner, ?5 - coalesce(length(note), 0) FROM links WHERE `+inScope+` AND id = ?4`, scope.args(id, len(note))...).
			scan(&owner, &growth)
		if err != nil {
			return err
		}
		if refusal, err := checkQuota(c, owner, 0, growth, quota); err != nil {
			return err
		} else if refusal != nil && growth > 0 {
			return refusal
		}
		return c.exec(`UPDATE links SET note = ?, size = size + ? WHERE id = ?`, note, growth, id)
	})
}

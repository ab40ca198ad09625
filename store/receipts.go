package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"secrt/app/wire"
)

const (
	receiptLifetime = 30 * day
	// Each change is an audit entry, and a receipt needs no account.
	maxChanges = 50
	// Beyond these, the oldest receipts of ended links go early, so that they cannot fill the disk.
	maxEndedPerAccount, maxEndedAnonymous = 1000, 100_000
)

// Errors of changing a link.
var (
	ErrViewsSpent   = errors.New("the link has been opened that often already")
	ErrChangedOften = errors.New("the link has been changed too often")
	ErrLivesLong    = errors.New("the link would live too long")
)

// Scope is the links that a caller may manage: all of an account's, only those
// that one of its API keys made, or the one that a manage token is for.
type Scope struct {
	AccountID, APIKey string
	ManageHash        []byte
	// States narrows it down. It is the links that still wait, if empty.
	States []wire.State
	At     time.Time
}

const (
	// A link has expired before it is reaped.
	receiptState = `iif(ended_at IS NULL AND expires_at <= ?3, 'expired', state)`
	inStates     = ` AND instr(?4, ` + receiptState + `)`
	inAccount    = `account_id = ?1 AND (?2 = '' OR api_key = ?2)`

	selectReceipts = `SELECT id, kind, ` + receiptState + `, locked, size, max_views, views,
		created_at, expires_at, answered_at, opened_at, last_opened_at, ended_at, request_key, note FROM receipts WHERE `
)

func (s Scope) args(more ...any) []any {
	if s.States == nil {
		s.States = []wire.State{wire.StateWaiting, wire.StateAnswered}
	}
	return append([]any{s.AccountID, s.APIKey, s.At.UnixMilli(), fmt.Sprint(s.States)}, more...)
}

// Receipt is what a sender may know of a link.
type Receipt struct {
	ID                                                                string
	Kind                                                              wire.Kind
	State                                                             wire.State
	Locked                                                            bool
	EnvelopeBytes                                                     int64
	MaxViews, Views                                                   int
	CreatedAt, ExpiresAt, AnsweredAt, OpenedAt, LastOpenedAt, EndedAt time.Time
	RequestKey, Note                                                  []byte
}

func scanReceipt(r row) (l Receipt, err error) {
	err = r.scan(&l.ID, &l.Kind, &l.State, &l.Locked, &l.EnvelopeBytes, &l.MaxViews, &l.Views, instant{&l.CreatedAt}, instant{&l.ExpiresAt},
		instant{&l.AnsweredAt}, instant{&l.OpenedAt}, instant{&l.LastOpenedAt}, instant{&l.EndedAt}, &l.RequestKey, &l.Note)
	if l.State == wire.StateExpired {
		l.EndedAt = l.ExpiresAt
	}
	return l, err
}

func insertReceipt(c *writeConn, l Link) error {
	return c.exec(`INSERT INTO receipts (id, kind, state, manage_hash, account_id, api_key, locked, size, max_views, created_at, expires_at, notify)
		VALUES (?, ?, 'waiting', ?, nullif(?, ''), nullif(?, ''), ?, ?, ?, ?, ?, ?)`,
		l.ID, string(l.Kind), l.ManageHash, l.AccountID, l.APIKey, l.Locked, int64(len(l.Envelope))+l.Upload.Size, l.ViewsLeft, l.CreatedAt.UnixMilli(), l.ExpiresAt.UnixMilli(), l.Notify)
}

// Listing picks one page of a scope.
type Listing struct {
	ByExpiry, Ascending bool
	Limit, Offset       int
}

// Receipts returns a page of an account's.
func (s *Store) Receipts(ctx context.Context, scope Scope, page Listing) ([]Receipt, error) {
	column, direction := "created_at", " DESC"
	if page.ByExpiry {
		column = "expires_at"
	}
	if page.Ascending {
		direction = ""
	}
	return queryAll(ctx, s, scanReceipt, selectReceipts+inAccount+inStates+` ORDER BY `+column+direction+`, rowid`+direction+` LIMIT ?5 OFFSET ?6`,
		scope.args(page.Limit, page.Offset)...)
}

// SummarizeReceipts counts an account's, and returns bytes that change when any of them does.
func (s *Store) SummarizeReceipts(ctx context.Context, scope Scope) (count int, summary []byte, err error) {
	// A note ends in its random salt.
	err = s.queryRow(ctx, `SELECT count(*), group_concat(concat_ws(' ', id, `+receiptState+`, views, max_views, expires_at, length(request_key), hex(substr(note, -16))))
		FROM receipts WHERE `+inAccount+inStates, scope.args()...).scan(&count, &summary)
	return count, summary, err
}

func (s Scope) find(queryRow rowReader, id string) (Receipt, error) {
	return scanReceipt(queryRow(selectReceipts+`id = ?5 AND (manage_hash = ?6 OR `+inAccount+`)`+inStates, s.args(id, s.ManageHash)...))
}

// Receipt returns one.
func (s *Store) Receipt(ctx context.Context, scope Scope, id string) (Receipt, error) {
	return scope.find(s.reader(ctx), id)
}

// manage checks the scope in the transaction of a change to a link that still waits.
func (s *Store) manage(ctx context.Context, scope Scope, id string, change func(*writeConn, Receipt) error) error {
	scope.States = nil
	return s.writer.do(ctx, func(c *writeConn) error {
		receipt, err := scope.find(c.queryRow, id)
		if err != nil {
			return err
		}
		return change(c, receipt)
	})
}

// BurnLink deletes a link.
func (s *Store) BurnLink(ctx context.Context, scope Scope, id string) error {
	return s.manage(ctx, scope, id, func(c *writeConn, _ Receipt) error { return burnLinks(c, scope.At, `id = ?`, id) })
}

// LinkChange leaves what is zero as it is.
type LinkChange struct {
	ExpiresAt time.Time
	// MaxLifetime counts from the link's making, or a request's answer.
	MaxLifetime time.Duration
	// MaxViews includes the views that are spent.
	MaxViews int
}

// ChangeLink gives a link another expiry or number of views.
func (s *Store) ChangeLink(ctx context.Context, scope Scope, id string, change LinkChange) (changed Receipt, err error) {
	err = s.manage(ctx, scope, id, func(c *writeConn, r Receipt) error {
		switch {
		case change.MaxViews > 1 && r.Kind == wire.KindRequest:
			return ErrWrongKind
		case change.MaxViews != 0 && change.MaxViews <= r.Views:
			return ErrViewsSpent
		case change.ExpiresAt.After(cmp.Or(r.AnsweredAt, r.CreatedAt).Add(change.MaxLifetime)):
			return ErrLivesLong
		}
		r.ExpiresAt, r.MaxViews = cmp.Or(change.ExpiresAt, r.ExpiresAt), cmp.Or(change.MaxViews, r.MaxViews)
		changed = r
		link, err := scanLink(c.queryRow(selectLinks+`id = ?`, id))
		if err != nil {
			return err
		}
		err = c.changeOne(`UPDATE receipts SET expires_at = ?, max_views = ?, changes = changes + 1 WHERE id = ? AND changes < ?`, r.ExpiresAt.UnixMilli(), r.MaxViews, id, maxChanges)
		if errors.Is(err, ErrNotFound) {
			return ErrChangedOften
		}
		return cmp.Or(err,
			c.exec(`UPDATE links SET expires_at = ?, views_left = ? WHERE id = ?`, r.ExpiresAt.UnixMilli(), r.MaxViews-r.Views, id),
			c.record(event(ShareUpdated, link.target(), "expires_at", r.ExpiresAt, "max_views", r.MaxViews)))
	})
	return changed, err
}

// SetNote replaces a waiting link's note, if it fits the quota.
func (s *Store) SetNote(ctx context.Context, scope Scope, id string, note []byte, quota Quota) error {
	return s.manage(ctx, scope, id, func(c *writeConn, r Receipt) error {
		if err := resizeLink(c, id, int64(len(note)-len(r.Note)), quota); err != nil {
			return err
		}
		return c.exec(`UPDATE receipts SET note = ? WHERE id = ?`, note, id)
	})
}

// SetRequestKey keeps the key to a request's answer, which the asker has encrypted.
func (s *Store) SetRequestKey(ctx context.Context, scope Scope, id string, key []byte) error {
	return s.manage(ctx, scope, id, func(c *writeConn, r Receipt) error {
		if r.Kind != wire.KindRequest {
			return ErrWrongKind
		}
		return c.exec(`UPDATE receipts SET request_key = ? WHERE id = ?`, key, id)
	})
}

func (s *Store) reapReceipts(ctx context.Context, now time.Time) error {
	// Only where a link has just ended can there be too many.
	accounts, err := queryAll(ctx, s, func(r row) (id *string, err error) {
		err = r.scan(&id)
		return id, err
	}, `SELECT DISTINCT account_id FROM receipts INDEXED BY receipts_by_end WHERE ended_at > ?`, now.Add(-time.Minute).UnixMilli())
	for _, account := range accounts {
		most := maxEndedPerAccount
		if account == nil {
			most = maxEndedAnonymous
		}
		var newestSurplus int64
		over := s.queryRow(ctx, `SELECT ended_at FROM receipts WHERE account_id IS ? AND ended_at IS NOT NULL ORDER BY ended_at DESC LIMIT 1 OFFSET ?`,
			account, most).scan(&newestSurplus)
		if over == nil {
			over = s.reap(ctx, "receipts", `account_id IS ? AND ended_at <= ?`, account, newestSurplus)
		}
		err = errors.Join(err, unlessNotFound(over))
	}
	return errors.Join(err, s.reap(ctx, "receipts", `ended_at <= ?`, now.Add(-receiptLifetime).UnixMilli()))
}

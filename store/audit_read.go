package store

import (
	"context"
	"math"
	"slices"
	"time"
)

const entryColumns = `SELECT audit.id, at, action, actor_id, credential, resource_type, resource_id, audit.vault_id, details,
	address, user_agent, request_id, previous_hash, hash`

func (e *Entry) columns() []any {
	return []any{&e.ID, instant{&e.At}, (*string)(&e.Action), &e.ActorID, &e.Credential, &e.Target.Type, &e.Target.ID, &e.Target.VaultID, &e.Details,
		&e.Address, &e.UserAgent, &e.RequestID, &e.PreviousHash, &e.Hash}
}

func (s *Store) entriesFrom(ctx context.Context, first int64, limit int) ([]Entry, error) {
	return queryAll(ctx, s, func(r row) (e Entry, err error) {
		err = r.scan(e.columns()...)
		return e, err
	}, entryColumns+` FROM audit WHERE id >= ? ORDER BY id LIMIT ?`, first, limit)
}

// Trail picks entries. What is zero does not narrow it.
type Trail struct {
	Action Action
	// AccountID matches who acted, or the account acted on.
	AccountID, ResourceID string
	Since, Until          time.Time

	where string
	args  []any
}

// LinkTrail narrows a trail to a link that the scope has a receipt for.
func (s *Store) LinkTrail(ctx context.Context, trail Trail, scope Scope, id string) (Trail, error) {
	_, err := s.Receipt(ctx, scope, id)
	trail.ResourceID, trail.where = id, ` AND resource_type = 'link'`
	return trail, err
}

// ownAndLinks adds what became of the links that were made from items.
const ownAndLinks = `SELECT id FROM own UNION ALL SELECT id FROM audit WHERE resource_type = 'link' AND action <> 'SECRET_SHARED'
	AND resource_id IN (SELECT details ->> 'link' FROM own WHERE action = 'SECRET_SHARED')`

// VaultTrail narrows a trail to a vault, for its admins. With a ref, it is that
// item's entries, and the readings of the whole vault since its first.
func (s *Store) VaultTrail(ctx context.Context, trail Trail, visit Visit, ref []byte) (Trail, error) {
	vault, err := s.Vault(ctx, visit, Admin)
	if trail.where, trail.args = ` AND audit.id IN (WITH own AS (SELECT id, action, details FROM audit WHERE vault_id <> '' AND vault_id = ?) `+ownAndLinks+`)`,
		[]any{vault.ID}; err != nil || ref == nil {
		return trail, err
	}
	var item string
	err = s.queryRow(ctx, `SELECT id FROM items WHERE vault_id = ? AND ref = ?`, vault.ID, ref).scan(&item)
	trail.where, trail.args = ` AND audit.id IN (WITH own AS (SELECT id, action, details FROM audit WHERE resource_id = ? AND resource_type = 'item') `+ownAndLinks+`
		UNION ALL SELECT id FROM audit WHERE resource_id = ? AND action = 'SECRET_VIEWED' AND id > coalesce((SELECT min(id) FROM own), 0))`, []any{item, vault.ID}
	return trail, err
}

// Entries returns up to limit entries that lie past one, going back in time unless forward. 0 starts at the end.
func (s *Store) Entries(ctx context.Context, trail Trail, past int64, forward bool, limit int) ([]Entry, error) {
	where, args := trail.where, trail.args
	narrow := func(given bool, condition string, values ...any) {
		if given {
			where, args = where+` AND `+condition, append(slices.Clip(args), values...)
		}
	}
	narrow(trail.Action != "", `action = ?`, string(trail.Action))
	narrow(trail.AccountID != "", `? IN (actor_id, resource_id)`, trail.AccountID)
	narrow(trail.ResourceID != "", `resource_id = ?`, trail.ResourceID)
	narrow(!trail.Since.IsZero(), `at >= ?`, trail.Since.UnixMilli())
	narrow(!trail.Until.IsZero(), `at < ?`, trail.Until.UnixMilli())
	order := `audit.id > ? ORDER BY audit.id`
	if !forward {
		if order = `audit.id < ? ORDER BY audit.id DESC`; past == 0 {
			past = math.MaxInt64
		}
	}
	narrow(true, order+` LIMIT ?`, past, limit)
	return queryAll(ctx, s, func(r row) (e Entry, err error) {
		err = r.scan(append(e.columns(), &e.ActorName, &e.ItemRef)...)
		return e, err
	}, entryColumns+`, coalesce((SELECT name FROM accounts WHERE id = actor_id),
			(SELECT label FROM vault_machines WHERE credential LIKE 'machine:%' AND id = substr(credential, 9)), ''),
		(SELECT ref FROM items WHERE resource_type = 'item' AND items.id = CAST(resource_id AS INTEGER)) FROM audit WHERE true`+where, args...)
}

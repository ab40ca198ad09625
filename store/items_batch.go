package store

import (
	"cmp"
	"context"
	"errors"
)

// ErrIncomplete means that a batch does not hold what its commit says, or has lapsed.
var ErrIncomplete = errors.New("the batch is incomplete")

// Staged is an item that waits in a batch. Its Version is the one that it replaces.
type Staged struct {
	Item
	// OldRef is for a rotation.
	OldRef []byte
}

func (visit Visit) holder() string { return cmp.Or(visit.MachineID, visit.AccountID) }

// Stage adds to a batch, and drops the caller's earlier batch for that vault. It changes nothing that is read.
func (s *Store) Stage(ctx context.Context, visit Visit, batch string, items []Staged, quota VaultQuota) error {
	return s.inVault(ctx, visit.forMuch(), Modify, func(c *writeConn, v Vault) error {
		if err := c.deleteAll("staged_items", `holder = ? AND batch <> ? AND +vault_id = ?`, visit.holder(), batch, v.ID); err != nil {
			return err
		}
		for _, i := range items {
			if err := c.exec(`INSERT INTO staged_items VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
				v.ID, visit.holder(), batch, visit.At.UnixMilli(), i.Ref, i.Version, i.OldRef, i.size(), i.Summary, i.Nonce, i.Ciphertext); err != nil {
				return err
			}
		}
		// All who write to an owner's vaults share one allowance, but cannot crowd the owner out. A vault
		// that is over a lowered limit must still be able to rotate.
		var over bool
		err := c.queryRow(`SELECT ?2 > 0 AND coalesce(sum(size), 0) > max(?2, (SELECT bytes FROM vaults WHERE id = ?3)) FROM staged_items
			WHERE vault_id IN (SELECT id FROM vaults WHERE owner_id = ?4) AND (holder = ?4) = (?1 = ?4)`,
			visit.holder(), quota.AccountBytes, v.ID, v.OwnerID).scan(&over)
		if over {
			return ErrAccountFull
		}
		return err
	})
}

// drain hands over a batch's items one at a time, so that none is held in memory with the others, and counts them.
func drain(c *writeConn, visit Visit, v Vault, batch string, apply func(Staged) error) (count int64, err error) {
	for ; ; count++ {
		var i Staged
		err := c.queryRow(`DELETE FROM staged_items WHERE id = (SELECT id FROM staged_items WHERE holder = ? AND batch = ? AND +vault_id = ? LIMIT 1)
			RETURNING ref, version, old_ref, summary, nonce, ciphertext`, visit.holder(), batch, v.ID).
			scan(&i.Ref, &i.Version, &i.OldRef, &i.Summary, &i.Nonce, &i.Ciphertext)
		if errors.Is(err, ErrNotFound) {
			return count, nil
		}
		if err == nil {
			err = apply(i)
		}
		if err != nil {
			return count, err
		}
	}
}

// Commit stores all count items of a batch, or none.
func (s *Store) Commit(ctx context.Context, visit Visit, batch string, count int64, quota VaultQuota) error {
	return s.changeVault(ctx, visit.forMuch(), Modify, func(c *writeConn, v Vault) error {
		return quota.enforce(c, v, func() error {
			stored, err := drain(c, visit, v, batch, func(i Staged) error {
				if i.OldRef != nil {
					return ErrIncomplete // It is part of a rotation.
				}
				_, err := addVersion(c, v, i.Item, visit.At)
				return err
			})
			if err == nil && stored != count {
				return ErrIncomplete
			}
			return err
		})
	})
}

// Rotation is a vault under its next key. The items are in the batch.
type Rotation struct {
	Batch    string
	Revision int64
	Name     []byte
	Members  []Member
	Machines []Machine
}

// Rotate replaces everything that the old key opens, or nothing. Members and machines that it leaves out are removed.
func (s *Store) Rotate(ctx context.Context, visit Visit, r Rotation) error {
	return s.changeVault(ctx, visit.forMuch(), Owner, func(c *writeConn, v Vault) error {
		if v.Revision != r.Revision {
			return ErrStale
		}
		if err := rotateItems(c, visit, v, r.Batch); err != nil {
			return err
		}
		if err := rotateAccess(c, v, r); err != nil {
			return err
		}
		return errors.Join(c.exec(`DELETE FROM staged_items WHERE vault_id = ?`, v.ID),
			c.exec(`UPDATE vaults SET name = ?, key_version = key_version + 1 WHERE id = ?`, r.Name, v.ID),
			c.record(event(VaultRotated, v.target(), "key_version", v.KeyVersion+1, "members", len(r.Members), "machines", len(r.Machines))))
	})
}

func rotateItems(c *writeConn, visit Visit, v Vault, batch string) error {
	type version struct{ item, number int64 }
	newRefs, done := map[int64][]byte{}, map[version]bool{}
	_, err := drain(c, visit, v, batch, func(i Staged) error {
		var id int64
		err := c.queryRow(`UPDATE item_versions SET size = ?, summary = ?, nonce = ?, ciphertext = ?
			WHERE version = ? AND item_id = (SELECT id FROM items WHERE vault_id = ? AND ref = ?) AND length(ciphertext) >= ? RETURNING item_id`,
			i.size(), i.Summary, i.Nonce, i.Ciphertext, i.Version, v.ID, i.OldRef, len(i.Ciphertext)).scan(&id)
		if errors.Is(err, ErrNotFound) {
			return nil // A tombstone was reaped meanwhile. Or it would grow, past the limits, and the count below refuses.
		}
		newRefs[id], done[version{id, i.Version}] = i.Ref, true
		return err
	})
	var held int
	if err := errors.Join(err, c.queryRow(`SELECT count(*) FROM items JOIN item_versions ON item_id = id WHERE items.vault_id = ?`, v.ID).scan(&held)); err != nil {
		return err
	}
	if held != len(done) {
		return ErrIncomplete
	}
	for id, ref := range newRefs {
		if err := c.exec(`UPDATE items SET ref = ? WHERE id = ?`, ref, id); err != nil {
			return err
		}
	}
	return nil
}

// rotateAccess blanks every copy of the old key, fills in the new ones, and removes those left blank.
func rotateAccess(c *writeConn, v Vault, r Rotation) error {
	err := errors.Join(c.exec(`UPDATE vault_members SET wrapped_key = x'' WHERE vault_id = ?`, v.ID),
		c.exec(`UPDATE vault_machines SET wrapped_key = x'' WHERE vault_id = ?`, v.ID))
	hasOwner := false
	for _, m := range r.Members {
		hasOwner = hasOwner || m.AccountID == v.OwnerID
		err = cmp.Or(err, c.exec(`UPDATE vault_members SET wrapped_key = ?, tag = ? WHERE vault_id = ? AND account_id = ?`, m.WrappedKey, m.Tag, v.ID, m.AccountID))
	}
	for _, m := range r.Machines {
		err = cmp.Or(err, c.exec(`UPDATE vault_machines SET wrapped_key = ? WHERE vault_id = ? AND id = ?`, m.WrappedKey, v.ID, m.ID))
	}
	if !hasOwner {
		return ErrIncomplete
	}
	return errors.Join(err, c.exec(`DELETE FROM vault_members WHERE vault_id = ? AND wrapped_key = x''`, v.ID),
		c.exec(`DELETE FROM vault_machines WHERE vault_id = ? AND wrapped_key = x''`, v.ID))
}

package store

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"time"
)

const (
	keptVersions = 10
	// versionOverhead keeps empty items from being free.
	versionOverhead = 256

	// AnyVersion makes a write unconditional.
	AnyVersion = -1
)

// Errors of items.
var (
	ErrStale       = errors.New("it has changed since it was read")
	ErrVaultFull   = errors.New("the vault has too many items")
	ErrAccountFull = errors.New("the owner's vaults take up too much room")
)

// Item is one version of a kept secret.
type Item struct {
	Ref, Summary, Nonce, Ciphertext []byte
	Version                         int64
	UpdatedAt, DeletedAt            time.Time

	id, restoredFrom int64
}

func (v Vault) itemTarget(id int64) Target {
	return Target{Type: "item", ID: strconv.FormatInt(id, 10), VaultID: v.ID}
}

func (i Item) size() int { return len(i.Summary) + len(i.Ciphertext) + versionOverhead }

// VaultQuota bounds what is kept. Zero means no limit.
type VaultQuota struct{ Items, AccountBytes int64 }

// enforce undoes a write that takes the vault over a limit. One that shrinks it always passes.
func (q VaultQuota) enforce(c *writeConn, v Vault, write func() error) error {
	measure := func() (items, bytes int64, err error) {
		err = c.queryRow(`SELECT (SELECT count(*) FROM items WHERE vault_id = ?1) - (SELECT count(*) FROM items INDEXED BY items_by_deletion
			WHERE deleted_at IS NOT NULL AND vault_id = ?1), sum(bytes) FROM vaults WHERE owner_id = ?2`, v.ID, v.OwnerID).scan(&items, &bytes)
		return items, bytes, err
	}
	itemsBefore, bytesBefore, err := measure()
	if err != nil {
		return err
	}
	if err := write(); err != nil {
		return err
	}
	switch items, bytes, err := measure(); {
	case err != nil:
		return err
	case q.Items > 0 && items > max(q.Items, itemsBefore):
		return ErrVaultFull
	case q.AccountBytes > 0 && bytes > max(q.AccountBytes, bytesBefore):
		return ErrAccountFull
	}
	return nil
}

// expectVersion is ErrStale unless the live item has that version. A missing or deleted one has 0.
func expectVersion(c *writeConn, v Vault, ref []byte, expected int64) (current int64, err error) {
	err = c.queryRow(`SELECT coalesce((SELECT version FROM items WHERE vault_id = ? AND ref = ? AND deleted_at IS NULL), 0)`, v.ID, ref).scan(&current)
	if err == nil && expected != AnyVersion && expected != current {
		return current, ErrStale
	}
	return current, err
}

// addVersion replaces item.Version, and returns the new one.
func addVersion(c *writeConn, v Vault, item Item, now time.Time) (version int64, err error) {
	previous, err := expectVersion(c, v, item.Ref, item.Version)
	if err != nil {
		return 0, err
	}
	var id int64
	err = c.queryRow(`INSERT INTO items (vault_id, ref, version) VALUES (?1, ?2, (SELECT erased_version + 1 FROM vaults WHERE id = ?1))
		ON CONFLICT DO UPDATE SET version = version + 1, deleted_at = NULL RETURNING id, version`, v.ID, item.Ref).scan(&id, &version)
	if err != nil {
		return 0, err
	}
	kept := int64(1)
	if v.KeepsHistory {
		kept = keptVersions
	}
	action := SecretUpdated
	if previous == 0 && item.restoredFrom == 0 {
		action = SecretCreated
	}
	return version, errors.Join(
		c.record(event(action, v.itemTarget(id), "version", version, "previous_version", previous, "restored_version", item.restoredFrom)),
		c.exec(`INSERT INTO item_versions VALUES (?, ?, ?, ?, ?, ?, ?, ?)`, id, version, v.ID, now.UnixMilli(), item.size(), item.Summary, item.Nonce, item.Ciphertext),
		c.exec(`DELETE FROM item_versions WHERE item_id = ? AND version <= ?`, id, version-kept))
}

// PutItem stores a new version in place of item.Version, and returns its number.
func (s *Store) PutItem(ctx context.Context, visit Visit, item Item, quota VaultQuota) (version int64, err error) {
	err = s.changeVault(ctx, visit, Modify, func(c *writeConn, v Vault) error {
		return quota.enforce(c, v, func() (err error) {
			version, err = addVersion(c, v, item, visit.At)
			return err
		})
	})
	return version, err
}

// RestoreItem stores a copy of an earlier version in place of the expected one.
func (s *Store) RestoreItem(ctx context.Context, visit Visit, ref []byte, earlier, expected int64, quota VaultQuota) (version int64, err error) {
	err = s.changeVault(ctx, visit, Modify, func(c *writeConn, v Vault) error {
		item := Item{Ref: ref, Version: expected, restoredFrom: earlier}
		err := c.queryRow(`SELECT summary, nonce, ciphertext FROM items JOIN item_versions AS v ON item_id = id
			WHERE items.vault_id = ? AND ref = ? AND v.version = ?`, v.ID, ref, earlier).scan(&item.Summary, &item.Nonce, &item.Ciphertext)
		if err != nil {
			return err
		}
		return quota.enforce(c, v, func() (err error) {
			version, err = addVersion(c, v, item, visit.At)
			return err
		})
	})
	return version, err
}

// DeleteItem leaves a tombstone, or with purge nothing. Either burns the item's links.
func (s *Store) DeleteItem(ctx context.Context, visit Visit, ref []byte, expected int64, purge bool) error {
	return s.changeVault(ctx, visit, Modify, func(c *writeConn, v Vault) error {
		var id int64
		if err := c.queryRow(`SELECT id FROM items WHERE vault_id = ? AND ref = ? AND (? OR deleted_at IS NULL)`, v.ID, ref, purge).scan(&id); err != nil {
			return err
		}
		if _, err := expectVersion(c, v, ref, expected); err != nil {
			return err
		}
		if err := cmp.Or(burnItemLinks(c, visit.At, `id = ?`, id), c.record(event(SecretDeleted, v.itemTarget(id), "purged", purge))); err != nil {
			return err
		}
		if purge {
			return c.exec(`DELETE FROM items WHERE id = ?`, id)
		}
		return c.exec(`UPDATE items SET deleted_at = ? WHERE id = ?`, visit.At.UnixMilli(), id)
	})
}

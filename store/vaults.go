package store

import (
	"context"
	"errors"
	"time"
)

// maxPerVault bounds an account's own vaults, and a vault's members and machines.
const maxPerVault = 100

// Errors of vaults.
var (
	ErrRole    = errors.New("the role does not allow that")
	ErrRotated = errors.New("the vault has another key by now")
	ErrTooMany = errors.New("there are too many already")
)

// Role is what a caller may do in a vault. Each includes those before it.
type Role int

// The roles. Owner is never stored: it follows from the vault.
const (
	View Role = iota + 1
	Modify
	Admin
	Owner
)

func (r Role) String() string { return [...]string{"", "view", "modify", "admin", "owner"}[r] }

// Visit is an account or a machine at a vault. Every method that takes one checks it.
type Visit struct {
	VaultID              string
	AccountID, MachineID string
	// KeyVersion is that of the key which the caller holds, or 0 if it does not say.
	KeyVersion int64
	At         time.Time

	large bool
}

// forMuch is for a write that can touch the whole vault.
func (visit Visit) forMuch() Visit {
	visit.large = true
	return visit
}

// Vault is a vault as one caller sees it.
type Vault struct {
	ID, OwnerID, OwnerName string
	Name, WrappedKey       []byte
	Role                   Role
	KeepsHistory           bool
	KeyVersion, Revision   int64
}

const (
	vaultColumns = `SELECT vaults.id, owner_id, owners.name, vaults.name, keeps_history, key_version, revision, wrapped_key, `
	vaultsJoined = ` JOIN vaults ON vaults.id = vault_id JOIN accounts AS owners ON owners.id = owner_id `

	accountsVaults = vaultColumns + `iif(owner_id = ?1, 4, role) FROM vault_members` + vaultsJoined +
		`WHERE account_id = ?1 AND ?2 IN ('', vault_id) ORDER BY owner_id <> ?1, vault_members.rowid`
	machinesVault = vaultColumns + `role FROM vault_machines` + vaultsJoined + `JOIN accounts AS makers ON makers.id = created_by
		WHERE vault_machines.id = ?1 AND ?2 IN ('', vault_id) AND coalesce(expires_at > ?3, 1) AND NOT owners.suspended AND NOT makers.suspended`
)

func scanVault(r row) (v Vault, err error) {
	err = r.scan(&v.ID, &v.OwnerID, &v.OwnerName, &v.Name, &v.KeepsHistory, &v.KeyVersion, &v.Revision, &v.WrappedKey, &v.Role)
	return v, err
}

func (v Vault) target() Target { return Target{Type: "vault", ID: v.ID, VaultID: v.ID} }

func (visit Visit) admit(ctx context.Context, queryRow rowReader, need Role) (vault Vault, err error) {
	if visit.MachineID != "" {
		vault, err = scanVault(queryRow(machinesVault, visit.MachineID, visit.VaultID, visit.At.UnixMilli()))
	} else {
		vault, err = scanVault(queryRow(accountsVaults, visit.AccountID, visit.VaultID))
	}
	switch {
	case errors.Is(err, ErrNotFound) && queryRow(`SELECT id FROM vaults WHERE id = ?`, visit.VaultID).scan(&vault.ID) == nil:
		Refuse(ctx, vault.target())
		return Vault{}, err
	case err != nil:
		return vault, err
	case vault.Role < need:
		Refuse(ctx, vault.target())
		return vault, ErrRole
	case visit.KeyVersion != 0 && visit.KeyVersion != vault.KeyVersion:
		return vault, ErrRotated
	}
	return vault, nil
}

// Vault returns the visited vault, or with no VaultID the caller's first.
func (s *Store) Vault(ctx context.Context, visit Visit, need Role) (Vault, error) {
	return visit.admit(ctx, s.reader(ctx), need)
}

// inVault checks the visit in the transaction of its write, so that neither a revocation nor a rotation can slip between.
func (s *Store) inVault(ctx context.Context, visit Visit, need Role, write func(*writeConn, Vault) error) error {
	do := s.writer.do
	if visit.large {
		do = s.writer.doAlone
	}
	return do(ctx, func(c *writeConn) error {
		vault, err := visit.admit(ctx, c.queryRow, need)
		if err != nil {
			return err
		}
		return write(c, vault)
	})
}

// changeVault is inVault for a write that readers can see.
func (s *Store) changeVault(ctx context.Context, visit Visit, need Role, write func(*writeConn, Vault) error) error {
	return s.inVault(ctx, visit, need, func(c *writeConn, vault Vault) error {
		if err := write(c, vault); err != nil {
			return err
		}
		return c.exec(`UPDATE vaults SET revision = revision + 1 WHERE id = ?`, vault.ID)
	})
}

// Vaults lists an account's own vaults, oldest first, and then those shared with it.
func (s *Store) Vaults(ctx context.Context, accountID string) ([]Vault, error) {
	return queryAll(ctx, s, scanVault, accountsVaults, accountID, "")
}

// CreateVault stores a vault's ID, OwnerID, Name and WrappedKey. It is ErrNotFound if the owner has no account key.
func (s *Store) CreateVault(ctx context.Context, vault Vault) error {
	return s.writer.do(ctx, func(c *writeConn) error { return insertVault(c, vault) })
}

func insertVault(c *writeConn, v Vault) error {
	if err := c.changeOne(`INSERT INTO vaults (id, owner_id, name) SELECT ?, account_id, ? FROM passphrases WHERE account_id = ?`, v.ID, v.Name, v.OwnerID); err != nil {
		return err
	}
	return errors.Join(c.exec(`INSERT INTO vault_members VALUES (?, ?, ?, ?, NULL)`, v.ID, v.OwnerID, Admin, v.WrappedKey),
		checkCount(c, `SELECT count(*) FROM vaults WHERE owner_id = ?`, v.OwnerID), c.record(event(VaultCreated, v.target())))
}

func checkCount(c *writeConn, query, id string) error {
	var count int
	if err := c.queryRow(query, id).scan(&count); err != nil || count <= maxPerVault {
		return err
	}
	return ErrTooMany
}

// ConfigureVault changes what is not nil. Giving up the history erases it.
func (s *Store) ConfigureVault(ctx context.Context, visit Visit, name []byte, keepsHistory *bool) error {
	return s.changeVault(ctx, visit.forMuch(), Admin, func(c *writeConn, v Vault) error {
		if name != nil {
			v.Name = name
		}
		if keepsHistory != nil {
			v.KeepsHistory = *keepsHistory
		}
		return errors.Join(c.exec(`UPDATE vaults SET name = ?, keeps_history = ? WHERE id = ?`, v.Name, v.KeepsHistory, v.ID),
			c.exec(`DELETE FROM item_versions WHERE NOT ?2 AND rowid IN (SELECT v.rowid FROM items JOIN item_versions AS v ON item_id = items.id
				WHERE items.vault_id = ?1 AND v.version < items.version)`, v.ID, v.KeepsHistory),
			c.record(event(VaultChanged, v.target(), "renamed", name != nil, "history_erased", keepsHistory != nil && !*keepsHistory)))
	})
}

// DeleteVault erases a vault with all that is in it.
func (s *Store) DeleteVault(ctx context.Context, visit Visit) error {
	return s.inVault(ctx, visit.forMuch(), Owner, func(c *writeConn, v Vault) error {
		return errors.Join(burnItemLinks(c, visit.At, `vault_id = ?`, v.ID), c.deleteAll("items", `vault_id = ?`, v.ID),
			c.exec(`DELETE FROM vaults WHERE id = ?`, v.ID), c.record(event(VaultDeleted, v.target())))
	})
}

// ReapVaults erases old tombstones, abandoned batches and expired machine credentials.
func (s *Store) ReapVaults(ctx context.Context, now, deletedBefore, stagedBefore time.Time) error {
	return errors.Join(s.reap(ctx, "items", `deleted_at <= ?`, deletedBefore.UnixMilli()),
		s.reap(ctx, "staged_items", `created_at <= ?`, stagedBefore.UnixMilli()), s.reap(ctx, "vault_machines", `expires_at <= ?`, now.UnixMilli()))
}

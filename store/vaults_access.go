package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"time"
)

// Member is an account with its place in a vault.
type Member struct {
	AccountID, Name            string
	PublicKey, WrappedKey, Tag []byte
	Role                       Role
}

// Person returns an active account's name and public key, if it has a key.
func (s *Store) Person(ctx context.Context, accountID string) (m Member, err error) {
	err = s.queryRow(ctx, `SELECT id, name, public_key FROM accounts JOIN passphrases ON account_id = id WHERE id = ? AND NOT suspended`, accountID).
		scan(&m.AccountID, &m.Name, &m.PublicKey)
	return m, err
}

// Members lists a vault's, the owner first.
func (s *Store) Members(ctx context.Context, visit Visit) ([]Member, error) {
	vault, err := s.Vault(ctx, visit, View)
	if err != nil {
		return nil, err
	}
	return queryAll(ctx, s, func(r row) (m Member, err error) {
		err = r.scan(&m.AccountID, &m.Name, &m.PublicKey, &m.Tag, &m.Role)
		return m, err
	}, `SELECT id, name, public_key, tag, role FROM vault_members JOIN accounts ON id = account_id JOIN passphrases USING (account_id)
		WHERE vault_id = ? ORDER BY vault_members.rowid`, vault.ID)
}

// Share adds a member, or changes only the role of one. Who stops being an admin loses the machines that they made.
func (s *Store) Share(ctx context.Context, visit Visit, m Member) error {
	return s.changeVault(ctx, visit, Admin, func(c *writeConn, v Vault) error {
		if m.AccountID == v.OwnerID {
			return ErrRole
		}
		return errors.Join(
			c.changeOne(`INSERT INTO vault_members SELECT ?, account_id, ?, ?, ? FROM passphrases WHERE account_id = ?
				ON CONFLICT DO UPDATE SET role = excluded.role`, v.ID, m.Role, m.WrappedKey, m.Tag, m.AccountID),
			c.exec(`DELETE FROM vault_machines WHERE vault_id = ? AND created_by = ? AND ?`, v.ID, m.AccountID, m.Role < Admin),
			checkCount(c, `SELECT count(*) FROM vault_members WHERE vault_id = ?`, v.ID),
			c.record(event(MemberSet, v.target(), "member", m.AccountID, "role", m.Role.String())))
	})
}

// Unshare removes a member. Anyone but the owner may remove themselves.
func (s *Store) Unshare(ctx context.Context, visit Visit, accountID string) error {
	need := Admin
	if accountID == visit.AccountID {
		need = View
	}
	return s.changeVault(ctx, visit, need, func(c *writeConn, v Vault) error {
		if accountID == v.OwnerID {
			return ErrRole
		}
		return cmp.Or(c.changeOne(`DELETE FROM vault_members WHERE vault_id = ? AND account_id = ?`, v.ID, accountID),
			c.record(event(MemberRemoved, v.target(), "member", accountID)))
	})
}

// Machine is a credential for one vault.
type Machine struct {
	ID, VaultID, Label              string
	Role                            Role
	Verifier, WrappedKey, OwnerCopy []byte
	MemoryKiB, Passes               uint32
	Lanes                           uint8
	// ExpiresAt is zero if it does not expire.
	CreatedAt, ExpiresAt time.Time
}

const selectMachines = `SELECT id, vault_id, label, role, verifier, wrapped_key, owner_copy, kdf_memory, kdf_passes, kdf_lanes, created_at, expires_at
	FROM vault_machines WHERE coalesce(expires_at > ?, 1) AND `

func scanMachine(r row) (m Machine, err error) {
	err = r.scan(&m.ID, &m.VaultID, &m.Label, &m.Role, &m.Verifier, &m.WrappedKey, &m.OwnerCopy,
		&m.MemoryKiB, &m.Passes, &m.Lanes, instant{&m.CreatedAt}, instant{&m.ExpiresAt})
	return m, err
}

// Machine finds a credential that has not expired.
func (s *Store) Machine(ctx context.Context, id string, now time.Time) (Machine, error) {
	return scanMachine(s.queryRow(ctx, selectMachines+`id = ?`, now.UnixMilli(), id))
}

// Machines lists a vault's credentials, oldest first.
func (s *Store) Machines(ctx context.Context, visit Visit) ([]Machine, error) {
	vault, err := s.Vault(ctx, visit, Admin)
	if err != nil {
		return nil, err
	}
	return queryAll(ctx, s, scanMachine, selectMachines+`vault_id = ? ORDER BY rowid`, visit.At.UnixMilli(), vault.ID)
}

// CreateMachine stores a credential for the visited vault.
func (s *Store) CreateMachine(ctx context.Context, visit Visit, m Machine) error {
	return s.changeVault(ctx, visit, Admin, func(c *writeConn, v Vault) error {
		return errors.Join(
			c.exec(`INSERT INTO vault_machines VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`, m.ID, v.ID, visit.AccountID, m.Label, m.Role,
				m.Verifier, m.MemoryKiB, m.Passes, m.Lanes, m.WrappedKey, m.OwnerCopy, m.CreatedAt.UnixMilli(),
				sql.NullInt64{Int64: m.ExpiresAt.UnixMilli(), Valid: !m.ExpiresAt.IsZero()}),
			checkCount(c, `SELECT count(*) FROM vault_machines WHERE vault_id = ?`, v.ID),
			c.record(event(MachineCreated, MachineTarget(m.ID, v.ID), "role", m.Role.String())))
	})
}

// RevokeMachine deletes one of the visited vault's credentials.
func (s *Store) RevokeMachine(ctx context.Context, visit Visit, id string) error {
	return s.changeVault(ctx, visit, Admin, func(c *writeConn, v Vault) error {
		return cmp.Or(c.changeOne(`DELETE FROM vault_machines WHERE id = ? AND vault_id = ?`, id, v.ID), c.record(event(MachineRevoked, MachineTarget(id, v.ID))))
	})
}

// SignInMachine returns the vault of a machine that has proved itself.
func (s *Store) SignInMachine(ctx context.Context, id string, now time.Time) (Vault, error) {
	vault, err := s.Vault(ctx, Visit{MachineID: id, At: now}, View)
	if err != nil {
		return Vault{}, err
	}
	OriginOf(ctx).Credential = Caller{Machine: id}.Credential()
	return vault, s.note(ctx, event(SignedIn, MachineTarget(id, vault.ID)))
}

// PasskeyKey is the account's private key under one passkey. Wrapped is nil until there is one.
type PasskeyKey struct{ CredentialID, Wrapped []byte }

// PasskeyKeys has an entry for each of an account's passkeys.
func (s *Store) PasskeyKeys(ctx context.Context, accountID string) ([]PasskeyKey, error) {
	return queryAll(ctx, s, func(r row) (k PasskeyKey, err error) {
		err = r.scan(&k.CredentialID, &k.Wrapped)
		return k, err
	}, `SELECT credential_id, wrapped_private_key FROM passkeys WHERE account_id = ?`, accountID)
}

// SetPasskeyKey stores one.
func (s *Store) SetPasskeyKey(ctx context.Context, accountID string, k PasskeyKey) error {
	return s.actOnOne(ctx, event(PasskeyChanged, AccountTarget(accountID), "unlocks_vaults", true),
		`UPDATE passkeys SET wrapped_private_key = ? WHERE account_id = ? AND credential_id = ?`, k.Wrapped, accountID, k.CredentialID)
}

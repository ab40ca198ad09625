package store

import (
	"cmp"
	"context"
	"errors"
	"time"
)

// ErrSuspended means that an operator has suspended the account.
var ErrSuspended = errors.New("the account is suspended")

// Account is a person's or a machine's identity.
type Account struct {
	ID, Name, Contact   string
	Operator, Suspended bool
	CreatedAt           time.Time
}

// NewAccount is an account with its first way in: a Passphrase or a Passkey.
type NewAccount struct {
	ID, Name  string
	CreatedAt time.Time
	// Invitation is the hash of the token to spend, or nil if none is needed.
	Invitation []byte
	Passphrase *Passphrase
	Passkey    *Passkey
	// Vault is its first, and needs a Passphrase.
	Vault *Vault
}

const accountColumns = `accounts.id, accounts.name, accounts.contact, accounts.operator, accounts.suspended, accounts.created_at`

func (a *Account) columns() []any {
	return []any{&a.ID, &a.Name, &a.Contact, &a.Operator, &a.Suspended, instant{&a.CreatedAt}}
}

// CreateAccount spends the invitation and makes the account, both or neither.
func (s *Store) CreateAccount(ctx context.Context, account NewAccount) error {
	return s.writer.do(ctx, func(c *writeConn) (err error) {
		var invitation Invitation
		if account.Invitation != nil {
			if invitation, err = spendInvitation(c, account.Invitation, account.CreatedAt); err != nil {
				return err
			}
		}
		err = c.exec(`INSERT INTO accounts (id, name, contact, operator, created_at) VALUES (?, ?, ?, ?, ?)`,
			account.ID, account.Name, invitation.Contact, invitation.Operator, account.CreatedAt.UnixMilli())
		c.origin.AccountID = account.ID
		if err := cmp.Or(err, c.record(event(AccountCreated, AccountTarget(account.ID), "operator", invitation.Operator, "invitation", invitation.ID))); err != nil {
			return err
		}
		if account.Passkey != nil {
			return insertPasskey(c, account.ID, account.Passkey)
		}
		if err := insertPassphrase(c, account.ID, *account.Passphrase); err != nil || account.Vault == nil {
			return err
		}
		return insertVault(c, *account.Vault)
	})
}

// Accounts lists every account, oldest first.
func (s *Store) Accounts(ctx context.Context) ([]Account, error) {
	return queryAll(ctx, s, func(r row) (a Account, err error) {
		err = r.scan(a.columns()...)
		return a, err
	}, `SELECT `+accountColumns+` FROM accounts ORDER BY rowid`)
}

// RenameAccount changes an account's display name.
func (s *Store) RenameAccount(ctx context.Context, id, name string) error {
	return s.actOnOne(ctx, event(AccountRenamed, AccountTarget(id)), `UPDATE accounts SET name = ? WHERE id = ?`, name, id)
}

// SetSuspended suspends or resumes an account. Suspending ends its sessions and
// invitations for good; its API keys only rest.
func (s *Store) SetSuspended(ctx context.Context, id string, suspended bool) error {
	action := AccountResumed
	if suspended {
		action = AccountSuspended
	}
	return s.act(ctx, event(action, AccountTarget(id)), func(c *writeConn) error {
		if err := c.changeOne(`UPDATE accounts SET suspended = ? WHERE id = ?`, suspended, id); err != nil || !suspended {
			return err
		}
		return errors.Join(c.exec(`DELETE FROM sessions WHERE account_id = ?`, id), c.exec(`DELETE FROM invitations WHERE invited_by = ?`, id))
	})
}

// DeleteAccount deletes an account with all that is its own, and counts the links and API keys that were live.
func (s *Store) DeleteAccount(ctx context.Context, id string, now time.Time) (links, keys int64, err error) {
	err = s.writer.doAlone(ctx, func(c *writeConn) error {
		err := c.queryRow(`SELECT (SELECT count(*) FROM links WHERE account_id = ?1 AND expires_at > ?2),
			(SELECT count(*) FROM api_keys WHERE account_id = ?1 AND revoked_at IS NULL)`, id, now.UnixMilli()).scan(&links, &keys)
		const ownItems = `vault_id IN (SELECT id FROM vaults WHERE owner_id = ?)`
		return cmp.Or(err, burnLinks(c, now, `account_id = ?`, id), burnItemLinks(c, now, ownItems, id), c.deleteAll("items", ownItems, id),
			c.exec(`UPDATE uploads SET state = 'doomed', owner = '' WHERE account_id = ?`, id), c.changeOne(`DELETE FROM accounts WHERE id = ?`, id), c.record(event(AccountDeleted, AccountTarget(id))))
	})
	return links, keys, err
}

// ReapAccounts deletes expired sessions and invitations, and the address hashes that no quota needs any more.
func (s *Store) ReapAccounts(ctx context.Context, now time.Time) error {
	return s.writer.do(ctx, func(c *writeConn) error {
		return errors.Join(
			c.exec(`DELETE FROM sessions WHERE expires_at <= ?`, now.UnixMilli()),
			c.exec(`DELETE FROM invitations WHERE expires_at <= ?`, now.UnixMilli()),
			c.exec(`UPDATE api_keys SET client = NULL WHERE client IS NOT NULL AND created_at <= ?`, now.Add(-day).UnixMilli()),
		)
	})
}

package store

import (
	"cmp"
	"context"
	"errors"
	"time"
)

const maxPasskeys = 50

// Errors of passkeys.
var (
	ErrLastWayIn       = errors.New("it is the account's last way in")
	ErrTooManyPasskeys = errors.New("the account has too many passkeys")
)

// Passkey is a WebAuthn credential.
type Passkey struct {
	ID                      int64
	AccountID               string
	CredentialID, PublicKey []byte
	SignCount               uint32
	// PRFSalt is nil until the passkey has shown that it can derive keys.
	PRFSalt   []byte
	Label     string
	CreatedAt time.Time
}

const selectPasskeys = `SELECT id, account_id, credential_id, public_key, sign_count, prf_salt, label, created_at FROM passkeys `

func scanPasskey(r row) (p Passkey, err error) {
	err = r.scan(&p.ID, &p.AccountID, &p.CredentialID, &p.PublicKey, &p.SignCount, &p.PRFSalt, &p.Label, instant{&p.CreatedAt})
	return p, err
}

func insertPasskey(c *writeConn, accountID string, p *Passkey) error {
	p.AccountID = accountID
	err := c.queryRow(`INSERT INTO passkeys (account_id, credential_id, public_key, sign_count, prf_salt, created_at)
		SELECT ?1, ?2, ?3, ?4, ?5, ?6 WHERE (SELECT count(*) FROM passkeys WHERE account_id = ?1) < ?7 RETURNING id`,
		accountID, p.CredentialID, p.PublicKey, p.SignCount, p.PRFSalt, p.CreatedAt.UnixMilli(), maxPasskeys).scan(&p.ID)
	if errors.Is(err, ErrNotFound) {
		return ErrTooManyPasskeys
	}
	return cmp.Or(err, c.record(event(PasskeyAdded, AccountTarget(accountID), "passkey", p.ID)))
}

// AddPasskey stores a passkey and sets its ID. A known credential is ErrExists.
func (s *Store) AddPasskey(ctx context.Context, accountID string, p *Passkey) error {
	return s.writer.do(ctx, func(c *writeConn) error { return insertPasskey(c, accountID, p) })
}

// Passkey finds one by its credential id.
func (s *Store) Passkey(ctx context.Context, credentialID []byte) (Passkey, error) {
	return scanPasskey(s.queryRow(ctx, selectPasskeys+`WHERE credential_id = ?`, credentialID))
}

// Passkeys lists an account's, oldest first.
func (s *Store) Passkeys(ctx context.Context, accountID string) ([]Passkey, error) {
	return queryAll(ctx, s, scanPasskey, selectPasskeys+`WHERE account_id = ? ORDER BY id`, accountID)
}

// LabelPasskey renames one of an account's passkeys.
func (s *Store) LabelPasskey(ctx context.Context, accountID string, id int64, label string) error {
	return s.actOnOne(ctx, event(PasskeyChanged, AccountTarget(accountID), "passkey", id),
		`UPDATE passkeys SET label = ? WHERE id = ? AND account_id = ?`, label, id, accountID)
}

// RevokePasskey deletes a passkey, its copy of the notes key, and the sessions
// that it began, but for the caller's own.
func (s *Store) RevokePasskey(ctx context.Context, accountID, sessionID string, id int64) error {
	return s.act(ctx, event(PasskeyRevoked, AccountTarget(accountID), "passkey", id), func(c *writeConn) error {
		if err := c.changeOne(`DELETE FROM passkeys WHERE id = ? AND account_id = ?`, id, accountID); err != nil {
			return err
		}
		err := c.queryRow(`SELECT 1 FROM passkeys WHERE account_id = ?1 UNION ALL SELECT 1 FROM passphrases WHERE account_id = ?1`, accountID).scan(new(int))
		if errors.Is(err, ErrNotFound) {
			return ErrLastWayIn
		}
		return errors.Join(err,
			c.exec(`DELETE FROM notes_keys WHERE account_id = ? AND passkey_id = ?`, accountID, id),
			c.exec(`DELETE FROM sessions WHERE account_id = ? AND passkey_id = ? AND id <> ?`, accountID, id, sessionID))
	})
}

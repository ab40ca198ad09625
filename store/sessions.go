package store

import (
	"cmp"
	"context"
	"time"
)

// Beyond this many, a new session ends the account's oldest.
const maxSessions = 100

// Session is one sign-in.
type Session struct {
	ID        string
	TokenHash []byte
	// PasskeyID is zero after a passphrase sign-in.
	PasskeyID            int64
	Browser              bool
	CreatedAt, ExpiresAt time.Time
}

// Caller is whoever made a request: an account, by a Session or by an API key,
// or a Machine, which has no account. The zero value is nobody.
type Caller struct {
	Account Account
	Session Session
	APIKey  string
	Machine string
}

// Credential names what the caller has shown, as the audit trail does.
func (c Caller) Credential() string {
	switch {
	case c.Machine != "":
		return "machine:" + c.Machine
	case c.APIKey != "":
		return "api_key:" + c.APIKey
	case c.Session.ID != "":
		return "session:" + c.Session.ID
	}
	return ""
}

const sessionColumns = `sessions.id, token_hash, coalesce(passkey_id, 0), browser, sessions.created_at, expires_at`

func (s *Session) columns() []any {
	return []any{&s.ID, &s.TokenHash, &s.PasskeyID, &s.Browser, instant{&s.CreatedAt}, instant{&s.ExpiresAt}}
}

// SignInWithPassphrase starts a session, unless the passphrase has changed since it was checked against verifier.
func (s *Store) SignInWithPassphrase(ctx context.Context, accountID string, verifier []byte, session Session) (account Account, err error) {
	err = s.writer.do(ctx, func(c *writeConn) (err error) {
		if err = c.queryRow(`SELECT 1 FROM passphrases WHERE account_id = ? AND verifier = ?`, accountID, verifier).scan(new(int)); err == nil {
			account, err = startSession(ctx, c, accountID, session)
		}
		return err
	})
	return account, err
}

// SignInWithPasskey starts a session and stores used's counter and PRF salt. It is
// ErrNotFound if the passkey was revoked, or its counter has moved past, since it was checked.
func (s *Store) SignInWithPasskey(ctx context.Context, used *Passkey, checkedCount uint32, session Session) (account Account, err error) {
	session.PasskeyID = used.ID
	err = s.writer.do(ctx, func(c *writeConn) (err error) {
		err = c.queryRow(`UPDATE passkeys SET sign_count = ?1, prf_salt = coalesce(prf_salt, ?2)
			WHERE id = ?3 AND (sign_count = ?4 OR sign_count < ?1) RETURNING prf_salt`,
			used.SignCount, used.PRFSalt, used.ID, checkedCount).scan(&used.PRFSalt)
		if err == nil {
			account, err = startSession(ctx, c, used.AccountID, session)
		}
		return err
	})
	return account, err
}

func startSession(ctx context.Context, c *writeConn, accountID string, s Session) (account Account, err error) {
	if err := c.queryRow(`SELECT `+accountColumns+` FROM accounts WHERE id = ?`, accountID).scan(account.columns()...); err != nil {
		return account, err
	}
	if account.Suspended {
		Refuse(ctx, AccountTarget(accountID))
		return account, ErrSuspended
	}
	err = c.exec(`INSERT INTO sessions VALUES (?, ?, ?, nullif(?, 0), ?, ?, ?)`,
		s.ID, s.TokenHash, accountID, s.PasskeyID, s.Browser, s.CreatedAt.UnixMilli(), s.ExpiresAt.UnixMilli())
	c.origin.AccountID, c.origin.Credential = accountID, Caller{Session: s}.Credential()
	if err := cmp.Or(err, c.record(event(SignedIn, AccountTarget(accountID), "passkey", s.PasskeyID))); err != nil {
		return account, err
	}
	return account, c.exec(`DELETE FROM sessions WHERE rowid IN
		(SELECT rowid FROM sessions WHERE account_id = ? ORDER BY rowid DESC LIMIT -1 OFFSET ?)`, accountID, maxSessions)
}

// SessionCaller finds a live session. The caller still has to check its TokenHash.
func (s *Store) SessionCaller(ctx context.Context, id string, now time.Time) (caller Caller, err error) {
	err = s.queryRow(ctx, `SELECT `+accountColumns+`, `+sessionColumns+` FROM sessions JOIN accounts ON accounts.id = account_id
		WHERE sessions.id = ? AND expires_at > ?`, id, now.UnixMilli()).scan(append(caller.Account.columns(), caller.Session.columns()...)...)
	return caller, err
}

// Sessions lists an account's live sessions, newest first.
func (s *Store) Sessions(ctx context.Context, accountID string, now time.Time) ([]Session, error) {
	return queryAll(ctx, s, func(r row) (session Session, err error) {
		err = r.scan(session.columns()...)
		return session, err
	}, `SELECT `+sessionColumns+` FROM sessions WHERE account_id = ? AND expires_at > ? ORDER BY rowid DESC`, accountID, now.UnixMilli())
}

// EndSession ends one of an account's sessions.
func (s *Store) EndSession(ctx context.Context, accountID, id string) error {
	return s.actOnOne(ctx, event(SignedOut, AccountTarget(accountID), "session", id),
		`DELETE FROM sessions WHERE id = ? AND account_id = ?`, id, accountID)
}

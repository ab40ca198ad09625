package store

import (
	"context"
	"errors"
	"time"
)

// SessionSaltSetting stays out of a snapshot. Machines' sessions are signed and not stored, so
// without it a backup cannot forge one, and a restore ends them all.
const SessionSaltSetting = "session_salt"

// Setting returns what the server has noted under a name, or "".
func (s *Store) Setting(ctx context.Context, name string) (value string, err error) {
	if err = s.queryRow(ctx, `SELECT value FROM settings WHERE name = ?`, name).scan(&value); errors.Is(err, ErrNotFound) {
		return "", nil
	}
	return value, err
}

// SetSetting notes a value.
func (s *Store) SetSetting(ctx context.Context, name, value string) error {
	return s.writer.do(ctx, func(c *writeConn) error { return c.exec(`REPLACE INTO settings VALUES (?, ?)`, name, value) })
}

// ForgetCredentials ends every session, revokes every API key and drops the
// named settings: what it takes to go on with a new server key.
func (s *Store) ForgetCredentials(ctx context.Context, now time.Time, settings ...string) error {
	return s.act(ctx, event(CredentialsReset, serverTarget), func(c *writeConn) error {
		err := errors.Join(
			c.exec(`DELETE FROM sessions`),
			c.exec(`UPDATE api_keys SET revoked_at = ? WHERE revoked_at IS NULL`, now.UnixMilli()),
			c.exec(`DELETE FROM notes_keys WHERE api_key <> ''`),
		)
		for _, name := range settings {
			err = errors.Join(err, c.exec(`DELETE FROM settings WHERE name = ?`, name))
		}
		return err
	})
}

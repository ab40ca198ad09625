package store

import (
	"context"
	"errors"
	"time"
)

const day = 24 * time.Hour

// ErrRevoked means that the API key was revoked before.
var ErrRevoked = errors.New("the key is revoked already")

// APIKey is what the server keeps of one.
type APIKey struct {
	Prefix, AccountID, Label string
	AuthHash                 []byte
	// RevokedAt is zero while the key works.
	CreatedAt, RevokedAt time.Time
	ReadsNotes           bool
}

// KeyQuota bounds new API keys, over rolling windows. Zero means no limit.
type KeyQuota struct {
	AccountPerHour, AccountPerDay int64
	ClientPerHour, ClientPerDay   int64
}

// KeyQuotaError says which limit a new key would exceed.
type KeyQuotaError struct {
	Limit  int64
	Window time.Duration
	// FreeAt is when the oldest key that counts leaves the window.
	FreeAt time.Time
}

func (KeyQuotaError) Error() string { return "too many new API keys" }

// CreateAPIKey stores a key if the account and the client are within the quota.
func (s *Store) CreateAPIKey(ctx context.Context, key APIKey, client string, quota KeyQuota) error {
	return s.act(ctx, event(APIKeyCreated, Target{Type: "api_key", ID: key.Prefix}), func(c *writeConn) error {
		for _, rule := range []struct {
			column, value string
			window        time.Duration
			limit         int64
		}{
			{"account_id", key.AccountID, day, quota.AccountPerDay}, {"client", client, day, quota.ClientPerDay},
			{"account_id", key.AccountID, time.Hour, quota.AccountPerHour}, {"client", client, time.Hour, quota.ClientPerHour},
		} {
			var count int64
			var oldest time.Time
			err := c.queryRow(`SELECT count(*), min(created_at) FROM api_keys WHERE `+rule.column+` = ? AND created_at > ?`,
				rule.value, key.CreatedAt.Add(-rule.window).UnixMilli()).scan(&count, instant{&oldest})
			if err != nil {
				return err
			}
			if rule.limit > 0 && count >= rule.limit {
				return KeyQuotaError{rule.limit, rule.window, oldest.Add(rule.window)}
			}
		}
		return c.exec(`INSERT INTO api_keys VALUES (?, ?, ?, ?, ?, ?, NULL)`,
			key.Prefix, key.AccountID, key.AuthHash, key.Label, client, key.CreatedAt.UnixMilli())
	})
}

// APIKeyCaller finds a key. The caller still has to check authHash, which is nil if it is revoked, and for suspension.
func (s *Store) APIKeyCaller(ctx context.Context, prefix string) (caller Caller, authHash []byte, err error) {
	err = s.queryRow(ctx, `SELECT `+accountColumns+`, prefix, iif(revoked_at IS NULL, auth_hash, NULL) FROM api_keys JOIN accounts ON accounts.id = account_id
		WHERE prefix = ?`, prefix).scan(append(caller.Account.columns(), &caller.APIKey, &authHash)...)
	return caller, authHash, err
}

// APIKeys lists an account's keys, newest first, without their hashes.
func (s *Store) APIKeys(ctx context.Context, accountID string) ([]APIKey, error) {
	return queryAll(ctx, s, func(r row) (k APIKey, err error) {
		err = r.scan(&k.Prefix, &k.Label, instant{&k.CreatedAt}, instant{&k.RevokedAt}, &k.ReadsNotes)
		return k, err
	}, `SELECT prefix, label, created_at, revoked_at, EXISTS (SELECT 1 FROM notes_keys WHERE account_id = ?1 AND api_key = prefix)
		FROM api_keys WHERE account_id = ?1 ORDER BY rowid DESC`, accountID)
}

// HasAPIKeys reports whether any key is unrevoked.
func (s *Store) HasAPIKeys(ctx context.Context) (found bool, err error) {
	err = s.queryRow(ctx, `SELECT EXISTS (SELECT 1 FROM api_keys WHERE revoked_at IS NULL)`).scan(&found)
	return found, err
}

// RevokeAPIKey stops one of an account's keys, and deletes its copy of the notes key.
func (s *Store) RevokeAPIKey(ctx context.Context, accountID, prefix string, now time.Time) error {
	return s.act(ctx, event(APIKeyRevoked, Target{Type: "api_key", ID: prefix}), func(c *writeConn) error {
		var revoked bool
		err := c.queryRow(`SELECT revoked_at IS NOT NULL FROM api_keys WHERE prefix = ? AND account_id = ?`, prefix, accountID).scan(&revoked)
		switch {
		case err != nil:
			return err
		case revoked:
			return ErrRevoked
		}
		return errors.Join(
			c.exec(`UPDATE api_keys SET revoked_at = ? WHERE prefix = ?`, now.UnixMilli(), prefix),
			c.exec(`DELETE FROM notes_keys WHERE account_id = ? AND api_key = ?`, accountID, prefix))
	})
}

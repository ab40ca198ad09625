package store

import (
	"context"
	"errors"
	"time"
)

// ErrOtherNotesKey means that the account is committed to a different notes key.
var ErrOtherNotesKey = errors.New("the account has another notes key")

// Holder is the credential that a copy of the notes key is encrypted for: an
// API key, a passkey or, with neither, the account's private key.
type Holder struct {
	AccountID string
	APIKey    string
	PasskeyID int64
}

func (h Holder) event(action Action) Entry {
	return event(action, AccountTarget(h.AccountID), "api_key", h.APIKey, "passkey", h.PasskeyID)
}

// NotesKey is one encrypted copy of an account's notes key.
type NotesKey struct {
	APIKey                        string
	Ciphertext, Nonce, Commitment []byte
	CreatedAt                     time.Time
}

// NotesCommitment returns the account's, or nil if it has no notes key yet.
func (s *Store) NotesCommitment(ctx context.Context, accountID string) (commitment []byte, err error) {
	err = s.queryRow(ctx, `SELECT notes_commitment FROM accounts WHERE id = ?`, accountID).scan(&commitment)
	return commitment, err
}

// CommitNotesKey fixes the account's notes key. The first writer wins.
func (s *Store) CommitNotesKey(ctx context.Context, accountID string, commitment []byte) error {
	return s.writer.do(ctx, func(c *writeConn) error { return commitNotesKey(c, accountID, commitment) })
}

func commitNotesKey(c *writeConn, accountID string, commitment []byte) error {
	err := c.changeOne(`UPDATE accounts SET notes_commitment = ?1 WHERE id = ?2 AND coalesce(notes_commitment, ?1) = ?1`, commitment, accountID)
	if errors.Is(err, ErrNotFound) {
		return ErrOtherNotesKey
	}
	return err
}

// PutNotesKey stores a copy. A holder that is not a live credential of the account is ErrNotFound.
func (s *Store) PutNotesKey(ctx context.Context, h Holder, key NotesKey) error {
	return s.act(ctx, h.event(NotesKeyGranted), func(c *writeConn) error {
		err := c.changeOne(`REPLACE INTO notes_keys SELECT ?1, ?2, ?3, ?4, ?5, ?6 WHERE CASE
			WHEN ?2 <> '' THEN EXISTS (SELECT 1 FROM api_keys WHERE account_id = ?1 AND prefix = ?2 AND revoked_at IS NULL)
			WHEN ?3 <> 0 THEN EXISTS (SELECT 1 FROM passkeys WHERE account_id = ?1 AND id = ?3)
			ELSE EXISTS (SELECT 1 FROM passphrases WHERE account_id = ?1) END`,
			h.AccountID, h.APIKey, h.PasskeyID, key.Ciphertext, key.Nonce, key.CreatedAt.UnixMilli())
		if err != nil {
			return err
		}
		return commitNotesKey(c, h.AccountID, key.Commitment)
	})
}

const selectNotesKeys = `SELECT api_key, ciphertext, nonce, notes_commitment, notes_keys.created_at
	FROM notes_keys JOIN accounts ON id = account_id WHERE account_id = ? `

func scanNotesKey(r row) (k NotesKey, err error) {
	err = r.scan(&k.APIKey, &k.Ciphertext, &k.Nonce, &k.Commitment, instant{&k.CreatedAt})
	return k, err
}

// NotesKey returns a holder's copy.
func (s *Store) NotesKey(ctx context.Context, h Holder) (NotesKey, error) {
	return scanNotesKey(s.queryRow(ctx, selectNotesKeys+`AND api_key = ? AND passkey_id = ?`, h.AccountID, h.APIKey, h.PasskeyID))
}

// APIKeyNotesKeys lists the copies that an account's API keys hold.
func (s *Store) APIKeyNotesKeys(ctx context.Context, accountID string) ([]NotesKey, error) {
	return queryAll(ctx, s, scanNotesKey, selectNotesKeys+`AND api_key <> '' ORDER BY notes_keys.created_at`, accountID)
}

// DeleteNotesKey deletes a holder's copy, if there is one.
func (s *Store) DeleteNotesKey(ctx context.Context, h Holder) error {
	return s.act(ctx, h.event(NotesKeyRemoved), func(c *writeConn) error {
		return c.exec(`DELETE FROM notes_keys WHERE account_id = ? AND api_key = ? AND passkey_id = ?`, h.AccountID, h.APIKey, h.PasskeyID)
	})
}

// ResetNotes deletes an account's notes and every trace of their key, for one who has lost it.
// It ends the sessions too: one that still held the old key would put it back.
func (s *Store) ResetNotes(ctx context.Context, accountID string) error {
	return s.act(ctx, event(NotesReset, AccountTarget(accountID)), func(c *writeConn) error {
		var owner string // All of an account's links have the same.
		var noteBytes int64
		return errors.Join(
			c.queryRow(`SELECT coalesce(min(owner), ''), coalesce(sum(size - length(envelope)), 0) FROM links WHERE account_id = ?`, accountID).scan(&owner, &noteBytes),
			c.count(owner, 0, -noteBytes),
			c.exec(`UPDATE accounts SET notes_commitment = NULL WHERE id = ?`, accountID),
			c.exec(`DELETE FROM notes_keys WHERE account_id = ?`, accountID),
			c.exec(`DELETE FROM sessions WHERE account_id = ?`, accountID),
			c.exec(`UPDATE links SET size = length(envelope) WHERE account_id = ?`, accountID),
			c.exec(`UPDATE receipts SET note = NULL, request_key = NULL WHERE account_id = ?`, accountID))
	})
}

package client

import (
	"bytes"
	"context"
	"errors"
	"net/http"

	"secrt/app/crypto/link"
	"secrt/app/crypto/notes"
	"secrt/app/wire"
)

// Errors about private notes.
var (
	ErrNotesOff   = errors.New("this server keeps no private notes")
	ErrNoNotesKey = errors.New("this device does not have the key to your notes")
)

// SetNote encrypts text and attaches it to one of the caller's links.
func (c *Client) SetNote(ctx context.Context, key notes.Key, id, text string) error {
	return c.putEncrypted(ctx, linkPath(id)+"/meta", key, id, text)
}

func (c *Client) putEncrypted(ctx context.Context, path string, key notes.Key, boundTo, text string) error {
	note, err := key.Encrypt(boundTo, text)
	if err != nil {
		return err
	}
	request := wire.PutMetaRequest{KeyVersion: 1, Meta: wire.EncryptedMeta{Version: 1}}
	request.Meta.Note.Ciphertext, request.Meta.Note.Nonce, request.Meta.Note.Salt = note.Ciphertext, note.Nonce, note.Salt
	return ifNotFound(ErrNoSuchLink, c.tell(ctx, http.MethodPut, path, request))
}

func decryptMeta(key notes.Key, boundTo string, meta *wire.EncryptedMeta) (string, error) {
	return key.Decrypt(boundTo, notes.Note{Ciphertext: meta.Note.Ciphertext, Nonce: meta.Note.Nonce, Salt: meta.Note.Salt})
}

// ReadNote decrypts a link's note. It returns "" if there is none.
func ReadNote(key notes.Key, l wire.OwnLink) (string, error) {
	if l.Meta == nil {
		return "", nil
	}
	return decryptMeta(key, l.ID, l.Meta)
}

// notesAccount returns the caller's account id, if it can have notes here.
func (c *Client) notesAccount(ctx context.Context) (string, error) {
	switch info, err := c.Info(ctx); {
	case err != nil:
		return "", err
	case !info.Authenticated:
		return "", ErrUnauthorized
	case !info.Features.EncryptedNotes:
		return "", ErrNotesOff
	default:
		return info.AccountID, nil
	}
}

// NotesKey fetches and unwraps the notes key that is stored for the client's API key.
func (c *Client) NotesKey(ctx context.Context) (notes.Key, error) {
	accountID, err := c.notesAccount(ctx)
	if err != nil {
		return notes.Key{}, err
	}
	if c.apiKey == nil {
		return notes.Key{}, ErrNoNotesKey
	}
	stored, err := ask[wire.KeyWrapper](ctx, c, http.MethodGet, "/api/v1/amk/wrapper", nil)
	if err != nil {
		return notes.Key{}, ifNotFound(ErrNoNotesKey, err)
	}
	return notes.ForAPIKey(accountID, *c.apiKey).Unwrap(notes.Wrapped{Ciphertext: stored.Ciphertext, Nonce: stored.Nonce})
}

// CheckNotesKey returns [ErrNoNotesKey] unless key is the account's current one.
func (c *Client) CheckNotesKey(ctx context.Context, key notes.Key) error {
	status, err := ask[wire.NotesKeyStatus](ctx, c, http.MethodGet, "/api/v1/amk/exists", nil)
	if err == nil && !bytes.Equal(status.Commitment, key.Commitment()) {
		return ErrNoNotesKey
	}
	return ifNotFound(ErrNotesOff, err)
}

// Sync takes the notes key from a sync link and checks that it is the account's.
// With an API key, it also stores it for that key.
func (c *Client) Sync(ctx context.Context, l link.Link) (notes.Key, error) {
	if l.Kind != link.Sync && l.Server != "" {
		return notes.Key{}, errors.New("that is not a sync link, and opening it here would waste its secret")
	}
	accountID, err := c.notesAccount(ctx)
	if err != nil {
		return notes.Key{}, err
	}
	// With no commitment to hold it against, a stranger's key would be taken.
	if status, err := ask[wire.NotesKeyStatus](ctx, c, http.MethodGet, "/api/v1/amk/exists", nil); err != nil {
		return notes.Key{}, err
	} else if !status.Exists {
		return notes.Key{}, errors.New("this account has no notes key yet, so that link is another account's")
	}
	incoming, err := c.Receive(ctx, l)
	if err != nil {
		return notes.Key{}, err
	}
	secret, err := incoming.Open(ctx, "")
	if err != nil {
		return notes.Key{}, err
	}
	if len(secret.Content) != len(notes.Key{}) {
		return notes.Key{}, errors.New("the link did not hold a notes key")
	}
	key := notes.Key(secret.Content)
	if c.apiKey == nil {
		return key, c.tell(ctx, http.MethodPost, "/api/v1/amk/commit", wire.CommitRequest{Commitment: key.Commitment()})
	}
	return key, c.storeForAPIKey(ctx, accountID, key)
}

func (c *Client) storeForAPIKey(ctx context.Context, accountID string, key notes.Key) error {
	request := wire.PutKeyWrapperRequest{PutWrapperRequest: wrap(notes.ForAPIKey(accountID, *c.apiKey), key), KeyPrefix: c.apiKey.Prefix}
	return c.tell(ctx, http.MethodPut, "/api/v1/amk/wrapper", request)
}

func wrap(wrapper notes.Wrapper, key notes.Key) wire.PutWrapperRequest {
	wrapped := wrapper.Wrap(key)
	return wire.PutWrapperRequest{WrappedKey: wire.WrappedKey{Ciphertext: wrapped.Ciphertext, Nonce: wrapped.Nonce, Version: 1}, Commitment: key.Commitment()}
}

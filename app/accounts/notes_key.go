package accounts

import (
	"cmp"
	"context"
	"errors"
	"net/http"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	wrapperVersion  = 1
	wrappedKeyBytes = 48
	nonceBytes      = 12
	commitmentBytes = 32
)

// ShowNotesKey says whether the account has a notes key, and how to recognise it.
func (a *Accounts) ShowNotesKey(w http.ResponseWriter, r *http.Request) error {
	commitment, err := a.store.NotesCommitment(r.Context(), web.AccountID(r))
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, wire.NotesKeyStatus{Exists: commitment != nil, Commitment: commitment})
}

// CommitNotesKey fixes the account's notes key, so that no second device makes another.
func (a *Accounts) CommitNotesKey(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.CommitRequest](w, r)
	if err := cmp.Or(err, exactly("amk_commit", request.Commitment, commitmentBytes)); err != nil {
		return err
	}
	return web.OK(w, a.store.CommitNotesKey(r.Context(), web.AccountID(r), request.Commitment))
}

// ResetNotes deletes the account's notes and their key.
func (a *Accounts) ResetNotes(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, a.store.ResetNotes(r.Context(), web.AccountID(r)))
}

// keyHolder is the API key that a request is about. A key can only be about itself.
func keyHolder(r *http.Request, prefix string) (store.Holder, error) {
	own := web.Caller(r).APIKey
	switch {
	case own == "" && prefix == "":
		return store.Holder{}, web.BadRequest("key_prefix is required")
	case own != "" && prefix != "" && prefix != own:
		return store.Holder{}, web.ErrNotFound
	}
	return store.Holder{AccountID: web.AccountID(r), APIKey: cmp.Or(own, prefix)}, nil
}

// ShowKeyWrapper returns the notes key as wrapped for an API key.
func (a *Accounts) ShowKeyWrapper(w http.ResponseWriter, r *http.Request) error {
	holder, err := keyHolder(r, r.URL.Query().Get("key_prefix"))
	if err != nil {
		return err
	}
	stored, err := a.store.NotesKey(r.Context(), holder)
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, wire.KeyWrapper{WrappedKey: describeWrapper(stored).WrappedKey, AccountID: holder.AccountID})
}

// ListKeyWrappers lists the API keys that can reach the notes key.
func (a *Accounts) ListKeyWrappers(w http.ResponseWriter, r *http.Request) error {
	copies, err := a.store.APIKeyNotesKeys(r.Context(), web.AccountID(r))
	if err != nil {
		return err
	}
	var list wire.KeyWrapperList
	for _, stored := range copies {
		list.Wrappers = append(list.Wrappers, wire.KeyWrapperInfo{KeyPrefix: stored.APIKey, Version: wrapperVersion, CreatedAt: stored.CreatedAt})
	}
	return web.WriteJSON(w, http.StatusOK, list)
}

// PutKeyWrapper stores the notes key as wrapped for an API key.
func (a *Accounts) PutKeyWrapper(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.PutKeyWrapperRequest](w, r)
	if err != nil {
		return err
	}
	holder, err := keyHolder(r, request.KeyPrefix)
	if err != nil {
		return err
	}
	return web.OK(w, a.putWrapper(r.Context(), holder, request.PutWrapperRequest))
}

// PutAccountWrapper stores the notes key as wrapped for the account's private key.
func (a *Accounts) PutAccountWrapper(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.PutWrapperRequest](w, r)
	if err != nil {
		return err
	}
	return web.OK(w, a.putWrapper(r.Context(), store.Holder{AccountID: web.AccountID(r)}, request))
}

// passkeyHolder is the caller's passkey whose credential id is in the path.
func (a *Accounts) passkeyHolder(r *http.Request) (store.Holder, error) {
	var credentialID wire.Bytes
	if credentialID.UnmarshalText([]byte(r.PathValue("id"))) != nil {
		return store.Holder{}, web.ErrNotFound
	}
	passkey, err := a.store.Passkey(r.Context(), credentialID)
	switch {
	case err != nil:
		return store.Holder{}, err
	case passkey.AccountID != web.AccountID(r):
		return store.Holder{}, web.ErrNotFound
	case passkey.PRFSalt == nil:
		return store.Holder{}, web.BadRequest("this passkey cannot derive keys")
	}
	return store.Holder{AccountID: passkey.AccountID, PasskeyID: passkey.ID}, nil
}

// PutPasskeyWrapper stores the notes key as wrapped for a passkey.
func (a *Accounts) PutPasskeyWrapper(w http.ResponseWriter, r *http.Request) error {
	holder, err := a.passkeyHolder(r)
	if err != nil {
		return err
	}
	request, err := web.ReadJSON[wire.PutWrapperRequest](w, r)
	if err != nil {
		return err
	}
	return web.OK(w, a.putWrapper(r.Context(), holder, request))
}

// DeletePasskeyWrapper stops a passkey from unlocking the notes.
func (a *Accounts) DeletePasskeyWrapper(w http.ResponseWriter, r *http.Request) error {
	holder, err := a.passkeyHolder(r)
	if err != nil {
		return err
	}
	return web.OK(w, a.store.DeleteNotesKey(r.Context(), holder))
}

func (a *Accounts) putWrapper(ctx context.Context, holder store.Holder, request wire.PutWrapperRequest) error {
	if request.Version != wrapperVersion {
		return web.BadRequest("version must be 1")
	}
	err := cmp.Or(exactly("wrapped_amk", request.Ciphertext, wrappedKeyBytes), exactly("nonce", request.Nonce, nonceBytes),
		exactly("amk_commit", request.Commitment, commitmentBytes))
	if err != nil {
		return err
	}
	return a.store.PutNotesKey(ctx, holder, store.NotesKey{Ciphertext: request.Ciphertext, Nonce: request.Nonce, Commitment: request.Commitment, CreatedAt: a.now()})
}

// notesKeyAtSignIn returns nil if the holder has no copy, or notes are off.
func (a *Accounts) notesKeyAtSignIn(ctx context.Context, holder store.Holder) (*wire.PutWrapperRequest, error) {
	stored, err := a.store.NotesKey(ctx, holder)
	if errors.Is(err, store.ErrNotFound) || !a.site.Notes {
		return nil, nil
	}
	return new(describeWrapper(stored)), err
}

func describeWrapper(stored store.NotesKey) wire.PutWrapperRequest {
	return wire.PutWrapperRequest{WrappedKey: wire.WrappedKey{Ciphertext: stored.Ciphertext, Nonce: stored.Nonce, Version: wrapperVersion}, Commitment: stored.Commitment}
}

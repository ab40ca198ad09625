package accounts

import (
	"encoding/base64"
	"errors"
	"net/http"

	"secrt/app/web"
	"secrt/store"
	"secrt/views"
)

// LoginPage offers both ways in.
func (a *Accounts) LoginPage(w http.ResponseWriter, r *http.Request) error {
	return web.WritePage(w, r, http.StatusOK, views.Login(a.site.Page(r), a.policy.Signup))
}

// JoinPage makes an account, or asks for one. An invitation is in the fragment, for its script to read.
func (a *Accounts) JoinPage(w http.ResponseWriter, r *http.Request) error {
	return web.WritePage(w, r, http.StatusOK, views.Join(a.site.Page(r), a.policy.Signup, nickname()))
}

// SettingsPage shows the account's ways in, keys and sessions.
func (a *Accounts) SettingsPage(w http.ResponseWriter, r *http.Request) error {
	ctx, id := r.Context(), web.AccountID(r)
	passkeys, passkeysErr := a.store.Passkeys(ctx, id)
	keys, keysErr := a.store.APIKeys(ctx, id)
	sessions, sessionsErr := a.sessions(r)
	_, passphraseErr := a.store.Passphrase(ctx, id)
	settings := views.AccountSettings{Sessions: sessions, HasPassphrase: passphraseErr == nil}
	if errors.Is(passphraseErr, store.ErrNotFound) {
		passphraseErr = nil
	}
	if err := errors.Join(passkeysErr, keysErr, sessionsErr, passphraseErr); err != nil {
		return err
	}
	for _, p := range passkeys {
		settings.Passkeys = append(settings.Passkeys, views.Passkey{Passkey: describePasskey(p), CredentialID: base64.RawURLEncoding.EncodeToString(p.CredentialID)})
	}
	for _, k := range keys {
		settings.Keys = append(settings.Keys, views.APIKey{Prefix: k.Prefix, Label: k.Label, CreatedAt: k.CreatedAt, Revoked: !k.RevokedAt.IsZero(), ReadsNotes: k.ReadsNotes})
	}
	return web.WritePage(w, r, http.StatusOK, views.Settings(a.site.Page(r), settings))
}

// OperatorPage shows who has an account and who wants one.
func (a *Accounts) OperatorPage(w http.ResponseWriter, r *http.Request) error {
	users, err := a.admin.Users(r.Context())
	if err != nil {
		return err
	}
	return web.WritePage(w, r, http.StatusOK, views.Operator(a.site.Page(r), a.policy.Signup, users))
}

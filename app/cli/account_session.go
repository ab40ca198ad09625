package cli

import (
	"context"
	"errors"

	"secrt/app/client"
	"secrt/app/crypto/account"
	"secrt/app/internal/baseurl"
)

// remembered is the account of this machine, with a client for its own server.
type remembered struct {
	savedAccount
	config configFile
}

func loadRemembered(out *console) (remembered, error) {
	config, err := loadConfig(out)
	if err != nil {
		return remembered{}, err
	}
	saved, err := loadAccount(config)
	return remembered{saved, config}, err
}

func requireRemembered(out *console) (remembered, error) {
	r, err := loadRemembered(out)
	if err == nil && r.AccountID == "" {
		err = usagef("this machine knows no account; run 'secrt account login', or 'secrt account init' with an invitation")
	}
	return r, err
}

func (r remembered) client() (*client.Client, error) {
	return r.config.newClient(setting{r.Server, "the remembered account"}, client.WithSession(r.Session))
}

// signIn starts a session, ends the one that it replaces, and remembers the account and its server.
func (r *remembered) signIn(ctx context.Context, kit account.Kit, passphrase string) (client.Session, error) {
	api, err := r.config.newClient(setting{kit.Server, "the account's server"})
	if err != nil {
		return client.Session{}, err
	}
	session, err := api.SignIn(ctx, kit, passphrase)
	if err != nil {
		return session, err
	}
	if r.Session != "" {
		_ = r.endSession(ctx) // It expires by itself otherwise.
	}
	return session, r.remember(kit, session)
}

// withSession signs in again, and repeats the call, if the session has ended.
func withSession[T any](ctx context.Context, r *remembered, askPassphrase func(context.Context) (string, error), call func(*client.Client) (T, error)) (result T, err error) {
	try := func() (T, error) {
		api, err := r.client()
		if err != nil {
			return result, err
		}
		return call(api)
	}
	if first, err := try(); !errors.Is(err, client.ErrUnauthorized) || errors.Is(err, client.ErrKeyWithoutNotes) {
		return first, err
	}
	kit, err := r.kit()
	if err != nil {
		return result, err
	}
	passphrase, err := askPassphrase(ctx)
	if err == nil {
		_, err = r.signIn(ctx, kit, passphrase)
	}
	if err != nil {
		return result, err
	}
	return try()
}

func (r *remembered) remember(kit account.Kit, session client.Session) error {
	saved := newSavedAccount(kit, session)
	if saved.NotesKey == nil && saved.AccountID == r.AccountID {
		saved.NotesKey = r.NotesKey // It came by a sync link.
	}
	r.savedAccount = saved
	if err := saved.save(r.config); err != nil {
		return err
	}
	changes := map[string]any{"base_url": kit.Server}
	if _, inFile := r.config.keys["api_key"]; (inFile || r.config.APIKey != "") && r.config.APIKeyServer == "" {
		changes["api_key_server"] = r.config.keyServer() // Or the key would follow base_url to the new server.
	}
	return editConfig(changes)
}

// warnOfStoredKey is for after a sign-in, which would otherwise seem to have no effect.
func (r remembered) warnOfStoredKey(out *console) {
	if r.config.APIKey != "" && baseurl.Same(r.config.keyServer(), r.Server) {
		out.warn("the stored API key is used before this session; 'secrt auth logout' removes it")
	}
}

func (r remembered) endSession(ctx context.Context) error {
	api, err := r.client()
	if err != nil {
		return err
	}
	if err := api.SignOut(ctx); !errors.Is(err, client.ErrUnauthorized) {
		return err
	}
	return nil
}

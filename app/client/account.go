package client

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/google/uuid"

	"secrt/app/crypto/account"
	"secrt/app/crypto/notes"
	"secrt/app/wire"
)

// Errors about accounts.
var (
	ErrWrongCredentials = errors.New("the passphrase, Secret Key and account id do not belong together on this server")
	ErrNotApproved      = errors.New("this request for an account is still waiting for the operator")

	errNoAccounts = errors.New("this server has no passphrase accounts")
)

// Session is a signed-in account. Give its Token to [WithSession].
type Session struct {
	Token     string
	ExpiresAt time.Time
	Name      string
	// NotesKey is nil if the server keeps no notes, or the passphrase does not unlock them.
	NotesKey *notes.Key
}

// CheckInvitation returns the token to give [Client.CreateAccount], if it could
// be used now. It takes what follows the "#" of an invitation link, or an
// application's id, or "" where anyone may join.
func (c *Client) CheckInvitation(ctx context.Context, invitation string) (token string, err error) {
	if info, err := c.anonymous().Info(ctx); err != nil {
		return "", err
	} else if !info.Features.Accounts {
		return "", errNoAccounts
	}
	const tokenLength = 43
	if token = invitation; len(invitation) > tokenLength && strings.HasPrefix(invitation, "app_") {
		application, err := ask[wire.Application](ctx, c.anonymous(), http.MethodGet, "/v1/enroll/"+url.PathEscape(invitation), nil)
		if err != nil {
			return "", ifNotFound(errors.New("this request for an account was used, declined or has expired"), err)
		}
		if token = application.Token; token == "" {
			return "", ErrNotApproved
		}
	}
	_, err = ask[wire.InvitationResponse](ctx, c.anonymous(), http.MethodPost, "/api/v1/auth/invitation", wire.InvitationRequest{Token: token})
	return token, err
}

// CreateAccount makes an account, with a generated name if name is empty. Keep
// the kit before anything else: there is no other copy of its Secret Key.
func (c *Client) CreateAccount(ctx context.Context, token, name, passphrase string) (account.Kit, error) {
	kit, key := account.Kit{Server: c.base, SecretKey: account.NewSecretKey()}, account.NewPrivateKey()
	protected, err := protect(account.NewCredentials(kit.SecretKey, passphrase), key)
	if err != nil {
		return account.Kit{}, err
	}
	request := wire.InitRequest{AddPassphraseRequest: wire.AddPassphraseRequest{Passphrase: protected, PublicKey: key.PublicKey()}, Token: token, Name: name}
	created, err := ask[wire.AccountStatus](ctx, c.anonymous(), http.MethodPost, "/v1/accounts/init", request)
	if err != nil {
		return account.Kit{}, err
	}
	if kit.AccountID = created.AccountID; uuid.Validate(kit.AccountID) != nil {
		return account.Kit{}, account.ErrUntrusted
	}
	return kit, nil
}

func protect(credentials *account.Credentials, key account.PrivateKey) (wire.Passphrase, error) {
	slot, err := credentials.Protect(key)
	return wire.Passphrase{
		Verifier: slot.Verifier, SRPSalt: slot.SRPSalt, KDFSalt: slot.KDFSalt, KDF: wire.KDF(slot.Cost), WrappedPrivateKey: slot.WrappedPrivateKey,
	}, err
}

// SignIn starts a session at this client's server, whichever the kit names.
func (c *Client) SignIn(ctx context.Context, kit account.Kit, passphrase string) (Session, error) {
	session, _, err := c.signIn(ctx, kit, passphrase)
	return session, err
}

func (c *Client) signIn(ctx context.Context, kit account.Kit, passphrase string) (session Session, key account.PrivateKey, err error) {
	handshake := account.NewCredentials(kit.SecretKey, passphrase).SignIn(kit.AccountID)
	started, err := ask[wire.SRPStartResponse](ctx, c.anonymous(), http.MethodPost, "/v1/auth/srp/start",
		wire.SRPStartRequest{AccountID: kit.AccountID, A: handshake.Public()})
	if err != nil {
		return session, key, ifNotFound(errNoAccounts, err)
	}
	proof, err := handshake.Prove(account.Params{KDFSalt: started.KDFSalt, SRPSalt: started.SRPSalt, Cost: account.Cost(started.KDF)}, started.B)
	if err != nil {
		return session, key, err
	}
	finished, err := ask[wire.SRPFinishResponse](ctx, c.anonymous(), http.MethodPost, "/v1/auth/srp/finish",
		wire.SRPFinishRequest{AccountID: kit.AccountID, HandshakeID: started.HandshakeID, M1: proof})
	if errors.Is(err, ErrUnauthorized) {
		err = ErrWrongCredentials
	}
	if err != nil {
		return session, key, err
	}
	if key, err = handshake.Finish(finished.M2, finished.WrappedPrivateKey); err != nil {
		return session, key, err
	}
	session = Session{Token: finished.Session, ExpiresAt: finished.ExpiresAt, Name: finished.Name}
	session.NotesKey = c.with(WithSession(session.Token)).unlockNotes(ctx, notes.ForAccount(kit.AccountID, key), finished.NotesKey)
	return session, key, nil
}

// unlockNotes unwraps the notes key, or offers the account its first. The server
// refuses that if there is one already, or if notes are off.
func (c *Client) unlockNotes(ctx context.Context, wrapper notes.Wrapper, stored *wire.WrappedKey) *notes.Key {
	key, err := notes.NewKey(), error(nil)
	if stored != nil {
		key, err = wrapper.Unwrap(notes.Wrapped{Ciphertext: stored.Ciphertext, Nonce: stored.Nonce})
	} else {
		err = c.tell(ctx, http.MethodPut, "/api/v1/amk/account-wrapper", wrap(wrapper, key))
	}
	if err != nil {
		return nil
	}
	return &key
}

// ChangePassphrase ends every session of the account, and returns a new one. The kit stays the same.
func (c *Client) ChangePassphrase(ctx context.Context, kit account.Kit, current, next string) (Session, error) {
	if err := account.CheckPassphrase(next); err != nil {
		return Session{}, err
	}
	session, key, err := c.signIn(ctx, kit, current)
	if err != nil {
		return Session{}, err
	}
	protected, err := protect(account.NewCredentials(kit.SecretKey, next), key)
	if err != nil {
		return Session{}, err
	}
	return session, c.with(WithSession(session.Token)).tell(ctx, http.MethodPost, "/v1/account/rotate-passphrase", protected)
}

// SignOut ends the client's session.
func (c *Client) SignOut(ctx context.Context) error {
	return c.tell(ctx, http.MethodPost, "/api/v1/auth/logout", nil)
}

package accounts

import (
	"net/http"
	"time"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const sessionLifetime = 24 * time.Hour

// newSession returns a session to store, and its token.
func (a *Accounts) newSession(r *http.Request) (store.Session, string) {
	id, now := random.Text(random.Alphanumeric, 16), stamp(a.now())
	token := sessionTag + id + "." + random.Token()
	return store.Session{
		ID: id, TokenHash: keyedHash(a.secrets.SessionPepper, token), Browser: fromBrowser(r),
		CreatedAt: now, ExpiresAt: now.Add(sessionLifetime),
	}, token
}

// ShowSession says whose session the request has, if any.
func (a *Accounts) ShowSession(w http.ResponseWriter, r *http.Request) error {
	var current wire.CurrentSession
	if caller := web.Caller(r); caller.Session.ID != "" {
		current = wire.CurrentSession{Authenticated: true, AccountID: &caller.Account.ID, Name: &caller.Account.Name, ExpiresAt: &caller.Session.ExpiresAt}
	}
	return web.WriteJSON(w, http.StatusOK, current)
}

// SignOut ends the caller's session.
func (a *Accounts) SignOut(w http.ResponseWriter, r *http.Request) error {
	if err := a.store.EndSession(r.Context(), web.AccountID(r), web.Caller(r).Session.ID); err != nil {
		return err
	}
	a.setCookie(w, r, "", 0)
	return web.OK(w, nil)
}

// ListSessions lists the account's live sessions.
func (a *Accounts) ListSessions(w http.ResponseWriter, r *http.Request) error {
	sessions, err := a.sessions(r)
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, wire.SessionList{Sessions: sessions})
}

func (a *Accounts) sessions(r *http.Request) ([]wire.Session, error) {
	sessions, err := a.store.Sessions(r.Context(), web.AccountID(r), a.now())
	var described []wire.Session
	for _, s := range sessions {
		method := "passphrase"
		if s.PasskeyID != 0 {
			method = "passkey"
		}
		described = append(described, wire.Session{
			ID: s.ID, Method: method, Browser: s.Browser, Current: s.ID == web.Caller(r).Session.ID, CreatedAt: s.CreatedAt, ExpiresAt: s.ExpiresAt,
		})
	}
	return described, err
}

// EndSession ends one of the account's sessions.
func (a *Accounts) EndSession(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, a.store.EndSession(r.Context(), web.AccountID(r), r.PathValue("id")))
}

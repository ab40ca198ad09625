package accounts

import (
	"context"
	"crypto/hmac"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"net/http"
	"strings"

	"secrt/store"
)

const (
	sessionTag = "uss_"
	apiKeyTag  = "ak2_"
)

// Identify returns who made a request, or the zero Caller if no credential
// holds. It asks the database every time, so revoking takes effect at once.
func (a *Accounts) Identify(r *http.Request, isPage bool) (store.Caller, error) {
	credential := strings.TrimSpace(r.Header.Get("X-API-Key"))
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		// A proxy's own sign-in may have put its token there.
		if token = strings.TrimSpace(token); strings.HasPrefix(token, sessionTag) || strings.HasPrefix(token, apiKeyTag) {
			credential = token
		}
	}
	if cookie, err := r.Cookie(a.cookieName()); credential == "" && err == nil {
		// Following a link to a page is harmless; no page changes anything by loading.
		if !isPage && a.isCrossSite(r) {
			return store.Caller{}, errCrossSite
		}
		credential = cookie.Value
	}

	caller, err := a.lookUp(r.Context(), credential)
	// A page names its account, since another tab may have replaced the cookie.
	expected := r.Header.Get("X-Account-Id")
	isOther := expected != "" && expected != "*" && expected != caller.Account.ID
	if caller.Account.Suspended || err != nil && caller.Account.ID != "" {
		store.Refuse(r.Context(), store.AccountTarget(caller.Account.ID))
		store.OriginOf(r.Context()).Credential = caller.Credential()
	}
	if errors.Is(err, store.ErrNotFound) || err == nil && (caller.Account.Suspended || isOther) {
		return store.Caller{}, nil
	}
	return caller, err
}

// lookUp also says, with ErrNotFound, whose credential it was that did not hold.
func (a *Accounts) lookUp(ctx context.Context, credential string) (caller store.Caller, err error) {
	name, secret, _ := strings.Cut(credential, ".")
	var stored, shown []byte
	if id, ok := strings.CutPrefix(name, sessionTag); ok {
		caller, err = a.store.SessionCaller(ctx, id, a.now())
		stored, shown = caller.Session.TokenHash, keyedHash(a.secrets.SessionPepper, credential)
	} else if prefix, ok := strings.CutPrefix(name, apiKeyTag); ok {
		token, malformed := base64.RawURLEncoding.Strict().DecodeString(secret)
		if malformed != nil {
			return caller, store.ErrNotFound
		}
		caller, stored, err = a.store.APIKeyCaller(ctx, prefix)
		shown = apiKeyHash(a.secrets.APIKeyPepper, prefix, token)
	}
	if err == nil && (len(stored) == 0 || !hmac.Equal(stored, shown)) {
		err = store.ErrNotFound
	}
	return caller, err
}

func apiKeyHash(pepper []byte, prefix string, token []byte) []byte {
	length := binary.BigEndian.AppendUint16(nil, uint16(len(prefix))) //nolint:gosec // Headers are shorter than 64 KiB.
	return keyedHash(pepper, "secrt-apikey-v2-verifier", string(length), prefix, string(token))
}

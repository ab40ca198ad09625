package accounts

import (
	"cmp"
	"errors"
	"net/http"
	"time"

	"secrt/app/internal/random"
	"secrt/app/internal/ttl"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const prefixLength = 10

// RegisterKey stores the verifier of a key that the client has made.
func (a *Accounts) RegisterKey(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.RegisterKeyRequest](a, a.newKeys, w, r)
	if err != nil {
		return err
	}
	if request.Scopes != "" {
		return web.BadRequest("scopes must be empty: this server does not limit what a key may do")
	}
	label, err := web.CleanText("label", request.Label)
	if err := cmp.Or(err, exactly("auth_token", request.AuthToken, 32)); err != nil {
		return err
	}
	key, err := a.createKey(r, request.AuthToken, label)
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusCreated, wire.RegisterKeyResponse{Prefix: key.Prefix, CreatedAt: key.CreatedAt})
}

func (a *Accounts) createKey(r *http.Request, authToken []byte, label string) (store.APIKey, error) {
	key := store.APIKey{Prefix: random.Text(random.Alphanumeric, prefixLength), AccountID: web.AccountID(r), Label: label, CreatedAt: stamp(a.now())}
	key.AuthHash = apiKeyHash(a.secrets.APIKeyPepper, key.Prefix, authToken)
	err := a.store.CreateAPIKey(r.Context(), key, a.clients.Key(r), a.policy.KeyQuota)
	if over, ok := errors.AsType[store.KeyQuotaError](err); ok {
		err = web.Errorf(http.StatusTooManyRequests, wire.CodeTooManyKeys, "api key registration limit exceeded (max %d in %s); try again later",
			over.Limit, ttl.Words(over.Window)).Retry(max(over.FreeAt.Sub(key.CreatedAt), time.Second))
	}
	return key, err
}

// ListKeys lists the account's keys, revoked ones too.
func (a *Accounts) ListKeys(w http.ResponseWriter, r *http.Request) error {
	keys, err := a.store.APIKeys(r.Context(), web.AccountID(r))
	if err != nil {
		return err
	}
	var list wire.APIKeyList
	for _, key := range keys {
		described := wire.APIKey{Prefix: key.Prefix, Label: key.Label, CreatedAt: key.CreatedAt}
		if !key.RevokedAt.IsZero() {
			described.RevokedAt = &key.RevokedAt
		}
		list.Keys = append(list.Keys, described)
	}
	return web.WriteJSON(w, http.StatusOK, list)
}

// RevokeKey stops a key at once. The links that it made stay the account's.
func (a *Accounts) RevokeKey(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, a.store.RevokeAPIKey(r.Context(), web.AccountID(r), r.PathValue("prefix"), a.now()))
}

package accounts

import (
	"net/http"
	"strconv"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// ListPasskeys lists the account's passkeys.
func (a *Accounts) ListPasskeys(w http.ResponseWriter, r *http.Request) error {
	passkeys, err := a.store.Passkeys(r.Context(), web.AccountID(r))
	if err != nil {
		return err
	}
	var list wire.PasskeyList
	for _, passkey := range passkeys {
		list.Passkeys = append(list.Passkeys, describePasskey(passkey))
	}
	return web.WriteJSON(w, http.StatusOK, list)
}

func describePasskey(p store.Passkey) wire.Passkey {
	return wire.Passkey{ID: p.ID, Label: p.Label, CreatedAt: p.CreatedAt, PRFSupported: p.PRFSalt != nil}
}

// LabelPasskey renames a passkey.
func (a *Accounts) LabelPasskey(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.LabelRequest](w, r)
	if err != nil {
		return err
	}
	label, err := web.CleanText("label", request.Label)
	if err != nil {
		return err
	}
	return web.OK(w, a.store.LabelPasskey(r.Context(), web.AccountID(r), passkeyID(r), label))
}

// RevokePasskey deletes a passkey, unless it is the account's last way in.
func (a *Accounts) RevokePasskey(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, a.store.RevokePasskey(r.Context(), web.AccountID(r), web.Caller(r).Session.ID, passkeyID(r)))
}

// passkeyID is 0, which no passkey has, for a path that holds no number.
func passkeyID(r *http.Request) int64 {
	id, _ := strconv.ParseInt(r.PathValue("id"), 10, 64)
	return id
}

package accounts

import (
	"net/http"

	"secrt/app/web"
	"secrt/app/wire"
)

// Rename changes the account's display name.
func (a *Accounts) Rename(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.RenameRequest](w, r)
	if err != nil {
		return err
	}
	name, err := web.CleanText("display_name", request.Name)
	if err != nil {
		return err
	}
	if name == "" {
		return web.BadRequest("display_name is required")
	}
	if err := a.store.RenameAccount(r.Context(), web.AccountID(r), name); err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, wire.RenameResponse{OK: true, Name: name})
}

// Delete erases the account with its links, keys and sessions.
func (a *Accounts) Delete(w http.ResponseWriter, r *http.Request) error {
	links, keys, err := a.store.DeleteAccount(r.Context(), web.AccountID(r), a.now())
	if err != nil {
		return err
	}
	a.setCookie(w, r, "", 0)
	return web.WriteJSON(w, http.StatusOK, wire.DeleteAccountResponse{OK: true, SecretsBurned: links, KeysRevoked: keys})
}

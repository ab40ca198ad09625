package accounts

import (
	"net/http"

	"secrt/app/web"
	"secrt/app/wire"
)

// ListUsers lists accounts, invitations and applications.
func (a *Accounts) ListUsers(w http.ResponseWriter, r *http.Request) error {
	users, err := a.admin.Users(r.Context())
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, wire.UserList{Users: users})
}

// Invite makes an invitation.
func (a *Accounts) Invite(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.InviteRequest](w, r)
	if err != nil {
		return err
	}
	invitation, err := a.admin.Invite(r.Context(), web.AccountID(r), request)
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusCreated, invitation)
}

// Approve approves an application.
func (a *Accounts) Approve(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, a.admin.Approve(r.Context(), r.PathValue("id")))
}

// Decline refuses an application or withdraws an invitation.
func (a *Accounts) Decline(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, a.admin.Decline(r.Context(), r.PathValue("id")))
}

// Suspend locks another account out.
func (a *Accounts) Suspend(w http.ResponseWriter, r *http.Request) error {
	if r.PathValue("id") == web.AccountID(r) {
		return web.BadRequest("an operator cannot suspend their own account")
	}
	return web.OK(w, a.admin.Suspend(r.Context(), r.PathValue("id")))
}

// Resume lets a suspended account back in.
func (a *Accounts) Resume(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, a.admin.Resume(r.Context(), r.PathValue("id")))
}

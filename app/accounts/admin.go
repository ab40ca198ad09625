package accounts

import (
	"context"
	"errors"
	"strings"
	"time"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// urlSetting is where the server notes its address for commands on its host.
const urlSetting = "url"

// Admin is what an operator can do, from the operator's page or from a shell on the host.
type Admin struct {
	Store *store.Store
	Now   func() time.Time
}

// JoinURL returns the link for an invitation's token. The fragment keeps it out of proxies' logs.
func JoinURL(baseURL, token string) string { return baseURL + "/join#" + token }

// Publish notes the server's address. While there is no operator, it returns a new link that makes one.
func (a *Accounts) Publish(ctx context.Context, baseURL string) (setupURL string, err error) {
	if err := a.store.SetSetting(ctx, urlSetting, baseURL); err != nil {
		return "", err
	}
	token := random.Token()
	setup := newInvitation(token, a.now(), invitationLifetime)
	setup.Operator, setup.Setup, setup.Approved = true, true, true
	switch err := a.store.CreateInvitation(ctx, setup); {
	case errors.Is(err, store.ErrExists):
		return "", nil
	case err != nil:
		return "", err
	}
	return JoinURL(baseURL, token), nil
}

// BaseURL returns the address that the server had at its last start.
func (a Admin) BaseURL(ctx context.Context) (string, error) { return a.Store.Setting(ctx, urlSetting) }

// Invite makes an invitation. It lapses with the account of the operator invitedBy, unless that is empty.
func (a Admin) Invite(ctx context.Context, invitedBy string, request wire.InviteRequest) (wire.InviteResponse, error) {
	token := random.Token()
	invitation := newInvitation(token, a.Now(), invitationLifetime)
	contact, err := web.CleanText("contact", request.Contact)
	if err != nil {
		return wire.InviteResponse{}, err
	}
	invitation.Contact, invitation.Operator, invitation.Approved, invitation.InvitedBy = contact, request.Operator, true, invitedBy
	return wire.InviteResponse{ID: invitation.ID, Token: token, ExpiresAt: invitation.ExpiresAt}, a.Store.CreateInvitation(ctx, invitation)
}

// Users lists those who wait for an account, then the accounts.
func (a Admin) Users(ctx context.Context) ([]wire.User, error) {
	invitations, err := a.Store.Invitations(ctx, a.Now())
	if err != nil {
		return nil, err
	}
	accounts, err := a.Store.Accounts(ctx)
	users := []wire.User{}
	for _, i := range invitations {
		user := wire.User{ID: i.ID, Status: "requested", Contact: i.Contact, Operator: i.Operator, CreatedAt: i.CreatedAt}
		if i.Approved {
			user.Status = "pending"
		}
		users = append(users, user)
	}
	for _, account := range accounts {
		user := wire.User{ID: account.ID, Status: "active", Name: account.Name, Contact: account.Contact, Operator: account.Operator, CreatedAt: account.CreatedAt}
		if account.Suspended {
			user.Status = "suspended"
		}
		users = append(users, user)
	}
	return users, err
}

// Approve lets an applicant set their account up.
func (a Admin) Approve(ctx context.Context, id string) error {
	return a.Store.ApproveInvitation(ctx, listedID(id), a.Now(), a.Now().Add(applicationLifetime))
}

// Decline refuses an application or withdraws an invitation.
func (a Admin) Decline(ctx context.Context, id string) error {
	return a.Store.DeleteInvitation(ctx, listedID(id))
}

// Suspend locks an account out at once.
func (a Admin) Suspend(ctx context.Context, id string) error {
	return a.Store.SetSuspended(ctx, id, true)
}

// Resume undoes Suspend.
func (a Admin) Resume(ctx context.Context, id string) error {
	return a.Store.SetSuspended(ctx, id, false)
}

// listedID also takes the application id that an applicant may have passed on.
func listedID(id string) string {
	if strings.HasPrefix(id, applicationTag) {
		return invitationID(applicationToken(id))
	}
	return id
}

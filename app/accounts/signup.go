package accounts

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"net/http"
	"time"

	"github.com/google/uuid"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	invitationLifetime  = 7 * 24 * time.Hour
	applicationLifetime = 30 * 24 * time.Hour

	applicationTag = "app_"
)

var errInvitationRequired = web.Errorf(http.StatusForbidden, wire.CodeInvitationRequired,
	"an account on this server needs an invitation or approval from its operator")

func tokenHash(token string) []byte {
	hash := sha256.Sum256([]byte(token))
	return hash[:]
}

// invitationID names an invitation to operators, and cannot be used as its token.
func invitationID(token string) string { return hex.EncodeToString(tokenHash(token)[:6]) }

func newInvitation(token string, now time.Time, lifetime time.Duration) store.Invitation {
	now = stamp(now)
	return store.Invitation{ID: invitationID(token), TokenHash: tokenHash(token), CreatedAt: now, ExpiresAt: now.Add(lifetime)}
}

// applicationToken derives from the application's id, so that the database holds
// neither. It is worth nothing until an operator approves.
func applicationToken(id string) string {
	return base64.RawURLEncoding.EncodeToString(tokenHash("secrt:v1:application:" + id))
}

// Enroll takes a request for an account.
func (a *Accounts) Enroll(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.EnrollRequest](a, a.signIns, w, r)
	if err != nil {
		return err
	}
	if a.policy.Signup == wire.SignupClosed {
		return web.Errorf(http.StatusForbidden, wire.CodeInvitationRequired, "this server takes no requests for accounts; ask its operator for an invitation")
	}
	id := applicationTag + random.Token()
	application := newInvitation(applicationToken(id), a.now(), applicationLifetime)
	if application.Contact, err = web.CleanText("contact", request.Contact); err != nil {
		return err
	}
	if application.Contact == "" {
		return web.BadRequest("contact is required, so that the operator knows who is asking")
	}
	application.Approved, application.Client = a.policy.Signup == wire.SignupOpen, a.clients.Key(r)
	if err := a.store.CreateInvitation(r.Context(), application); err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusCreated, describeApplication(id, application))
}

// ShowApplication tells an applicant whether they may go on.
func (a *Accounts) ShowApplication(w http.ResponseWriter, r *http.Request) error {
	if err := a.polls.Take(a.clients.Key(r), a.now()); err != nil {
		return err
	}
	application, err := a.store.Invitation(r.Context(), tokenHash(applicationToken(r.PathValue("id"))), a.now())
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, describeApplication(r.PathValue("id"), application))
}

func describeApplication(id string, application store.Invitation) wire.Application {
	if !application.Approved {
		return wire.Application{ID: id, Status: "pending"}
	}
	return wire.Application{ID: id, Status: "approved", Token: applicationToken(id)}
}

// CheckInvitation lets a client find out before it asks for a passphrase. It spends nothing.
func (a *Accounts) CheckInvitation(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.InvitationRequest](a, a.polls, w, r)
	if err != nil {
		return err
	}
	invitation, err := a.admit(r.Context(), request.Token)
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, wire.InvitationResponse{Operator: invitation.Operator})
}

// admit says whether a token, or the lack of one, could make an account now.
func (a *Accounts) admit(ctx context.Context, token string) (store.Invitation, error) {
	if token == "" {
		if a.policy.Signup != wire.SignupOpen {
			return store.Invitation{}, errInvitationRequired
		}
		return store.Invitation{}, nil
	}
	invitation, err := a.store.Invitation(ctx, tokenHash(token), a.now())
	if errors.Is(err, store.ErrNotFound) || err == nil && !invitation.Approved {
		return invitation, store.ErrInvitation
	}
	return invitation, err
}

// newAccount drafts an account. Storing it is what spends the token.
func (a *Accounts) newAccount(ctx context.Context, token, name string) (account store.NewAccount, err error) {
	if _, err := a.admit(ctx, token); err != nil {
		return account, err
	}
	if token != "" {
		account.Invitation = tokenHash(token)
	}
	name, err = web.CleanText("display_name", name)
	account.ID, account.Name, account.CreatedAt = uuid.NewString(), cmp.Or(name, nickname()), a.now()
	return account, err
}

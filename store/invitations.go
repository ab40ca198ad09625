package store

import (
	"context"
	"errors"
	"time"
)

// These keep strangers from filling the disk or the operator's page, and one of them from crowding the others out.
const maxApplications, maxApplicationsPerClient = 200, 10

// Errors of invitations.
var (
	ErrInvitation          = errors.New("the invitation is unknown, used or expired")
	ErrTooManyApplications = errors.New("too many applications are waiting")
)

// Invitation is the right to make one account, once it is Approved.
type Invitation struct {
	ID        string
	TokenHash []byte
	Contact   string
	// InvitedBy is the operator's account and Client the applicant's address hash, where there is one.
	InvitedBy, Client string
	// Setup marks the link that a server with no operator prints.
	Operator, Setup, Approved bool
	CreatedAt, ExpiresAt      time.Time
}

const invitationColumns = `id, contact, operator, approved, created_at, expires_at`

func invitationTarget(id string) Target { return Target{Type: "invitation", ID: id} }

func scanInvitation(r row) (i Invitation, err error) {
	err = r.scan(&i.ID, &i.Contact, &i.Operator, &i.Approved, instant{&i.CreatedAt}, instant{&i.ExpiresAt})
	return i, err
}

// CreateInvitation stores one. A set-up invitation replaces the last, and is
// ErrExists if there is an operator already.
func (s *Store) CreateInvitation(ctx context.Context, i Invitation) error {
	made := event(InvitationCreated, invitationTarget(i.ID), "operator", i.Operator, "setup", i.Setup)
	if i.Client != "" {
		made = event(AccountRequested, Target{Type: "invitation", ID: i.ID, anonymous: true})
	}
	return s.act(ctx, made, func(c *writeConn) error {
		var waiting, fromClient, operators int
		err := c.queryRow(`SELECT count(*), count(*) FILTER (WHERE client = ?), (SELECT count(*) FROM accounts WHERE operator)
			FROM invitations WHERE client <> ''`, i.Client).scan(&waiting, &fromClient, &operators)
		switch {
		case err != nil:
			return err
		case i.Client != "" && (waiting >= maxApplications || fromClient >= maxApplicationsPerClient):
			return ErrTooManyApplications
		case i.Setup && operators > 0:
			return ErrExists
		case !i.Approved:
			err = c.announce(Notice{Type: NoticeAccountRequested, Subject: i.ID, At: i.CreatedAt})
		}
		return errors.Join(err,
			c.exec(`DELETE FROM invitations WHERE setup AND ?`, i.Setup),
			c.exec(`INSERT INTO invitations VALUES (?, ?, ?, ?, ?, ?, nullif(?, ''), ?, ?, ?)`,
				i.ID, i.TokenHash, i.Contact, i.Operator, i.Setup, i.Approved, i.InvitedBy, i.Client, i.CreatedAt.UnixMilli(), i.ExpiresAt.UnixMilli()),
		)
	})
}

// Invitation finds one by its token's hash, approved or not.
func (s *Store) Invitation(ctx context.Context, tokenHash []byte, now time.Time) (Invitation, error) {
	return scanInvitation(s.queryRow(ctx, `SELECT `+invitationColumns+` FROM invitations WHERE token_hash = ? AND expires_at > ?`,
		tokenHash, now.UnixMilli()))
}

// Invitations lists all but the set-up invitation, oldest first.
func (s *Store) Invitations(ctx context.Context, now time.Time) ([]Invitation, error) {
	return queryAll(ctx, s, scanInvitation,
		`SELECT `+invitationColumns+` FROM invitations WHERE NOT setup AND expires_at > ? ORDER BY rowid`, now.UnixMilli())
}

// ApproveInvitation approves an application, which then lasts until expiresAt.
func (s *Store) ApproveInvitation(ctx context.Context, id string, now, expiresAt time.Time) error {
	return s.actOnOne(ctx, event(InvitationApproved, invitationTarget(id)),
		`UPDATE invitations SET approved = 1, client = '', expires_at = iif(approved, expires_at, ?) WHERE id = ? AND expires_at > ?`,
		expiresAt.UnixMilli(), id, now.UnixMilli())
}

// DeleteInvitation declines an application or withdraws an invitation.
func (s *Store) DeleteInvitation(ctx context.Context, id string) error {
	return s.actOnOne(ctx, event(InvitationDeclined, invitationTarget(id)), `DELETE FROM invitations WHERE id = ?`, id)
}

func spendInvitation(c *writeConn, tokenHash []byte, now time.Time) (Invitation, error) {
	i, err := scanInvitation(c.queryRow(`DELETE FROM invitations WHERE token_hash = ? AND approved AND expires_at > ?
		RETURNING `+invitationColumns, tokenHash, now.UnixMilli()))
	if errors.Is(err, ErrNotFound) {
		return i, ErrInvitation
	}
	// Once there is an operator, a set-up link in an old log must not make another.
	return i, errors.Join(err, c.exec(`DELETE FROM invitations WHERE setup AND ?`, i.Operator))
}

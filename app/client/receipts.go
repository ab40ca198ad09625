package client

import (
	"context"
	"errors"
	"net/http"
	"net/url"

	"secrt/app/crypto/link"
	"secrt/app/wire"
)

// Errors of receipts.
var (
	ErrNoReceipt = errors.New("the server has no such receipt; one is kept for 30 days after its link has ended")
	ErrEnded     = errors.New("that link has ended already: it was opened, burned or destroyed, or has expired")
)

// Receipt manages one link, with no account.
type Receipt struct {
	client *Client
	path   string
}

// Receipt takes [Sent.Receipt] or [Asked.Inbox]. It asks this client's server, whichever server the link names.
func (c *Client) Receipt(l link.Link) Receipt {
	token := l.Fragment()[1:]
	if l.Kind != link.Receipt {
		token = l.Key.ClaimToken() // Any other key must not reach the server.
	}
	return Receipt{c.anonymous().with(withHeader("X-Manage-Token", token)), "/api/v1/receipts/" + url.PathEscape(l.ID)}
}

// Show says what has become of the link, or returns [ErrNoReceipt].
func (r Receipt) Show(ctx context.Context) (wire.OwnLink, error) {
	l, err := ask[wire.OwnLink](ctx, r.client, http.MethodGet, r.path, nil)
	return l, ifNotFound(ErrNoReceipt, err)
}

// Burn destroys the link, or returns [ErrEnded].
func (r Receipt) Burn(ctx context.Context) error {
	return ifNotFound(ErrEnded, r.client.tell(ctx, http.MethodPost, r.path+"/burn", nil))
}

// Change gives the link another expiry or number of views, or returns [ErrEnded].
func (r Receipt) Change(ctx context.Context, change wire.LinkChange) (wire.OwnLink, error) {
	l, err := ask[wire.OwnLink](ctx, r.client, http.MethodPatch, r.path, change)
	return l, ifNotFound(ErrEnded, err)
}

// RequestMailCode has the server mail a code for [Client.ConfirmMail].
func (c *Client) RequestMailCode(ctx context.Context, email string) error {
	return ifNotFound(unsupported("mail"), c.tell(ctx, http.MethodPost, "/api/v1/mail/code", wire.MailConfirmation{Email: email}))
}

// ConfirmMail returns a ticket for [SendOptions.NotifyTicket], or an error that matches [ErrWrongCode].
func (c *Client) ConfirmMail(ctx context.Context, email, code string) (wire.MailTicket, error) {
	return ask[wire.MailTicket](ctx, c, http.MethodPost, "/api/v1/mail/confirm", wire.MailConfirmation{Email: email, Code: code})
}

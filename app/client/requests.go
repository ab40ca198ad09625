package client

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"time"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/crypto/notes"
	"secrt/app/crypto/request"
	"secrt/app/wire"
)

// ErrRequestGone means that a request takes no answer. The server does not say why.
var ErrRequestGone = errors.New("this request was already answered, was withdrawn or has expired; ask for a new link")

// RequestOptions adjust a request, as [SendOptions] do a link.
type RequestOptions struct {
	// TTL is how long it waits for an answer, and then the answer for its asker.
	TTL          time.Duration
	NotifyTicket string
}

// Asked is a request that waits for its answer.
type Asked struct {
	// Link is for the other side. Inbox is private: give it to [Client.Receive] or [Client.Receipt].
	Link, Inbox link.Link
	ExpiresAt   time.Time
	TTL         time.Duration
}

// Request makes a link by which someone can send the caller one secret. They are shown the prompt.
func (c *Client) Request(ctx context.Context, prompt string, options RequestOptions) (Asked, error) {
	d, err := c.draft(ctx, SendOptions{TTL: options.TTL, NotifyTicket: options.NotifyTicket})
	if err != nil {
		return Asked{}, err
	} else if !d.info.Features.Requests {
		return Asked{}, unsupported("requests")
	}
	asker := request.NewAsker()
	if d.request.Envelope, err = asker.Seal(prompt); err != nil {
		return Asked{}, err
	}
	l := asker.Link()
	d.request.Kind, d.request.ClaimHash, d.request.AskerHash = wire.KindRequest, l.Key.ClaimHash(), envelope.Key(asker).ClaimHash()
	sent, err := d.create(ctx, l)
	if err != nil {
		return Asked{}, err
	}
	return Asked{sent.Link, link.Link{Server: sent.Link.Server, ID: sent.Link.ID, Kind: link.Inbox, Key: envelope.Key(asker)}, sent.ExpiresAt, sent.TTL}, nil
}

func requestPath(id string) string { return "/api/v1/requests/" + url.PathEscape(id) }

// requestKeyLabel keeps a server from passing a request's key off as its note, or a note as its key.
const requestKeyLabel = "request-key:"

// KeepInbox stores an inbox link's key under the notes key, so that the account's other devices can open the answer.
func (c *Client) KeepInbox(ctx context.Context, key notes.Key, inbox link.Link) error {
	return c.putEncrypted(ctx, requestPath(inbox.ID)+"/key", key, requestKeyLabel+inbox.ID, inbox.Fragment())
}

// Inbox returns what [Client.KeepInbox] stored for one of the caller's requests.
func (c *Client) Inbox(key notes.Key, l wire.OwnLink) (link.Link, error) {
	if l.RequestKey == nil {
		return link.Link{}, errors.New("the account keeps no key to that; it takes the request's private link")
	}
	fragment, err := decryptMeta(key, requestKeyLabel+l.ID, l.RequestKey)
	if err != nil {
		return link.Link{}, err
	}
	return link.Parse(link.Link{Server: c.base, ID: l.ID, Kind: link.Inbox}.URL() + fragment)
}

func (in *Incoming) awaitAnswer(ctx context.Context) error {
	switch receipt, err := in.client.Receipt(in.link).Show(ctx); {
	case errors.Is(err, ErrNoReceipt), err == nil && !receipt.EndedAt.IsZero():
		return inboxGoneError{receipt.State}
	case err != nil:
		return err
	case receipt.State == wire.StateWaiting:
		return ErrNotAnswered
	default:
		in.peeked.ExpiresAt = receipt.ExpiresAt
		return nil
	}
}

type inboxGoneError struct{ state wire.State }

func (e inboxGoneError) Error() string {
	switch e.state {
	case wire.StateOpened:
		return "the answer to this request was already opened"
	case wire.StateBurned:
		return "this request was burned"
	case wire.StateExpired:
		return "this request has expired"
	}
	return "the server knows no such request; it may have ended more than 30 days ago"
}

func (inboxGoneError) Unwrap() error { return ErrGone }

// Question is a request as the other side has it.
type Question struct {
	// Prompt is the asker's text: escape it before display.
	Prompt    string
	ExpiresAt time.Time

	client   *Client
	id       string
	request  request.Request
	maxBytes int64
}

// ReadRequest asks this client's server for a request, whichever server the link names, and consumes
// nothing. It returns [request.ErrSwappedKey] if the public key is not the one that the link vouches for.
func (c *Client) ReadRequest(ctx context.Context, l link.Link) (*Question, error) {
	if l.Kind != link.Request {
		return nil, errors.New("that is not a request's link; one has /r/ in it")
	}
	c = c.anonymous().with(withHeader("X-Claim-Token", l.Key.ClaimToken()))
	stored, err := ask[wire.OpenRequest](ctx, c, http.MethodGet, requestPath(l.ID), nil)
	if err != nil {
		return nil, ifNotFound(ErrRequestGone, err)
	}
	checked, err := request.Read(l, stored.Request)
	if err != nil {
		return nil, err
	}
	return &Question{checked.Prompt, stored.ExpiresAt, c, l.ID, checked, stored.MaxAnswerBytes}, nil
}

// Answer encrypts a secret for the asker and uploads it. A request takes one.
func (q *Question) Answer(ctx context.Context, secret envelope.Secret) error {
	sealed, err := q.request.Answer(secret)
	if err != nil {
		return err
	}
	if err := checkSize(sealed, q.maxBytes); err != nil {
		return err
	}
	return ifNotFound(ErrRequestGone, q.client.tell(ctx, http.MethodPost, requestPath(q.id)+"/answer", wire.Answer{Envelope: sealed}))
}

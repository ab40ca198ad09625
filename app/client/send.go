package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/internal/size"
	"secrt/app/internal/ttl"
	"secrt/app/wire"
)

// SendOptions adjust a link. The zero value gives the server's defaults.
type SendOptions struct {
	// TTL is how long the link lives, in whole seconds.
	TTL        time.Duration
	Passphrase string
	// Views is how often the link opens.
	Views int
	// StrictTries, from 1 to 10, has the server give the ciphertext only for the right
	// passphrase, and destroy it after so many wrong ones.
	StrictTries int
	// Networks are addresses or prefixes to open it from, and Emails are whose mailbox it takes.
	Networks, Emails []string
	// Receipt asks for [Sent.Receipt], where the server has receipts.
	Receipt bool
	// NotifyTicket, from [Client.ConfirmMail], has the server mail what becomes of the link.
	NotifyTicket string
	// Progress hears from [Client.SendFiles] while that sends chunks, one call at a time.
	Progress func(Progress)
}

// Sent is a link that waits to be opened.
type Sent struct {
	Link link.Link
	// Receipt is for [Client.Receipt]. Its ID is empty if there is none.
	Receipt   link.Link
	ExpiresAt time.Time
	// TTL is the lifetime that it got, which holds whatever this machine's clock says.
	TTL time.Duration
}

// Send encrypts a secret and uploads it, as the client's account if it has one. What is over the server's limit is
// refused before the upload, with an error that matches [envelope.ErrTooLarge]. So is an option that the server lacks.
func (c *Client) Send(ctx context.Context, secret envelope.Secret, options SendOptions) (Sent, error) {
	d, err := c.draft(ctx, options)
	if err != nil {
		return Sent{}, err
	}
	return d.send(ctx, secret)
}

// draft is a link whose options the server is known to take.
type draft struct {
	client  *Client
	info    wire.Info
	routes  string
	tier    wire.Tier
	options SendOptions
	request wire.CreateRequest
}

func (c *Client) draft(ctx context.Context, options SendOptions) (*draft, error) {
	info, err := c.Info(ctx)
	if err != nil {
		return nil, err
	}
	d := &draft{client: c, info: info, routes: "/api/v1/public/", tier: info.Limits.Public, options: options}
	d.request.LinkOptions = wire.LinkOptions{
		Networks: options.Networks, Emails: options.Emails, NotifyTicket: options.NotifyTicket, Receipt: options.Receipt && info.Features.Receipts,
	}
	if c.credential != "" {
		d.routes, d.tier = "/api/v1/", info.Limits.Authed
	}
	if options.TTL != 0 {
		d.request.TTLSeconds = new(int64(options.TTL / time.Second))
	}
	if options.Views != 0 && options.Views != 1 {
		d.request.MaxViews = &options.Views
	}
	if options.StrictTries != 0 {
		d.request.StrictTries = &options.StrictTries
	}
	switch longest := time.Duration(info.TTL.MaxSeconds) * time.Second; {
	case c.credential != "" && !info.Authenticated:
		return nil, ErrUnauthorized
	case options.TTL < 0 || options.TTL > longest || options.TTL%time.Second != 0:
		return nil, fmt.Errorf("this server allows lifetimes from 1 second to %s, in whole seconds", ttl.Words(longest))
	case options.StrictTries != 0 && options.Passphrase == "":
		return nil, errors.New("a limit on tries needs a passphrase")
	case !info.Features.LinkControls && (d.request.MaxViews != nil || options.StrictTries != 0 || len(options.Networks) > 0):
		return nil, unsupported("limits on views, tries or networks")
	case !info.Features.Mail && (len(options.Emails) > 0 || options.NotifyTicket != ""):
		return nil, unsupported("mail")
	}
	return d, nil
}

func (d *draft) send(ctx context.Context, secret envelope.Secret) (Sent, error) {
	l, err := d.seal(secret)
	if err != nil {
		return Sent{}, err
	}
	return d.create(ctx, l)
}

// seal returns the link to be, which has only its key so far.
func (d *draft) seal(secret envelope.Secret) (link.Link, error) {
	sealed, err := envelope.Seal(secret, d.options.Passphrase)
	if d.request.Envelope, d.request.ClaimHash = sealed.Envelope, sealed.ClaimHash; d.info.Features.PassphraseProof {
		d.request.ProofHash = sealed.ProofHash
	}
	return link.Link{Key: sealed.Key}, err
}

// create uploads the draft, and completes its link.
func (d *draft) create(ctx context.Context, l link.Link) (Sent, error) {
	if err := checkSize(d.request.Envelope, d.tier.MaxEnvelopeBytes); err != nil {
		return Sent{}, err
	}
	created, err := ask[wire.CreateResponse](ctx, d.client, http.MethodPost, d.routes+"secrets", d.request)
	if err != nil {
		return Sent{}, err
	}
	if l.Server, l.ID = d.client.base, created.ID; created.ShareURLInferred {
		created.ShareURL = l.URL()
	}
	// Reading it back keeps anything but a well-formed link from reaching the caller.
	shared, err := link.Parse(created.ShareURL + l.Fragment())
	if l.Server = shared.Server; err != nil || shared != l {
		return Sent{}, errors.New("the server answered with an unusable link")
	}
	sent := Sent{Link: shared, ExpiresAt: created.ExpiresAt, TTL: cmp.Or(d.options.TTL, time.Duration(d.info.TTL.DefaultSeconds)*time.Second)}
	if len(created.ManageToken) == len(envelope.Key{}) {
		sent.Receipt = link.Link{Server: l.Server, ID: l.ID, Kind: link.Receipt, Key: envelope.Key(created.ManageToken)}
	}
	return sent, nil
}

func checkSize(sealed []byte, limit int64) error {
	if limit > 0 && int64(len(sealed)) > limit {
		return tooLargeError{over: int64(len(sealed)) - limit, limit: limit}
	}
	return nil
}

type tooLargeError struct{ over, limit int64 }

func (e tooLargeError) Error() string {
	return fmt.Sprintf("too large by %s, so nothing was uploaded: this server takes %s after encryption, which holds about %s",
		size.Format(e.over), size.Format(e.limit), size.Format(size.ContentCapacity(e.limit)))
}

func (tooLargeError) Unwrap() error { return envelope.ErrTooLarge }

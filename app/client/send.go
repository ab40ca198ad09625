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
}

// Sent is a link that waits to be opened.
type Sent struct {
	Link      link.Link
	ExpiresAt time.Time
	// TTL is the lifetime that it got, which holds whatever this machine's clock says.
	TTL time.Duration
}

// Send encrypts a secret and uploads it, as the client's account if it has one. What is over the server's limit is
// refused before the upload, with an error that matches [envelope.ErrTooLarge].
func (c *Client) Send(ctx context.Context, secret envelope.Secret, options SendOptions) (Sent, error) {
	info, err := c.Info(ctx)
	if err != nil {
		return Sent{}, err
	}
	path, tier := "/api/v1/public/secrets", info.Limits.Public
	if c.credential != "" {
		if !info.Authenticated {
			return Sent{}, ErrUnauthorized
		}
		path, tier = "/api/v1/secrets", info.Limits.Authed
	}
	if longest := time.Duration(info.TTL.MaxSeconds) * time.Second; options.TTL < 0 || options.TTL > longest || options.TTL%time.Second != 0 {
		return Sent{}, fmt.Errorf("this server allows lifetimes from 1 second to %s, in whole seconds", ttl.Words(longest))
	}
	sealed, err := envelope.Seal(secret, options.Passphrase)
	if err != nil {
		return Sent{}, err
	}
	if limit := tier.MaxEnvelopeBytes; limit > 0 && int64(len(sealed.Envelope)) > limit {
		return Sent{}, tooLargeError{over: int64(len(sealed.Envelope)) - limit, limit: limit}
	}

	request := wire.CreateRequest{Envelope: sealed.Envelope, ClaimHash: sealed.ClaimHash}
	if options.TTL != 0 {
		request.TTLSeconds = new(int64(options.TTL / time.Second))
	}
	if info.Features.PassphraseProof {
		request.ProofHash = sealed.ProofHash
	}
	var created wire.CreateResponse
	if err := c.call(ctx, http.MethodPost, path, request, &created); err != nil {
		return Sent{}, err
	}
	if created.ShareURLInferred {
		created.ShareURL = c.base + "/s/" + created.ID
	}
	// Reading it back keeps anything but a well-formed link from reaching the caller.
	shared, err := link.Parse(created.ShareURL + link.Link{Key: sealed.Key}.String())
	if err != nil || shared.ID != created.ID || shared.Key != sealed.Key {
		return Sent{}, errors.New("the server answered with an unusable link")
	}
	lifetime := cmp.Or(options.TTL, time.Duration(info.TTL.DefaultSeconds)*time.Second)
	return Sent{Link: shared, ExpiresAt: created.ExpiresAt, TTL: lifetime}, nil
}

type tooLargeError struct{ over, limit int64 }

func (e tooLargeError) Error() string {
	return fmt.Sprintf("too large by %s, so nothing was uploaded: this server takes %s after encryption, which holds about %s",
		size.Format(e.over), size.Format(e.limit), size.Format(size.ContentCapacity(e.limit)))
}

func (tooLargeError) Unwrap() error { return envelope.ErrTooLarge }

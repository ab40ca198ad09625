package client

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/wire"
)

// Incoming is a secret on its way in. It keeps what it has claimed, so a failed
// [Incoming.Open] can be tried again. It is not safe for concurrent use.
type Incoming struct {
	client  *Client
	link    link.Link
	peeked  wire.PeekResponse
	claimed *wire.ClaimResponse
}

// Receive asks this client's server about a link, whichever server the link
// names, and consumes nothing. It returns [ErrGone] if the server can tell that
// the link is.
func (c *Client) Receive(ctx context.Context, l link.Link) (*Incoming, error) {
	c = c.anonymous()
	info, err := c.Info(ctx)
	if err != nil {
		return nil, err
	}
	in := &Incoming{client: c, link: l}
	if info.Features.Peek {
		if err := in.post(ctx, "peek", wire.PeekRequest{Claim: l.Key.ClaimToken()}, &in.peeked); err != nil {
			return nil, err
		}
	}
	if !info.Features.PassphraseProof {
		in.peeked.TriesLeft = 0
	}
	return in, nil
}

// Resume continues with what [Incoming.Claimed] returned earlier. It needs no server.
func Resume(l link.Link, claimed wire.ClaimResponse) *Incoming {
	return &Incoming{link: l, claimed: &claimed}
}

// Claimed returns the still-encrypted secret once the server has given it up.
// That is then the only copy: a program that cannot finish should save it.
func (in *Incoming) Claimed() (wire.ClaimResponse, bool) {
	if in.claimed == nil {
		return wire.ClaimResponse{}, false
	}
	return *in.claimed, true
}

// TriesLeft returns after how many wrong passphrases the server destroys the
// secret. If limited is false, wrong ones are not counted.
func (in *Incoming) TriesLeft() (tries int, limited bool) {
	return in.peeked.TriesLeft, in.claimed == nil && in.peeked.KDF != nil && in.peeked.TriesLeft > 0
}

// ExpiresAt returns when the link would have expired. It is zero before the
// claim if the server cannot peek.
func (in *Incoming) ExpiresAt() time.Time {
	if in.claimed != nil {
		return in.claimed.ExpiresAt
	}
	return in.peeked.ExpiresAt
}

// Open claims the secret, unless it has already, and decrypts it. After
// [envelope.ErrPassphraseRequired] or [envelope.ErrWrongPassphrase], call it
// again with another passphrase. The last wrong try gives [ErrDestroyed].
func (in *Incoming) Open(ctx context.Context, passphrase string) (envelope.Secret, error) {
	opener := envelope.NewOpener(in.link.Key, passphrase)
	_, proving := in.TriesLeft()
	if in.claimed == nil {
		if err := in.claim(ctx, opener, proving); err != nil {
			return envelope.Secret{}, err
		}
	}
	secret, err := opener.Open(in.claimed.Envelope)
	if proving && errors.Is(err, envelope.ErrWrongPassphrase) {
		err = envelope.ErrDamaged // The server has just accepted this passphrase.
	}
	return secret, err
}

func (in *Incoming) claim(ctx context.Context, opener *envelope.Opener, proving bool) error {
	request := wire.ClaimRequest{Claim: in.link.Key.ClaimToken()}
	if in.peeked.KDF != nil {
		// Also checks that there is a passphrase and that its cost is bearable, before anything is spent.
		proof, err := opener.Proof(in.peeked.KDF)
		if err != nil {
			return err
		}
		if proving {
			request.Proof = proof
		}
	}
	var claimed wire.ClaimResponse
	err := in.post(ctx, "claim", request, &claimed)
	if failure, ok := errors.AsType[*Error](err); ok && failure.Code == wire.CodeWrongPassphrase {
		if failure.triesLeft <= 0 {
			return ErrDestroyed
		}
		in.peeked.TriesLeft = failure.triesLeft
	}
	if err == nil && len(claimed.Envelope) == 0 {
		return errors.New("the server's answer holds no secret")
	}
	if err == nil {
		in.claimed = &claimed
	}
	if errors.As(err, new(net.Error)) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("%w; try again, but the link may have been used up", err)
	}
	return err
}

func (in *Incoming) post(ctx context.Context, action string, request, response any) error {
	return ifNotFound(ErrGone, in.client.call(ctx, http.MethodPost, linkPath(in.link.ID)+"/"+action, request, response))
}

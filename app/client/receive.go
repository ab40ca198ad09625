package client

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/crypto/request"
	"secrt/app/wire"
)

// Incoming is a secret on its way in. It keeps what it has claimed, so a failed
// [Incoming.Open] can be tried again. It is not safe for concurrent use.
type Incoming struct {
	client  *Client
	link    link.Link
	peeked  wire.PeekResponse
	claimed *wire.ClaimResponse

	email, code string
}

// Receive asks this client's server about a link, whichever server the link
// names, and consumes nothing. It returns [ErrGone] if the server can tell that
// the link is. For a request's inbox link, it returns [ErrNotAnswered] until there is an answer.
func (c *Client) Receive(ctx context.Context, l link.Link) (*Incoming, error) {
	c = c.anonymous()
	info, err := c.Info(ctx)
	if err != nil {
		return nil, err
	}
	in := &Incoming{client: c, link: l}
	switch l.Kind {
	case link.Request, link.Receipt:
		return nil, errors.New("this link holds no secret: it is a request or a receipt")
	case link.Inbox:
		return in, in.awaitAnswer(ctx)
	}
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

// Resume continues with what [Incoming.Claimed] returned earlier. Only a download needs the server.
func (c *Client) Resume(l link.Link, claimed wire.ClaimResponse) *Incoming {
	return &Incoming{client: c.anonymous(), link: l, claimed: &claimed}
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

// ViewsLeft returns how often the link still opens, as far as is known.
func (in *Incoming) ViewsLeft() int {
	if in.claimed != nil {
		return in.claimed.ViewsLeft
	}
	return max(in.peeked.ViewsLeft, 1)
}

// NeedsCode reports whether [Incoming.Open] takes a mailed code.
func (in *Incoming) NeedsCode() bool { return in.claimed == nil && in.peeked.NeedsCode }

// RequestCode has the server mail a code, if the sender named that address.
func (in *Incoming) RequestCode(ctx context.Context, email string) error {
	if !in.NeedsCode() {
		return errors.New("this link needs no code")
	}
	return in.post(ctx, "code", wire.CodeRequest{Claim: in.link.Key.ClaimToken(), Email: email}, new(wire.OK))
}

// UseCode has [Incoming.Open] show a code. A wrong one then gives [ErrWrongCode].
func (in *Incoming) UseCode(email, code string) { in.email, in.code = email, code }

// Open claims the secret, unless it has already, and decrypts it. After
// [envelope.ErrPassphraseRequired] or [envelope.ErrWrongPassphrase], call it
// again with another passphrase. The last wrong try gives [ErrDestroyed].
func (in *Incoming) Open(ctx context.Context, passphrase string) (envelope.Secret, error) {
	if _, _, ok := in.Files(); ok {
		return envelope.Secret{}, ErrHoldsFiles
	}
	return in.open(ctx, passphrase)
}

func (in *Incoming) open(ctx context.Context, passphrase string) (envelope.Secret, error) {
	opener := envelope.NewOpener(in.link.Key, passphrase)
	_, proving := in.TriesLeft()
	if in.claimed == nil {
		if err := in.claim(ctx, opener, proving); err != nil {
			return envelope.Secret{}, err
		}
	}
	if in.link.Kind == link.Inbox {
		return request.Asker(in.link.Key).Open(in.claimed.Envelope)
	}
	secret, err := opener.Open(in.claimed.Envelope)
	if proving && errors.Is(err, envelope.ErrWrongPassphrase) {
		err = envelope.ErrDamaged // The server has just accepted this passphrase.
	}
	return secret, err
}

func (in *Incoming) claim(ctx context.Context, opener *envelope.Opener, proving bool) error {
	request := wire.ClaimRequest{Claim: in.link.Key.ClaimToken()}
	if in.link.Kind == link.Inbox {
		request.Kind = wire.KindAnswer
	} else if in.peeked.Kind == wire.KindFiles {
		request.Kind = wire.KindFiles
	}
	if in.NeedsCode() {
		if request.Email, request.Code = in.email, in.code; in.code == "" {
			return ErrCodeRequired
		}
	}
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
	if errors.As(err, new(lineError)) {
		return fmt.Errorf("%w; try again, but the link may have been used up", err)
	}
	return err
}

func (in *Incoming) post(ctx context.Context, action string, request, response any) error {
	return ifNotFound(ErrGone, in.client.call(ctx, http.MethodPost, linkPath(in.link.ID)+"/"+action, request, response))
}

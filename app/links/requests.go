package links

import (
	"cmp"
	"errors"
	"net/http"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

var errAskerFull = web.Errorf(http.StatusRequestEntityTooLarge, wire.CodeQuotaExceeded,
	"whoever asked has no room for an answer of this size; the request is still open")

// findRequest takes the token from a header, since an answer's limit depends on whose request it is.
func (l *Links) findRequest(r *http.Request, limiter *web.Limiter) (store.Link, store.Claim, error) {
	if err := limiter.Take(l.clients.Key(r), l.now()); err != nil {
		return store.Link{}, store.Claim{}, err
	}
	link, claim, err := l.peek(r, cmp.Or(r.Header.Get("X-Claim-Token"), "none"))
	if err == nil && link.Kind != wire.KindRequest {
		err = store.ErrWrongKind
	}
	return link, claim, err
}

// ShowRequest gives whoever holds a request's link its public key and encrypted prompt.
func (l *Links) ShowRequest(w http.ResponseWriter, r *http.Request) error {
	link, _, err := l.findRequest(r, l.peeks)
	return web.Reply(w, wire.OpenRequest{Request: link.Envelope, ExpiresAt: link.ExpiresAt, MaxAnswerBytes: l.tierOf(link.AccountID).MaxEnvelopeBytes}, err)
}

// Answer stores a request's one answer, within the asker's limits.
func (l *Links) Answer(w http.ResponseWriter, r *http.Request) error {
	link, claim, err := l.findRequest(r, l.claims)
	if err != nil {
		return err
	}
	var answer wire.Answer
	t := l.tierOf(link.AccountID)
	if err := t.body.Read(w, r, &answer); err != nil {
		return err
	}
	if int64(len(answer.Envelope)) > t.MaxEnvelopeBytes {
		return t.body.TooLarge
	}
	if outside, err := inspect(answer.Envelope); err != nil {
		return err
	} else if outside.passphraseKDF() != nil {
		return web.BadRequest("an answer has no passphrase")
	}
	claim.At = l.now()
	if err = l.store.AnswerRequest(r.Context(), claim, answer.Envelope, t.quota); errors.Is(err, store.ErrOwnerBytes) {
		return errAskerFull
	}
	return web.OK(w, t.explain(err))
}

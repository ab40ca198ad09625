package links

import (
	"errors"
	"net/http"
	"time"

	"secrt/app/internal/random"
	"secrt/app/internal/size"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	// EnvelopeCeiling holds the largest content that a client would open, in base64.
	EnvelopeCeiling = 140 << 20
	// bodyAllowance is for the fields around the envelope.
	bodyAllowance = 16 << 10

	passphraseTries = 10
	idLength        = 12 // 71 random bits
)

// CreatePublic stores an anonymous sender's envelope.
func (l *Links) CreatePublic(w http.ResponseWriter, r *http.Request) error {
	owner := l.clients.Key(r)
	if err := l.creates.Take(owner, l.now()); err != nil {
		return err
	}
	var request wire.CreateRequest
	if err := l.createBody.Read(w, r, &request); err != nil {
		return err
	}
	link, err := l.policy.newLink(request, owner, l.now())
	if err != nil {
		return err
	}
	quota := store.Quota{OwnerLinks: l.policy.Public.MaxSecrets, OwnerBytes: l.policy.Public.MaxTotalBytes, TotalBytes: l.policy.MaxStorage}
	if err := l.store.CreateLink(r.Context(), link, quota); err != nil {
		return explainQuota(err, quota)
	}
	return web.WriteJSON(w, http.StatusCreated, wire.CreateResponse{
		ID:               link.ID,
		ShareURL:         l.site.BaseURL(r) + "/s/" + link.ID,
		ShareURLInferred: l.site.URL == nil,
		ExpiresAt:        link.ExpiresAt,
	})
}

func (p Policy) createBody() web.Body {
	return web.Body{
		MaxBytes:  p.Public.MaxEnvelopeBytes + bodyAllowance,
		TooLarge:  p.errTooLarge(),
		WrongType: map[string]error{"ttl_seconds": p.errTTL()},
	}
}

func (p Policy) newLink(request wire.CreateRequest, owner string, now time.Time) (store.Link, error) {
	link := store.Link{
		ID: random.Text(random.Alphanumeric, idLength), Owner: owner, CreatedAt: now.UTC().Truncate(time.Millisecond), Envelope: request.Envelope,
		ClaimHash: decodeToken(request.ClaimHash), ProofHash: decodeToken(request.ProofHash),
	}
	if int64(len(link.Envelope)) > p.Public.MaxEnvelopeBytes {
		return link, p.errTooLarge()
	}
	outside, err := inspect(link.Envelope)
	if err != nil {
		return link, err
	}
	if link.ClaimHash == nil {
		return link, errNotAToken("claim_hash")
	}
	if request.ProofHash != "" {
		if link.ProofHash == nil {
			return link, errNotAToken("passphrase_proof_hash")
		}
		if outside.passphraseKDF() == nil {
			return link, web.BadRequest("passphrase_proof_hash needs an envelope that has a passphrase")
		}
		link.TriesLeft = passphraseTries
	}
	lifetime := p.DefaultTTL
	if asked := request.TTLSeconds; asked != nil {
		if *asked < 1 || *asked > seconds(p.MaxTTL) {
			return link, p.errTTL()
		}
		lifetime = time.Duration(*asked) * time.Second
	}
	link.ExpiresAt = link.CreatedAt.Add(lifetime)
	return link, nil
}

func (p Policy) errTTL() error {
	return web.BadRequest("ttl_seconds must be a whole number from 1 to %d", seconds(p.MaxTTL))
}

func (p Policy) errTooLarge() error {
	return web.Errorf(http.StatusBadRequest, wire.CodeTooLarge, "envelope exceeds maximum size (%s)", size.Format(p.Public.MaxEnvelopeBytes))
}

// explainQuota uses the reference server's statuses and opening words, which scripts match on.
func explainQuota(err error, quota store.Quota) error {
	switch {
	case errors.Is(err, store.ErrOwnerLinks):
		return web.Errorf(http.StatusTooManyRequests, wire.CodeTooManySecrets,
			"secret limit exceeded (max %d active secrets); wait until one is opened or expires", quota.OwnerLinks).Retry(time.Minute)
	case errors.Is(err, store.ErrOwnerBytes):
		return web.Errorf(http.StatusRequestEntityTooLarge, wire.CodeQuotaExceeded,
			"storage quota exceeded (limit %s); wait until one of your links is opened or expires", size.Format(quota.OwnerBytes))
	case errors.Is(err, store.ErrTotalBytes):
		return web.Errorf(http.StatusInsufficientStorage, wire.CodeStorageFull,
			"the server's storage is full (limit %s); try later, or ask its operator to raise --max-storage", size.Format(quota.TotalBytes))
	}
	return err
}

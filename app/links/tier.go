package links

import (
	"cmp"
	"errors"
	"net/http"
	"time"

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
)

// tier enforces the limits of one kind of sender.
type tier struct {
	wire.Tier
	creates *web.Limiter
	body    web.Body
	quota   store.Quota
}

func (p Policy) newTier(limits wire.Tier) tier {
	// No envelope can be larger than its sender's whole quota, and clients are told so.
	limits.MaxEnvelopeBytes = min(cmp.Or(limits.MaxEnvelopeBytes, EnvelopeCeiling), cmp.Or(limits.MaxTotalBytes, EnvelopeCeiling), EnvelopeCeiling)
	return tier{
		Tier:    limits,
		creates: web.NewLimiter(limits.Rate),
		quota:   store.Quota{OwnerLinks: limits.MaxSecrets, OwnerBytes: limits.MaxTotalBytes, TotalBytes: p.MaxStorage},
		body: web.Body{
			MaxBytes:  limits.MaxEnvelopeBytes + bodyAllowance,
			TooLarge:  web.Errorf(http.StatusBadRequest, wire.CodeTooLarge, "envelope exceeds maximum size (%s)", size.Format(limits.MaxEnvelopeBytes)),
			WrongType: map[string]error{"ttl_seconds": p.errTTL(), "max_views": errViews, "strict_tries": errTries},
		},
	}
}

func (l *Links) tierOf(accountID string) tier {
	if accountID == "" {
		return l.public
	}
	return l.authed
}

// explain uses the reference server's statuses and opening words, which scripts match on.
func (t tier) explain(err error) error {
	switch {
	case errors.Is(err, store.ErrOwnerLinks):
		return web.Errorf(http.StatusTooManyRequests, wire.CodeTooManySecrets,
			"secret limit exceeded (max %d active secrets); wait until one is opened or expires", t.quota.OwnerLinks).Retry(time.Minute)
	case errors.Is(err, store.ErrOwnerBytes):
		return web.Errorf(http.StatusRequestEntityTooLarge, wire.CodeQuotaExceeded,
			"storage quota exceeded (limit %s); wait until one of your links is opened or expires", size.Format(t.quota.OwnerBytes))
	case errors.Is(err, store.ErrTotalBytes):
		return web.Errorf(http.StatusInsufficientStorage, wire.CodeStorageFull,
			"the server's storage is full (limit %s); try later, or ask its operator to raise --max-storage", size.Format(t.quota.TotalBytes))
	}
	return err
}

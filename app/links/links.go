// Package links serves one-time links and requests: creating, claiming and managing them, and their pages.
package links

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"time"

	"secrt/app/notify"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// Policy holds the operator's limits. A quota or rate of zero is off.
type Policy struct {
	DefaultTTL     time.Duration
	MaxTTL         time.Duration
	Public, Authed wire.Tier
	// RequireAccount closes the public tier. Anyone can still open a link.
	RequireAccount bool
	ClaimRate      wire.Rate
	MaxStorage     int64
	// MinFreeDisk is what uploads leave free.
	MinFreeDisk int64
}

// Links holds the feature's handlers.
type Links struct {
	store   *store.Store
	policy  Policy
	site    web.Site
	clients *web.Clients
	mail    *notify.Mail
	now     func() time.Time

	started        time.Time
	transfers      *web.Gate
	public, authed tier
	// Each has a bucket of its own, so that looking never delays opening.
	peeks, claims, receipts *web.Limiter
}

// New returns the feature.
func New(db *store.Store, policy Policy, site web.Site, clients *web.Clients, mail *notify.Mail, now func() time.Time) *Links {
	return &Links{
		store: db, policy: policy, site: site, clients: clients, mail: mail, now: now,
		started: now(), transfers: web.NewGate(maxChunksInMemory, maxChunksEach),
		public: policy.newTier(policy.Public), authed: policy.newTier(policy.Authed),
		peeks: web.NewLimiter(policy.ClaimRate), claims: web.NewLimiter(policy.ClaimRate), receipts: web.NewLimiter(policy.ClaimRate),
	}
}

// Describe adds the feature's part to the server's description of itself.
func (l *Links) Describe(info *wire.Info) {
	info.TTL = wire.TTL{DefaultSeconds: seconds(l.policy.DefaultTTL), MaxSeconds: seconds(l.policy.MaxTTL)}
	info.Limits = wire.Limits{Public: l.public.Tier, Authed: l.authed.Tier}
	info.RequireAccount = l.policy.RequireAccount
	info.ClaimRate = l.policy.ClaimRate
	features := &info.Features
	features.Peek, features.PassphraseProof, features.LinkControls, features.Receipts, features.Requests = true, true, true, true, true
	features.Files = true
}

// RequiresAccount reports whether only account holders may send.
func (l *Links) RequiresAccount() bool { return l.policy.RequireAccount }

// Reap forgets expired links and idle callers. Expiry does not depend on it.
func (l *Links) Reap(ctx context.Context) error {
	now := l.now()
	for _, limiter := range []*web.Limiter{l.public.creates, l.authed.creates, l.peeks, l.claims, l.receipts} {
		limiter.Sweep(now)
	}
	_, err := l.store.ReapLinks(ctx, now)
	return err
}

func seconds(d time.Duration) int64 { return int64(d / time.Second) }

// decodeToken returns nil unless text is 32 bytes in base64url, as tokens and their hashes are.
func decodeToken(text string) []byte {
	token, err := base64.RawURLEncoding.Strict().DecodeString(text)
	if err != nil || len(token) != sha256.Size {
		return nil
	}
	return token
}

func errNotAToken(field string) error {
	return web.BadRequest("%s must be 32 bytes in base64url", field)
}

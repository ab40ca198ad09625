// Package accounts serves sign-up, sign-in, sessions, API keys and the storage
// of notes keys. It checks proofs and keeps ciphertext; it can decrypt nothing.
package accounts

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"net/http"
	"time"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// pollRate covers waiting for an approval, at several devices behind one address.
var pollRate = wire.Rate{PerSecond: 3, Burst: 30}

// Policy holds the operator's settings. A quota or rate of zero is off.
type Policy struct {
	Signup     wire.Signup
	SignInRate wire.Rate
	KeyRate    wire.Rate
	KeyQuota   store.KeyQuota
}

// Secrets are the server's own, and never in the database.
type Secrets struct {
	APIKeyPepper, SessionPepper []byte
	// Decoy makes up stable answers for accounts that do not exist.
	Decoy []byte
	// MachineSessions signs those.
	MachineSessions []byte
}

// Accounts holds the feature's handlers.
type Accounts struct {
	store   *store.Store
	admin   Admin
	policy  Policy
	secrets Secrets
	site    web.Site
	clients *web.Clients
	now     func() time.Time

	signIns, newKeys, polls *web.Limiter

	ceremonies     *pending[ceremony]
	handshakes     *pending[handshake]
	handshakeTurns web.Turns
	devices        *pending[transfer]
	pairings       *pending[transfer]
}

// New returns the feature.
func New(db *store.Store, policy Policy, secrets Secrets, site web.Site, clients *web.Clients, now func() time.Time) *Accounts {
	return &Accounts{
		store: db, admin: Admin{db, now}, policy: policy, secrets: secrets, site: site, clients: clients, now: now,
		signIns: web.NewLimiter(policy.SignInRate), newKeys: web.NewLimiter(policy.KeyRate), polls: web.NewLimiter(pollRate),
		ceremonies: newPending[ceremony](now), handshakes: newPending[handshake](now), handshakeTurns: web.NewTurns(handshakesAtOnce),
		devices: newPending[transfer](now), pairings: newPending[transfer](now),
	}
}

// Describe adds the feature's part to the server's description of itself.
func (a *Accounts) Describe(info *wire.Info) {
	info.Signup = a.policy.Signup
	info.Features.Accounts = true
	info.Features.EncryptedNotes = a.site.Notes
}

// Reap forgets what has expired. Expiry does not depend on it.
func (a *Accounts) Reap(ctx context.Context) error {
	for _, table := range []interface{ Sweep(time.Time) }{a.signIns, a.newKeys, a.polls, a.ceremonies, a.handshakes, a.devices, a.pairings} {
		table.Sweep(a.now())
	}
	return a.store.ReapAccounts(ctx, a.now())
}

func readLimited[T any](a *Accounts, limiter *web.Limiter, w http.ResponseWriter, r *http.Request) (T, error) {
	return web.ReadLimited[T](w, r, limiter, a.clients.Key(r), a.now())
}

// stamp returns the time as the database keeps it.
func stamp(now time.Time) time.Time { return now.UTC().Truncate(time.Millisecond) }

func keyedHash(key []byte, parts ...string) []byte {
	mac := hmac.New(sha256.New, key)
	for _, part := range parts {
		mac.Write([]byte(part))
	}
	return mac.Sum(nil)
}

func exactly(name string, value []byte, size int) error {
	return web.CheckSize(name, value, size, size)
}

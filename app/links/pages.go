package links

import (
	"net/http"
	"slices"
	"time"

	"secrt/app/internal/size"
	"secrt/app/internal/ttl"
	"secrt/app/web"
	"secrt/views"
)

// SendPage shows the form that makes a link.
func (l *Links) SendPage(w http.ResponseWriter, r *http.Request) error {
	limit := l.public.MaxEnvelopeBytes
	if web.AccountID(r) != "" {
		limit = l.authed.MaxEnvelopeBytes
	} else if l.policy.RequireAccount {
		return web.WritePage(w, r, http.StatusOK, views.SendNeedsAccount(l.site.Page(r)))
	}
	return web.WritePage(w, r, http.StatusOK, views.Send(l.site.Page(r), views.SendLimits{
		Expiries:      l.policy.expiries(),
		MaxSeconds:    seconds(l.policy.MaxTTL),
		MaxLifetime:   ttl.Words(l.policy.MaxTTL),
		EnvelopeBytes: limit,
		EnvelopeSize:  size.Format(limit),
		ContentSize:   size.Format(min(size.ContentCapacity(limit), 100<<20)),
	}))
}

// OpenPage is the same for every id, so fetching it neither spends a link nor confirms one.
func (l *Links) OpenPage(w http.ResponseWriter, r *http.Request) error {
	return web.WritePage(w, r, http.StatusOK, views.Open(l.site.Page(r)))
}

// DashboardPage lists an account's links. Its script fetches them, since only it can read the notes.
func (l *Links) DashboardPage(w http.ResponseWriter, r *http.Request) error {
	return web.WritePage(w, r, http.StatusOK, views.Dashboard(l.site.Page(r)))
}

// expiries lists the usual lifetimes that are allowed here, and the default.
func (p Policy) expiries() []views.Expiry {
	lifetimes := []time.Duration{5 * time.Minute, time.Hour, ttl.Day, 7 * ttl.Day, 30 * ttl.Day, p.DefaultTTL}
	slices.Sort(lifetimes)
	var expiries []views.Expiry
	for _, lifetime := range slices.Compact(lifetimes) {
		if lifetime <= p.MaxTTL {
			expiries = append(expiries, views.Expiry{Seconds: seconds(lifetime), Label: ttl.Words(lifetime), Default: lifetime == p.DefaultTTL})
		}
	}
	return expiries
}

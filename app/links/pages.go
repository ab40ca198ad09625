package links

import (
	"net/http"
	"slices"
	"time"

	"github.com/a-h/templ"

	"secrt/app/internal/size"
	"secrt/app/internal/ttl"
	"secrt/app/web"
	"secrt/views"
)

// ComposePage shows a form that makes a link or a request, within the caller's limits.
func (l *Links) ComposePage(view func(views.Page, views.SendLimits) templ.Component) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if web.AccountID(r) == "" && l.policy.RequireAccount {
			return web.WritePage(w, r, http.StatusOK, views.SendNeedsAccount(l.site.Page(r)))
		}
		t := l.tierOf(web.AccountID(r))
		limit := t.MaxEnvelopeBytes
		return web.WritePage(w, r, http.StatusOK, view(l.site.Page(r), views.SendLimits{
			Expiries:      l.policy.expiries(),
			MaxSeconds:    seconds(l.policy.MaxTTL),
			MaxLifetime:   ttl.Words(l.policy.MaxTTL),
			EnvelopeBytes: limit,
			EnvelopeSize:  size.Format(limit),
			ContentSize:   size.Format(min(size.ContentCapacity(limit), 100<<20)),
			FileBytes:     t.MaxFileBytes,
			FileSize:      size.Format(t.MaxFileBytes),
			FileAdvice:    size.FileLimit(t.MaxFileBytes, l.authed.MaxFileBytes, web.AccountID(r) != ""),
		}))
	}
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

package audit

import (
	"context"
	"net/http"
	"sync"
	"time"

	"secrt/app/web"
	"secrt/store"
)

// Anyone can be denied as often as they like, so only so many are recorded in an hour, and the rest are counted.
const (
	denialWindow = time.Hour
	// perSource is for one signed-in account or machine, or for strangers at one resource.
	perSource = 10
	// Strangers and the signed-in each have this many, so that the first cannot hide the second.
	perPool = 60
)

type denials struct {
	mutex   sync.Mutex
	since   time.Time
	counts  map[string]int
	omitted int
}

func (d *denials) admit(origin *store.Origin, now time.Time) bool {
	pool, source := "signed in", "by "+origin.AccountID
	if origin.AccountID == "" {
		pool, source = "strangers", "at "+origin.Refused.ID+origin.Credential
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.counts == nil {
		d.since, d.counts = now, map[string]int{}
	}
	if d.counts[pool] >= perPool || d.counts[source] >= perSource {
		d.omitted++
		return false
	}
	d.counts[pool]++
	d.counts[source]++
	return true
}

func (d *denials) isOver(now time.Time) bool {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.counts != nil && now.Sub(d.since) >= denialWindow
}

// NoteDenial records a request that was turned away, unless the store has. failure is its answer, or nil for a success.
func (a *Audit) NoteDenial(w http.ResponseWriter, r *http.Request, route string, failure *web.Error) error {
	origin := store.OriginOf(r.Context())
	if failure == nil {
		failure = web.ErrUnauthorized // A route that serves anyone may have set a credential aside.
		if origin.Refused.Type == "" {
			return nil
		}
	}
	isDenial := origin.Refused.Type != "" || failure.Status == http.StatusUnauthorized || failure.Status == http.StatusForbidden
	if !isDenial || origin.Written.ID != 0 || !a.store.RecordsDenialOf(origin) || !a.denials.admit(origin, a.now()) {
		return nil
	}
	if origin.AccountID == "" {
		// The answer goes first, or its delay would tell a stranger that the link or account exists.
		_ = http.NewResponseController(w).Flush()
	}
	return a.store.RecordDenial(context.WithoutCancel(r.Context()), route, string(failure.Body.Code))
}

// CountOmitted ends the hour, with an entry for the denials that it had no room for.
func (a *Audit) CountOmitted(ctx context.Context) error {
	d := &a.denials
	d.mutex.Lock()
	omitted, since := d.omitted, d.since
	d.counts, d.omitted = nil, 0
	d.mutex.Unlock()
	if omitted == 0 {
		return nil
	}
	return a.store.RecordOmittedDenials(ctx, omitted, since)
}

package accounts

import (
	"maps"
	"sync"
	"time"

	"secrt/app/internal/random"
)

const (
	pendingLifetime = 10 * time.Minute
	maxPending      = 4096
)

// pending holds exchanges that are under way, each under a random token. They
// live in memory: a stranger cannot make the server write, and after a restart
// the person simply tries again.
type pending[T any] struct {
	now     func() time.Time
	mutex   sync.Mutex
	entries map[string]*entry[T]
	added   uint64
}

type entry[T any] struct {
	value     T
	order     uint64
	expiresAt time.Time
}

func newPending[T any](now func() time.Time) *pending[T] {
	return &pending[T]{now: now, entries: map[string]*entry[T]{}}
}

func (p *pending[T]) add(value T) (token string, expiresAt time.Time) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.entries) >= maxPending {
		// Under a flood, the oldest is the least likely to be wanted still.
		oldest := ""
		for token, e := range p.entries {
			if oldest == "" || e.order < p.entries[oldest].order {
				oldest = token
			}
		}
		delete(p.entries, oldest)
	}
	p.added++
	token, expiresAt = random.Token(), stamp(p.now()).Add(pendingLifetime)
	p.entries[token] = &entry[T]{value, p.added, expiresAt}
	return token, expiresAt
}

// update lets change see and alter a live entry, alone. It reports whether there was one.
func (p *pending[T]) update(token string, change func(*T) (keep bool)) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	e, found := p.entries[token]
	if !found || !p.now().Before(e.expiresAt) {
		return false
	}
	if !change(&e.value) {
		delete(p.entries, token)
	}
	return true
}

// take removes an entry and returns it, to one caller only.
func (p *pending[T]) take(token string) (value T, found bool) {
	found = p.update(token, func(v *T) bool { value = *v; return false })
	return value, found
}

// latest returns the token of the newest entry that matches, or "".
func (p *pending[T]) latest(matches func(T) bool) (token string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for candidate, e := range p.entries {
		if matches(e.value) && (token == "" || e.order > p.entries[token].order) {
			token = candidate
		}
	}
	return token
}

// Sweep forgets the entries that have expired.
func (p *pending[T]) Sweep(now time.Time) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	maps.DeleteFunc(p.entries, func(_ string, e *entry[T]) bool { return !now.Before(e.expiresAt) })
}

package web

import "sync"

// Gate bounds how many requests hold a large buffer at once, and keeps one caller from taking every place.
type Gate struct {
	most, mostEach int

	mutex  sync.Mutex
	inside map[string]int
	total  int
}

// NewGate returns one with so many places, in all and for each caller.
func NewGate(most, mostEach int) *Gate {
	return &Gate{most: most, mostEach: mostEach, inside: map[string]int{}}
}

// Enter returns a 503 if there is no place. Otherwise the caller must leave.
func (g *Gate) Enter(caller string) (leave func(), err error) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.total >= g.most || g.inside[caller] >= g.mostEach {
		return nil, errBusy
	}
	g.total++
	g.inside[caller]++
	return func() {
		g.mutex.Lock()
		defer g.mutex.Unlock()
		g.total--
		if g.inside[caller]--; g.inside[caller] == 0 {
			delete(g.inside, caller)
		}
	}, nil
}

package web

import (
	"context"
	"runtime"
)

const mostWaitingTurns = 64

// Turns keeps costly work that strangers can ask for to half of the processors, so that claims go on.
type Turns struct{ working, present chan struct{} }

// NewTurns lets no more than most work at once, on any machine.
func NewTurns(most int) Turns {
	working := min(most, max(runtime.GOMAXPROCS(0)/2, 1))
	return Turns{make(chan struct{}, working), make(chan struct{}, working+mostWaitingTurns)}
}

// Take runs work in its turn. If the queue is long, it returns a 503 at once.
func (t Turns) Take(ctx context.Context, work func() error) error {
	select {
	case t.present <- struct{}{}:
		defer func() { <-t.present }()
	default:
		return errBusy
	}
	select {
	case t.working <- struct{}{}:
		defer func() { <-t.working }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

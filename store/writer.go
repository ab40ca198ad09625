package store

import (
	"context"
	"errors"
	"log/slog"
	"runtime"
	"sync"
	"time"
)

const (
	maxWaitingJobs = 1024
	// eraseDelay leaves time for retries within the promised five seconds.
	eraseDelay, eraseRetry = 2 * time.Second, time.Second
)

type jobKind int

const (
	ordinary jobKind = iota
	// A large job gets a transaction of its own, because a savepoint keeps a copy of every changed page in memory.
	large
	// A careful job refuses before it writes, and is spared the savepoint. If it fails later all the same, its batch is done again.
	careful
)

// A job is one caller's change. If it returns an error, nothing it did stays.
// It may run twice, so it must act only through the connection and its own results.
type job struct {
	cancelled func() error
	run       func(*writeConn) error
	kind      jobKind
	origin    Origin
	written   Mark
	err       error
	done      chan struct{}
}

// writer commits all waiting jobs together, so they share the cost of one sync.
type writer struct {
	conn    *writeConn
	log     *slog.Logger
	jobs    chan *job
	stopped chan error
	busy    bool

	mutex  sync.RWMutex // keeps senders off a closed channel
	closed bool
}

func startWriter(conn *writeConn, log *slog.Logger) *writer {
	w := &writer{conn: conn, log: log, jobs: make(chan *job, maxWaitingJobs), stopped: make(chan error, 1)}
	go w.loop()
	return w
}

// do returns once the change is on disk, or has failed. If ctx ends first the
// job is dropped, so that a client who has hung up does not spend a claim.
func (w *writer) do(ctx context.Context, run func(*writeConn) error) error {
	return w.await(ctx, &job{run: run, kind: ordinary})
}

func (w *writer) doAlone(ctx context.Context, run func(*writeConn) error) error {
	return w.await(ctx, &job{run: run, kind: large})
}

func (w *writer) doCarefully(ctx context.Context, run func(*writeConn) error) error {
	return w.await(ctx, &job{run: run, kind: careful})
}

func (w *writer) await(ctx context.Context, j *job) error {
	origin := OriginOf(ctx)
	j.cancelled, j.origin, j.done = ctx.Err, *origin, make(chan struct{})
	if err := w.enqueue(j); err != nil {
		return err
	}
	<-j.done
	if j.err == nil && j.written.ID != 0 {
		origin.Written = j.written
	}
	return explain(j.err)
}

func (w *writer) enqueue(j *job) error {
	w.mutex.RLock()
	defer w.mutex.RUnlock()
	if w.closed {
		return ErrClosed
	}
	select {
	case w.jobs <- j:
		return nil
	default:
		return ErrBusy
	}
}

func (w *writer) loop() {
	// Due at once: a crash may have left deleted data in the log.
	eraseDue := time.After(0)
	var eraseErr error
	erase := func() {
		err := w.conn.erase()
		w.reportErasure(eraseErr, err)
		if eraseErr, eraseDue = err, nil; err != nil {
			eraseDue = time.After(eraseRetry)
		}
	}
	for {
		select {
		case <-eraseDue:
			erase()
		case first, ok := <-w.jobs:
			if !ok {
				w.stopped <- errors.Join(w.conn.erase(), w.conn.close())
				return
			}
			w.commitAll(w.gather(first))
			if eraseDue == nil {
				eraseDue = time.After(eraseDelay)
			}
			if eraseErr == nil && w.conn.rewindLog() != nil {
				erase()
			}
		}
	}
}

// reportErasure logs when erasing stops or resumes working, not every retry.
func (w *writer) reportErasure(before, now error) {
	switch {
	case before == nil && now != nil:
		w.log.Warn("cannot erase deleted data yet; retrying", "cause", explain(now).Error())
	case before != nil && now == nil:
		w.log.Info("deleted data is erased")
	}
}

// gather never waits to fill a batch: jobs pile up during the previous sync.
func (w *writer) gather(first *job) []*job {
	if w.busy {
		runtime.Gosched() // Go runs a woken goroutine next, ahead of handlers that are about to queue theirs.
	}
	batch := []*job{first}
	for range len(w.jobs) {
		batch = append(batch, <-w.jobs)
	}
	w.busy = len(batch) > 1
	return batch
}

func (w *writer) close() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.closed {
		return nil
	}
	w.closed = true
	close(w.jobs)
	return explain(<-w.stopped)
}

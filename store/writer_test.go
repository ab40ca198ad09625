package store

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// inOneBatch holds the writer up until every call has queued, then returns their results.
func inOneBatch(t *testing.T, s *Store, calls []func() error, whileQueued func()) []error {
	started, release := make(chan struct{}), make(chan struct{})
	var group sync.WaitGroup
	group.Go(func() {
		_ = s.writer.do(t.Context(), func(*writeConn) error { close(started); <-release; return nil })
	})
	<-started
	results := make([]error, len(calls))
	for i, call := range calls {
		group.Go(func() { results[i] = call() })
	}
	for len(s.writer.jobs) < len(calls) {
		time.Sleep(time.Millisecond)
	}
	whileQueued()
	close(release)
	group.Wait()
	return results
}

func TestAFailedJobUndoesOnlyItself(t *testing.T) {
	s := openStore(t, t.TempDir())
	wipe := func(then func() error) func() error {
		return func() error {
			return s.writer.do(t.Context(), func(c *writeConn) error { return errors.Join(c.exec(`DELETE FROM links`), then()) })
		}
	}
	check(t, s.CreateLink(t.Context(), newLink("old", "{}"), Quota{}))
	results := inOneBatch(t, s, []func() error{
		func() error { return s.CreateLink(t.Context(), newLink("new", "{}"), Quota{}) },
		wipe(func() error { return errors.New("changed my mind") }),
		wipe(func() error { panic("bug") }),
		func() error {
			return s.writer.doCarefully(t.Context(), func(c *writeConn) error { return errors.Join(c.exec(`DELETE FROM links`), errors.New("too late")) })
		},
	}, func() {})
	if results[0] != nil || results[1] == nil || results[2] == nil || results[3] == nil {
		t.Fatal(results)
	}
	for _, id := range []string{"old", "new"} {
		_, err := s.PeekLink(t.Context(), claimFor(id))
		check(t, err)
	}
}

func TestWaitingJobsShareATransaction(t *testing.T) {
	s := openStore(t, t.TempDir())
	var visible []int
	calls := make([]func() error, 20)
	for i := range calls {
		calls[i] = func() error {
			return s.writer.do(t.Context(), func(c *writeConn) error {
				var committed int
				err := s.readers.QueryRow(`SELECT count(*) FROM link_usage`).Scan(&committed)
				visible = append(visible, committed)
				return errors.Join(err, c.exec(`INSERT INTO link_usage VALUES (?, 0, 0)`, strconv.Itoa(i)))
			})
		}
	}
	check(t, errors.Join(inOneBatch(t, s, calls, func() {})...))
	if last := visible[len(visible)-1]; last != 0 {
		t.Errorf("the last job saw %d earlier ones committed", last)
	}
}

func TestAFullQueueRefusesAtOnce(t *testing.T) {
	s := openStore(t, t.TempDir())
	idle := func() error { return s.writer.do(t.Context(), func(*writeConn) error { return nil }) }
	calls := make([]func() error, maxWaitingJobs)
	for i := range calls {
		calls[i] = idle
	}
	check(t, errors.Join(inOneBatch(t, s, calls, func() {
		if err := idle(); !errors.Is(err, ErrBusy) {
			t.Errorf("got %v", err)
		}
	})...))
}

func TestACallerWhoHangsUpSpendsNoClaim(t *testing.T) {
	s := openStore(t, t.TempDir())
	check(t, s.CreateLink(t.Context(), newLink("a", "{}"), Quota{}))
	ctx, hangUp := context.WithCancel(t.Context())
	results := inOneBatch(t, s, []func() error{func() error { _, err := s.ClaimLink(ctx, claimFor("a")); return err }}, hangUp)
	if !errors.Is(results[0], context.Canceled) {
		t.Fatal(results[0])
	}
	_, err := s.ClaimLink(t.Context(), claimFor("a"))
	check(t, err)
}

func TestAnUploadThatDoesNotFitSparesItsBatch(t *testing.T) {
	s := openStore(t, t.TempDir())
	check(t, s.CreateLink(t.Context(), newLink("a", "{}"), Quota{}))
	check(t, s.writer.do(t.Context(), func(c *writeConn) error { return c.exec(`PRAGMA max_page_count = 50`) }))
	results := inOneBatch(t, s, []func() error{
		func() error { _, err := s.ClaimLink(t.Context(), claimFor("a")); return err },
		func() error { return s.CreateLink(t.Context(), newLink("big", strings.Repeat("x", 1<<20)), Quota{}) },
	}, func() {})
	if results[0] != nil || !errors.Is(results[1], ErrDiskFull) {
		t.Fatal(results)
	}
}

func TestWritingAfterClose(t *testing.T) {
	s := openStore(t, t.TempDir())
	check(t, s.Close())
	if err := s.CreateLink(t.Context(), newLink("a", "{}"), Quota{}); !errors.Is(err, ErrClosed) {
		t.Fatal(err)
	}
}

func TestAJobThatCannotBeUndoneKeepsItsErrorToItself(t *testing.T) {
	s := openStore(t, t.TempDir())
	check(t, s.CreateLink(t.Context(), newLink("a", "{}"), Quota{}))
	results := inOneBatch(t, s, []func() error{
		func() error { _, err := s.ClaimLink(t.Context(), claimFor("a")); return err },
		func() error {
			return s.writer.do(t.Context(), func(c *writeConn) error { return errors.Join(ErrOwnerBytes, c.exec(`ROLLBACK`)) })
		},
	}, func() {})
	if results[0] != nil || !errors.Is(results[1], ErrOwnerBytes) {
		t.Fatal(results)
	}
}

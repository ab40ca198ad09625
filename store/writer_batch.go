package store

import (
	"errors"
	"fmt"
	"slices"
)

// commitAll answers the small jobs first.
func (w *writer) commitAll(jobs []*job) {
	runsAlone := func(j *job) bool { return j.kind == large || len(jobs) == 1 }
	if shared := slices.DeleteFunc(slices.Clone(jobs), runsAlone); len(shared) > 0 {
		w.commit(shared)
	}
	for _, j := range jobs {
		if runsAlone(j) {
			w.commitAlone(j)
		}
	}
}

func (w *writer) commitAlone(j *job) {
	if j.err = j.cancelled(); j.err == nil {
		j.err = w.conn.transaction(func() error { return w.call(j) })
	}
	close(j.done)
}

var errCannotUndo = errors.New("a failed job could not be undone by itself")

func (w *writer) commit(batch []*job) {
	err := w.conn.transaction(func() error {
		for _, j := range batch {
			if err := w.runUndoably(j); err != nil {
				return err
			}
		}
		return nil
	})
	if errors.Is(err, errCannotUndo) || errors.Is(explain(err), ErrDiskFull) {
		// A claim may still fit where someone else's upload does not.
		for _, j := range batch {
			w.commitAlone(j)
		}
		return
	}
	for _, j := range batch {
		if err != nil {
			j.err = err
		}
		close(j.done)
	}
}

// runUndoably returns an error only if the whole transaction is lost.
func (w *writer) runUndoably(j *job) error {
	if j.err = j.cancelled(); j.err != nil {
		return nil //nolint:nilerr // That is the job's result, not the batch's.
	}
	if j.kind == careful {
		if j.err = w.call(j); j.err != nil && w.conn.touched {
			return errCannotUndo
		}
		return nil
	}
	if err := w.conn.saveTallies(); err != nil {
		return err
	}
	if err := w.conn.exec(`SAVEPOINT job`); err != nil {
		return err
	}
	if j.err = w.call(j); j.err != nil {
		if clear(w.conn.tallies); w.conn.exec(`ROLLBACK TO job`) != nil {
			return errCannotUndo
		}
	}
	return w.conn.exec(`RELEASE job`)
}

func (w *writer) call(j *job) (err error) {
	defer func() {
		w.conn.touched = w.conn.touched || *w.conn.fault != nil // SQLite may have rolled back.
		w.conn.fault, j.written = nil, w.conn.written
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic in a write: %v", cause)
		}
	}()
	w.conn.fault, w.conn.origin, w.conn.written, w.conn.touched = new(error), j.origin, Mark{}, false
	return j.run(w.conn)
}

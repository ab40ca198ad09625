package store

import (
	"errors"
	"strconv"

	"modernc.org/sqlite"
)

const (
	// A longer log makes reads slow and the next erase a long pause.
	longLogPages = 1000
	// The writer stands still while it waits for readers to leave the log.
	checkpointTimeoutMillis = 200
)

var errLogInUse = errors.New("another program is reading the database")

// erase leaves no deleted byte in any file. secure_delete zeroes deleted rows,
// but two kinds of copy outlive it: earlier versions of a page in the log, which
// truncating drops, and leftovers of moved rows, which scrub clears.
func (c *writeConn) erase() error {
	if c.guest {
		return c.scrub() // A checkpoint here could slip past the server's scrubbing.
	}
	// On a full disk scrubbing fails, and the checkpoint is what makes room.
	return errors.Join(c.scrub(), c.truncateLog())
}

// rewindLog has a long log written over from its start, which syncs faster than one that grows.
// It erases nothing: the old frames stay until erase.
func (c *writeConn) rewindLog() error {
	if c.guest || c.pagesLogged(false) < longLogPages {
		return nil
	}
	return errors.Join(c.scrub(), c.checkpoint("RESTART"))
}

func (c *writeConn) truncateLog() error { return c.checkpoint("TRUNCATE") }

func (c *writeConn) checkpoint(mode string) error {
	c.pagesLogged(true)
	if err := c.setBusyTimeout(checkpointTimeoutMillis); err != nil {
		return err
	}
	var blocked bool
	var frames, copied int
	err := c.queryRow(`PRAGMA wal_checkpoint(`+mode+`)`).scan(&blocked, &frames, &copied)
	if err == nil && blocked {
		err = errLogInUse
	}
	return errors.Join(err, c.setBusyTimeout(busyTimeoutMillis))
}

func (c *writeConn) setBusyTimeout(millis int) error {
	return c.exec(`PRAGMA busy_timeout = ` + strconv.Itoa(millis))
}

func (c *writeConn) logPath() string { return c.path + "-wal" }

// pagesLogged counts since the last reset.
func (c *writeConn) pagesLogged(reset bool) (pages int) {
	_ = c.conn.Raw(func(conn any) (err error) { // It fails only once closed.
		pages, _, err = conn.(sqlite.DBStatus).Status(sqlite.DBStatusCacheWrite, reset)
		return err
	})
	return pages
}

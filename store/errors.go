package store

import (
	"errors"
	"fmt"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// Errors that callers act on.
var (
	ErrNotFound = errors.New("not found")
	ErrExists   = errors.New("it exists already")
	ErrBusy     = errors.New("the database is too busy")
	ErrDiskFull = errors.New("the disk is full")
	ErrClosed   = errors.New("the database is closed")
)

// explain turns SQLite's result codes into causes that a person can act on.
func explain(err error) error {
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err
	}
	const primaryCode = 0xff
	switch code := failure.Code(); {
	case code == sqlite3.SQLITE_FULL, code == sqlite3.SQLITE_IOERR_SHMSIZE:
		return fmt.Errorf("%w: %w", ErrDiskFull, err)
	case code == sqlite3.SQLITE_IOERR_SHMOPEN, code == sqlite3.SQLITE_IOERR_SHMMAP, code == sqlite3.SQLITE_IOERR_SHMLOCK:
		return fmt.Errorf("%w: %w", errNoWAL, err)
	case code == sqlite3.SQLITE_CONSTRAINT_UNIQUE, code == sqlite3.SQLITE_CONSTRAINT_PRIMARYKEY:
		return fmt.Errorf("%w: %w", ErrExists, err)
	case code == sqlite3.SQLITE_CONSTRAINT_FOREIGNKEY: // The account has just been deleted.
		return fmt.Errorf("%w: %w", ErrNotFound, err)
	case code&primaryCode == sqlite3.SQLITE_BUSY:
		return fmt.Errorf("%w: %w", ErrBusy, err)
	case code&primaryCode == sqlite3.SQLITE_NOTADB, code&primaryCode == sqlite3.SQLITE_CORRUPT:
		return fmt.Errorf("%s is damaged or is not a database: %w", DatabaseName, err)
	}
	return err
}

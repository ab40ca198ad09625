// Package store keeps all of the server's data in one SQLite file. A write that
// has returned is on disk, and what it deleted is erased moments later.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/gofrs/flock"
	"modernc.org/sqlite"
)

const (
	maxReaders = 4
	// How long to wait for another process, such as an operator's sqlite3 shell.
	busyTimeoutMillis = 2000
)

var errNoWAL = errors.New("its file system cannot hold SQLite's write-ahead log; use a local disk, not a network share")

// Store is the database. It is safe for concurrent use.
type Store struct {
	lock    *flock.Flock
	writer  *writer
	readers *sql.DB
}

// Open opens the database in folder, creating or upgrading it as needed.
func Open(folder string, log *slog.Logger) (*Store, error) {
	s, err := open(folder, log)
	if err != nil {
		return nil, fmt.Errorf("cannot use the data folder %s: %w", folder, explain(err))
	}
	return s, nil
}

func open(folder string, log *slog.Logger) (*Store, error) {
	path, err := filepath.Abs(filepath.Join(folder, databaseName))
	if err != nil {
		return nil, err
	}
	// As durable as fsync and cheaper. Systems that lack it keep fsync.
	_, _ = sqlite.Fdatasync(true)

	readers, err := openPool(path, "query_only(ON)")
	if err != nil {
		return nil, err
	}
	readers.SetMaxOpenConns(maxReaders)
	readers.SetMaxIdleConns(maxReaders)

	lock, err := claimFolder(folder)
	if err != nil {
		return nil, errors.Join(err, readers.Close())
	}
	conn, err := openWriteConn(path)
	if err != nil {
		return nil, errors.Join(err, readers.Close(), lock.Unlock())
	}
	return &Store{lock: lock, writer: startWriter(conn, log), readers: readers}, nil
}

// openPool does not touch the file until the pool is used.
func openPool(path string, pragmas ...string) (*sql.DB, error) {
	query := url.Values{"_pragma": append(pragmas,
		"busy_timeout("+strconv.Itoa(busyTimeoutMillis)+")",
		"temp_store(MEMORY)", // Temporary files would escape erasure.
	)}
	// A Windows path gains the leading slash that a URI needs.
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: query.Encode()}
	return sql.Open("sqlite", uri.String())
}

// Ping reports whether the database can be read.
func (s *Store) Ping(ctx context.Context) error {
	var tables int
	return explain(s.readers.QueryRowContext(ctx, `SELECT count(*) FROM sqlite_schema`).Scan(&tables))
}

// Close finishes the waiting writes, erases what was deleted and frees the folder.
func (s *Store) Close() error {
	return errors.Join(s.readers.Close(), s.writer.close(), s.lock.Unlock())
}

// Package store keeps all of the server's data in one SQLite file. A write that
// has returned is on disk, and what it deleted is erased moments later.
package store

import (
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"modernc.org/sqlite"
)

const (
	maxReaders     = 4
	maxChunkWrites = 4
	// How long to wait for another process, such as an operator's sqlite3 shell.
	busyTimeoutMillis = 2000
)

var errNoWAL = errors.New("its file system cannot hold SQLite's write-ahead log; use a local disk, not a network share")

// Store is the database. It is safe for concurrent use.
type Store struct {
	writer  *writer
	readers *sql.DB
	// statements holds the readers' *sql.Stmt by query.
	statements  sync.Map
	unlock      func() error
	recording   Recording
	folder      string
	chunkWrites chan struct{}
}

var errNoDatabase = errors.New("it holds no database; start the server on it first")

// Open opens the database in folder for its one server, creating or upgrading it as needed.
// beforeUpgrade, if any, is told the schema that the file has, and can stop the upgrade.
func Open(folder string, log *slog.Logger, beforeUpgrade func(schema int) error) (s *Store, err error) {
	unlock, err := Lock(folder)
	if err != nil {
		return nil, err
	}
	if err = createPrivately(folder); err == nil {
		s, err = open(folder, &writeConn{beforeUpgrade: beforeUpgrade}, log)
	}
	if err != nil {
		return nil, folderError(folder, errors.Join(err, unlock()))
	}
	s.unlock = unlock
	return s, nil
}

// Attach opens an existing database beside its server, running or not. It
// creates no file but SQLite's own, which take the database's owner.
func Attach(folder string, log *slog.Logger) (*Store, error) {
	file, err := os.OpenFile(filepath.Join(folder, DatabaseName), os.O_RDWR, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, folderError(folder, errNoDatabase)
	} else if err != nil {
		return nil, folderError(folder, explainFolder(err))
	}
	_ = file.Close() // It was only a test of access.
	s, err := open(folder, &writeConn{guest: true}, log)
	if err != nil {
		return nil, folderError(folder, err)
	}
	return s, nil
}

func folderError(folder string, err error) error {
	return fmt.Errorf("cannot use the data folder %s: %w", folder, explain(err))
}

func open(folder string, conn *writeConn, log *slog.Logger) (*Store, error) {
	path, err := filepath.Abs(filepath.Join(folder, DatabaseName))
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
	if err := conn.open(path); err != nil {
		return nil, errors.Join(err, readers.Close())
	}
	return &Store{writer: startWriter(conn, log), readers: readers, folder: folder, chunkWrites: make(chan struct{}, maxChunkWrites), unlock: func() error { return nil }}, nil
}

// openPool does not touch the file until the pool is used.
func openPool(path string, pragmas ...string) (*sql.DB, error) {
	query := url.Values{"_pragma": append(pragmas,
		"busy_timeout("+strconv.Itoa(busyTimeoutMillis)+")",
		"temp_store(MEMORY)", // Temporary files would escape erasure.
	)}
	return sql.Open("sqlite", fileURI(path, query.Encode()))
}

// fileURI names a database in memory if path is empty.
func fileURI(path, query string) string {
	if path == "" {
		return "file::memory:?" + query
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	// A Windows path gains the leading slash that a URI needs.
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: query}
	return uri.String()
}

// Folder returns the data folder.
func (s *Store) Folder() string { return s.folder }

// Close finishes the waiting writes, erases what was deleted and frees the folder.
func (s *Store) Close() error {
	return errors.Join(s.readers.Close(), s.writer.close(), s.unlock())
}

package store

import (
	"context"
	"database/sql"
	"errors"
	"strconv"
	"strings"
)

// writeConn is the one connection that writes. It prepares each statement once.
// Its calls take no context, because an interrupt would abort a whole batch.
type writeConn struct {
	path string
	// guest means that a server may own the file; see Attach.
	guest         bool
	beforeUpgrade func(schema int) error
	pool          *sql.DB
	conn          *sql.Conn
	statements    map[string]*sql.Stmt
	// unscrubbed outlives the log, which is truncated even if scrubbing fails.
	unscrubbed []uint32

	tallies   map[string]*tally
	recording Recording
	// The rest belongs to the running job.
	fault   *error
	origin  Origin
	written Mark
	touched bool
}

func (c *writeConn) open(path string) error {
	pool, err := openPool(path,
		"synchronous(FULL)", // With NORMAL, a power cut could bring a claimed secret back.
		"fullfsync(ON)",     // macOS otherwise stops at the drive's cache.
		"secure_delete(ON)",
		"foreign_keys(ON)",
		"wal_autocheckpoint(0)", // Pages must be scrubbed first; see erase.
		"max_page_count("+strconv.Itoa(maxPages)+")",
	)
	if err != nil {
		return err
	}
	c.path, c.pool, c.statements, c.tallies = path, pool, map[string]*sql.Stmt{}, map[string]*tally{}
	if c.conn, err = pool.Conn(context.Background()); err != nil {
		return errors.Join(err, pool.Close())
	}
	if err := c.migrate(migrations()); err != nil {
		return errors.Join(err, c.close())
	}
	return nil
}

// noteFault stops the running job's later statements. After some errors SQLite
// has rolled back, and each of those would then be committed by itself.
func noteFault(fault *error, err error) {
	if fault != nil && err != nil {
		*fault = err
	}
}

func (c *writeConn) prepared(query string) (*sql.Stmt, error) {
	if c.fault != nil && *c.fault != nil {
		return nil, *c.fault
	}
	c.touched = c.touched || !strings.HasPrefix(query, "SELECT")
	if statement, ok := c.statements[query]; ok {
		return statement, nil
	}
	statement, err := c.conn.PrepareContext(context.Background(), query)
	if err == nil {
		c.statements[query] = statement
	}
	return statement, err
}

// change runs a statement and returns how many rows it changed.
func (c *writeConn) change(query string, args ...any) (int64, error) {
	statement, err := c.prepared(query)
	if err != nil {
		return 0, err
	}
	result, err := statement.ExecContext(context.Background(), args...)
	if noteFault(c.fault, err); err != nil {
		return 0, err
	}
	return result.RowsAffected()
}

func (c *writeConn) exec(query string, args ...any) error {
	_, err := c.change(query, args...)
	return err
}

func (c *writeConn) queryRow(query string, args ...any) row {
	statement, err := c.prepared(query)
	if err != nil {
		return row{err: err}
	}
	return row{row: statement.QueryRowContext(context.Background(), args...), fault: c.fault}
}

// changeOne is for a statement that must find its row, and is ErrNotFound otherwise.
func (c *writeConn) changeOne(query string, args ...any) error {
	changed, err := c.change(query, args...)
	if err == nil && changed == 0 {
		return ErrNotFound
	}
	return err
}

// fewRows is how many to delete at a time, because one statement also keeps the pages that it changes in memory.
const fewRows = 8

func (c *writeConn) deleteFew(table, where string, args ...any) (int64, error) {
	return c.change(`DELETE FROM `+table+` WHERE rowid IN (SELECT rowid FROM `+table+` WHERE `+where+` LIMIT `+strconv.Itoa(fewRows)+`)`, args...)
}

func (c *writeConn) deleteAll(table, where string, args ...any) error {
	for {
		if deleted, err := c.deleteFew(table, where, args...); err != nil || deleted == 0 {
			return err
		}
	}
}

// transaction commits what change did, or none of it.
func (c *writeConn) transaction(change func() error) error {
	if err := c.exec(`BEGIN IMMEDIATE`); err != nil {
		return err
	}
	defer clear(c.tallies)
	err := change()
	if err == nil {
		err = c.saveTallies()
	}
	if err == nil {
		err = c.exec(`COMMIT`)
	}
	if err != nil {
		_ = c.exec(`ROLLBACK`) // After some errors SQLite has rolled back already.
	}
	return err
}

func (c *writeConn) close() error {
	var err error
	for _, statement := range c.statements {
		err = errors.Join(err, statement.Close())
	}
	return errors.Join(err, c.conn.Close(), c.pool.Close())
}

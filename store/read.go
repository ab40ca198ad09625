package store

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

// row is one row of a query's result.
type row struct {
	row   interface{ Scan(...any) error }
	err   error
	fault *error
}

// scan returns ErrNotFound if there is no row.
func (r row) scan(columns ...any) error {
	if r.err != nil {
		return explain(r.err)
	}
	err := r.row.Scan(columns...)
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	noteFault(r.fault, err)
	return explain(err)
}

// instant scans a time column. NULL leaves the time zero.
type instant struct{ time *time.Time }

func (i instant) Scan(value any) error {
	if millis, ok := value.(int64); ok {
		*i.time = time.UnixMilli(millis).UTC()
	}
	return nil
}

// reused scans a blob into a buffer's room.
type reused struct{ buffer *[]byte }

func (r reused) Scan(value any) error {
	blob, _ := value.([]byte)
	*r.buffer = append((*r.buffer)[:0], blob...)
	return nil
}

func (s *Store) prepared(ctx context.Context, query string) (*sql.Stmt, error) {
	if cached, ok := s.statements.Load(query); ok {
		return cached.(*sql.Stmt), nil
	}
	statement, err := s.readers.PrepareContext(ctx, query)
	if err == nil {
		s.statements.Store(query, statement) // Closing the pool closes it.
	}
	return statement, err
}

func (s *Store) queryRow(ctx context.Context, query string, args ...any) row {
	statement, err := s.prepared(ctx, query)
	if err != nil {
		return row{err: err}
	}
	return row{row: statement.QueryRowContext(ctx, args...)}
}

func queryAll[T any](ctx context.Context, s *Store, scan func(row) (T, error), query string, args ...any) ([]T, error) {
	statement, err := s.prepared(ctx, query)
	if err != nil {
		return nil, explain(err)
	}
	rows, err := statement.QueryContext(ctx, args...)
	if err != nil {
		return nil, explain(err)
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		value, err := scan(row{row: rows})
		if err != nil {
			return nil, err
		}
		all = append(all, value)
	}
	return all, explain(rows.Err())
}

// rowReader is what the readers and the writer have in common.
type rowReader func(query string, args ...any) row

func (s *Store) reader(ctx context.Context) rowReader {
	return func(query string, args ...any) row { return s.queryRow(ctx, query, args...) }
}

// inBatches repeats a small write until it does less than a whole batch, so that claims get their turn meanwhile.
func (s *Store) inBatches(ctx context.Context, batch int64, write func(*writeConn) (int64, error)) (total int64, err error) {
	for done := batch; done == batch; total += done {
		if err := s.writer.do(ctx, func(c *writeConn) (err error) {
			done, err = write(c)
			return err
		}); err != nil {
			return total, err
		}
	}
	return total, nil
}

// reap deletes rows a few at a time. Looking first spares an idle server the write.
func (s *Store) reap(ctx context.Context, table, where string, args ...any) error {
	if err := s.queryRow(ctx, `SELECT 1 FROM `+table+` WHERE `+where+` LIMIT 1`, args...).scan(new(int)); err != nil {
		return unlessNotFound(err)
	}
	_, err := s.inBatches(ctx, fewRows, func(c *writeConn) (int64, error) { return c.deleteFew(table, where, args...) })
	return err
}

func unlessNotFound(err error) error {
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}

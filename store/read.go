package store

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

// row is one row of a query's result.
type row struct {
	row interface{ Scan(...any) error }
	err error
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

// changeOne is a write of one statement that must find its row.
func (s *Store) changeOne(ctx context.Context, query string, args ...any) error {
	return s.writer.do(ctx, func(c *writeConn) error { return c.changeOne(query, args...) })
}

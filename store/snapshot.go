package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// passingTables stay out of a snapshot: what opens once must never come back, or outlive its use in a copy.
var passingTables = []string{
	"links", "link_usage", "receipts", "item_links", "uploads", "chunks", "leases", "notices", "staged_items", "sessions", "invitations",
}

// Checking more rows than this would hold up erasure for too long. No snapshot has these tables.
var mostRowsToCheck = map[string]int64{"chunks": 500, "links": 50_000, "link_usage": 200_000, "receipts": 200_000}

// inspection reads a data folder's database, of any schema, as "live", and never changes it.
type inspection struct {
	ctx  context.Context
	conn *sql.Conn
}

func inspect(ctx context.Context, folder, target string, use func(inspection) error) error {
	path, err := filepath.Abs(filepath.Join(folder, DatabaseName))
	if err != nil {
		return err
	}
	if info, err := os.Stat(path); errors.Is(err, os.ErrNotExist) || err == nil && info.Size() == 0 {
		return folderError(folder, errNoDatabase)
	} else if err != nil {
		return folderError(folder, err)
	}
	pool, err := openPool(target, "journal_mode(OFF)", "synchronous(OFF)")
	if err != nil {
		return err
	}
	defer pool.Close()
	conn, err := pool.Conn(ctx)
	if err != nil {
		return explain(err)
	}
	defer conn.Close()
	if _, err := conn.ExecContext(ctx, `ATTACH ? AS live`, fileURI(path, "mode=ro")); err != nil {
		return explain(err)
	}
	return explain(use(inspection{ctx, conn}))
}

func (i inspection) texts(query string) (all []string, err error) {
	rows, err := i.conn.QueryContext(i.ctx, query)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var text string
		if err := rows.Scan(&text); err != nil {
			return nil, err
		}
		all = append(all, text)
	}
	return all, rows.Err()
}

func (i inspection) run(statements ...string) error {
	for _, statement := range statements {
		if _, err := i.conn.ExecContext(i.ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

func quoted(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func (i inspection) tables() ([]string, error) {
	return i.texts(`SELECT name FROM live.sqlite_schema WHERE type = 'table'`)
}

func (i inspection) checkIntegrity(schema string) error {
	tables, err := i.tables()
	scopes := []string{"1"} // The whole file, up to the first finding.
	small := slices.DeleteFunc(slices.Clone(tables), func(table string) bool {
		most, bounded := mostRowsToCheck[table]
		more, _ := i.texts(`SELECT 1 FROM ` + schema + `.` + quoted(table) + ` LIMIT 1 OFFSET ` + decimal(most)) // The check finds what is wrong.
		return bounded && more != nil
	})
	if len(small) < len(tables) {
		scopes = nil
		for _, table := range small {
			scopes = append(scopes, quoted(table))
		}
	}
	for _, scope := range scopes {
		findings, checkErr := i.texts(`PRAGMA ` + schema + `.integrity_check(` + scope + `)`)
		if err = cmp.Or(err, checkErr); err == nil && !slices.Equal(findings, []string{"ok"}) {
			return fmt.Errorf("%s is damaged: %.200s", DatabaseName, strings.Join(strings.Fields(strings.Join(findings, "; ")), " "))
		}
	}
	return err
}

// CheckIntegrity reads the whole database, but for large amounts of links and chunks. A server may be running.
func CheckIntegrity(ctx context.Context, folder string) error {
	return inspect(ctx, folder, "", func(i inspection) error { return i.checkIntegrity("live") })
}

// Snapshot copies what lasts of a sound database, as it is at one moment, into an empty file.
// Links never touch that file. A server may be running.
func Snapshot(ctx context.Context, folder, target string) error {
	return inspect(ctx, folder, target, func(i inspection) error {
		if err := cmp.Or(i.checkIntegrity("live"), i.run(`PRAGMA main.auto_vacuum = INCREMENTAL`, `BEGIN`)); err != nil {
			return err
		}
		// Triggers come after the rows, so that they count nothing twice.
		create, tablesErr := i.texts(`SELECT sql FROM live.sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite\_%' ESCAPE '\'`)
		rest, restErr := i.texts(`SELECT sql FROM live.sqlite_schema WHERE type <> 'table' AND sql IS NOT NULL`)
		tables, namesErr := i.tables()
		if err := cmp.Or(tablesErr, restErr, namesErr); err != nil {
			return err
		}
		if err := cmp.Or(i.run(create...), i.copyRows(tables), i.run(rest...)); err != nil {
			return err
		}
		for _, pragma := range []string{"application_id", "user_version"} {
			value, err := i.texts(`PRAGMA live.` + pragma)
			if err := cmp.Or(err, i.run(`PRAGMA main.`+pragma+` = `+strings.Join(value, ""))); err != nil {
				return err
			}
		}
		return cmp.Or(i.run(`COMMIT`), i.checkIntegrity("main"))
	})
}

func (i inspection) copyRows(tables []string) error {
	for _, table := range tables {
		if slices.Contains(passingTables, table) || strings.HasPrefix(table, "sqlite_") {
			continue
		}
		// In order of rowid, which is the order in which some are listed.
		statement := `INSERT INTO main.` + quoted(table) + ` SELECT * FROM live.` + quoted(table) + ` NOT INDEXED`
		if table == "settings" {
			statement += ` WHERE name <> '` + SessionSaltSetting + `'`
		}
		if err := i.run(statement); err != nil {
			return err
		}
	}
	return i.run(`DELETE FROM main.sqlite_sequence`, `INSERT INTO main.sqlite_sequence SELECT * FROM live.sqlite_sequence`)
}

package store

import (
	"bytes"
	"database/sql"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"secrt/app/wire"
)

var (
	quiet = slog.New(slog.DiscardHandler)
	noon  = time.Date(2030, 1, 1, 12, 0, 0, 0, time.UTC)
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openStore(t testing.TB, folder string) *Store {
	t.Helper()
	s, err := Open(folder, quiet, nil)
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func newLink(id, envelope string) Link {
	return Link{ID: id, Kind: wire.KindSecret, ViewsLeft: 1, ClaimHash: []byte("hash"), Owner: "owner", CreatedAt: noon, ExpiresAt: noon.Add(time.Hour), Envelope: []byte(envelope)}
}

func claimFor(id string) Claim {
	return Claim{ID: id, Kind: wire.KindSecret, ClaimHash: []byte("hash"), At: noon}
}

// outsider opens the file as another program would.
func outsider(t testing.TB, folder string) *sql.DB {
	db, err := sql.Open("sqlite", filepath.Join(folder, DatabaseName)+"?_pragma=busy_timeout(9000)")
	check(t, err)
	t.Cleanup(func() { db.Close() })
	return db
}

func TestSettingsAndModes(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "odd name?#%", "data")
	s := openStore(t, folder)
	for pragma, want := range map[string]string{
		"journal_mode": "wal", "synchronous": "2", "secure_delete": "1", "foreign_keys": "1", "auto_vacuum": "2", "temp_store": "2",
	} {
		var got string
		check(t, s.writer.do(t.Context(), func(c *writeConn) error { return c.queryRow("PRAGMA " + pragma).scan(&got) }))
		if got != want {
			t.Errorf("%s is %s, want %s", pragma, got, want)
		}
	}
	for name, want := range map[string]os.FileMode{"": 0o700, "secrt.db": 0o600, "secrt.db-wal": 0o600, "secrt.db-shm": 0o600, "secrt.lock": 0o600} {
		info, err := os.Stat(filepath.Join(folder, name))
		check(t, err)
		if info.Mode().Perm() != want {
			t.Errorf("%q has mode %v", name, info.Mode())
		}
	}
}

func TestASecondServerIsRefused(t *testing.T) {
	folder := t.TempDir()
	first := openStore(t, folder)
	if _, err := Open(folder, quiet, nil); err == nil || !strings.Contains(err.Error(), "another secrt server") {
		t.Fatal(err)
	}
	check(t, first.Close())
	check(t, openStore(t, folder).Probe(t.Context(), time.Now()))
}

func TestFilesItCannotUseAreLeftAlone(t *testing.T) {
	viaSQL := func(script string) func(*testing.T, string) {
		return func(t *testing.T, folder string) {
			db := outsider(t, folder)
			_, err := db.Exec(script)
			check(t, err)
			check(t, db.Close())
		}
	}
	for want, prepare := range map[string]func(*testing.T, string){
		"newer release":   viaSQL(`PRAGMA user_version = 999`),
		"another program": viaSQL(`CREATE TABLE recipes (name)`),
		"not a database": func(t *testing.T, folder string) {
			check(t, os.WriteFile(filepath.Join(folder, DatabaseName), bytes.Repeat([]byte("text"), 999), 0o600))
		},
	} {
		t.Run(want, func(t *testing.T) {
			folder := t.TempDir()
			prepare(t, folder)
			before, _ := os.ReadFile(filepath.Join(folder, DatabaseName))
			if _, err := Open(folder, quiet, nil); err == nil || !strings.Contains(err.Error(), want) {
				t.Fatal(err)
			}
			if after, _ := os.ReadFile(filepath.Join(folder, DatabaseName)); !bytes.Equal(before, after) {
				t.Error("the file changed")
			}
		})
	}
}

func TestAFileSystemWithoutWALIsNamed(t *testing.T) {
	// This VFS has no shared memory, like a network share.
	pool, err := sql.Open("sqlite", "file:"+filepath.Join(t.TempDir(), DatabaseName)+"?vfs=unix-dotfile")
	check(t, err)
	conn, err := pool.Conn(t.Context())
	check(t, err)
	c := &writeConn{pool: pool, conn: conn, statements: map[string]*sql.Stmt{}}
	defer c.close()
	if err := c.migrate(migrations()); err == nil || !strings.Contains(err.Error(), "network share") {
		t.Fatal(err)
	}
	var tables int
	check(t, c.queryRow(`SELECT count(*) FROM sqlite_schema`).scan(&tables))
	if tables != 0 {
		t.Errorf("%d tables were made", tables)
	}
}

func TestAnUpgradeIsAllOrNothing(t *testing.T) {
	folder := t.TempDir()
	s := openStore(t, folder)
	check(t, s.CreateLink(t.Context(), newLink("a", "{}"), Quota{}))
	check(t, s.Close())
	c := &writeConn{}
	err := c.open(filepath.Join(folder, DatabaseName))
	check(t, err)
	defer c.close()

	upgrade := append(migrations(), `CREATE TABLE later AS SELECT id FROM links`)
	if err := c.migrate(append(upgrade, `NOT SQL`)); err == nil {
		t.Fatal("a broken migration passed")
	}
	check(t, c.migrate(upgrade)) // would fail if the table had stayed
	check(t, c.migrate(upgrade)) // or if the version had not been recorded
	var id string
	check(t, c.queryRow(`SELECT id FROM later`).scan(&id))
	if id != "a" {
		t.Errorf("found %q", id)
	}
}

func TestTheCheckPassesOverLinksOnlyIfTheyAreMany(t *testing.T) {
	folder := t.TempDir()
	c := openConn(t, folder)
	check(t, c.exec(`WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ?)
		INSERT INTO links SELECT i, 'secret', x'', NULL, 0, 0, 1, '', NULL, 'owner', NULL, 0, 0, 0, x'' FROM n`, mostRowsToCheck["links"]))
	check(t, c.exec(`PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'expires_at', 'views_left') WHERE name = 'links_by_expiry'`))
	check(t, CheckIntegrity(t.Context(), folder))
	check(t, c.exec(`DELETE FROM links WHERE id <> '7'`))
	if CheckIntegrity(t.Context(), folder) == nil {
		t.Error("a damaged link among few is not found")
	}
}

package store

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

func folderBytes(t *testing.T, folder string) []byte {
	var all []byte
	for _, name := range []string{DatabaseName, DatabaseName + "-wal"} {
		data, err := os.ReadFile(filepath.Join(folder, name))
		if !errors.Is(err, os.ErrNotExist) {
			check(t, err)
		}
		all = append(all, data...)
	}
	return all
}

func openConn(t *testing.T, folder string) *writeConn {
	c := &writeConn{}
	err := c.open(filepath.Join(folder, DatabaseName))
	check(t, err)
	t.Cleanup(func() { check(t, c.close()) })
	return c
}

func insert(c *writeConn, id, envelope string) error {
	return c.exec(`INSERT INTO links VALUES (?, 'secret', x'', NULL, 0, 0, 1, '', NULL, 'owner', NULL, 0, 0, 0, ?)`, id, []byte(envelope))
}

// churn adds and deletes rows until SQLite has moved many, calling cleanUp now
// and then. It counts the deleted rows that can still be read in the files.
func churn(t *testing.T, cleanUp func(*writeConn) error) (survivors int) {
	folder := t.TempDir()
	c := openConn(t, folder)
	random := rand.New(rand.NewPCG(1, 2))
	var ids []string
	live := map[string]string{}
	for round := range 6 {
		check(t, c.transaction(func() error {
			for i := range 1000 {
				id := fmt.Sprintf("%d%03d", round, i)
				ids, live[id] = append(ids, id), strings.Repeat("<"+id+">", 20+random.IntN(40))
				check(t, insert(c, id, live[id]))
				if round > 0 {
					at := random.IntN(len(ids))
					check(t, c.exec(`DELETE FROM links WHERE id = ?`, ids[at]))
					delete(live, ids[at])
					ids[at], ids = ids[len(ids)-1], ids[:len(ids)-1]
				}
			}
			return nil
		}))
		check(t, cleanUp(c))
		for _, match := range regexp.MustCompile(`(?:<(\d{4})>){2,}`).FindAllSubmatch(folderBytes(t, folder), -1) {
			if live[string(match[1])] == "" {
				survivors++
			}
		}
	}
	for id, want := range live {
		var got string
		check(t, c.queryRow(`SELECT envelope FROM links WHERE id = ?`, id).scan(&got))
		if got != want {
			t.Fatalf("row %s changed", id)
		}
	}
	var integrity string
	check(t, c.queryRow(`PRAGMA integrity_check`).scan(&integrity))
	if integrity != "ok" {
		t.Fatal(integrity)
	}
	return survivors
}

func TestEraseClearsTheCopiesOfMovedRows(t *testing.T) {
	if churn(t, (*writeConn).truncateLog) == 0 {
		t.Error("a checkpoint alone left nothing behind, so this load no longer tests scrubbing")
	}
	if survivors := churn(t, (*writeConn).erase); survivors != 0 {
		t.Errorf("%d deleted rows can still be read", survivors)
	}
}

func TestAFailedScrubIsMadeGood(t *testing.T) {
	failures := 0
	survivors := churn(t, func(c *writeConn) error {
		check(t, c.exec(`PRAGMA query_only = ON`))
		if c.erase() != nil {
			failures++
		}
		check(t, c.exec(`PRAGMA query_only = OFF`))
		return c.erase()
	})
	if failures == 0 || survivors != 0 {
		t.Errorf("after %d failures, %d deleted rows can still be read", failures, survivors)
	}
}

func TestShrinkingGivesSpaceBack(t *testing.T) {
	folder := t.TempDir()
	s := openStore(t, folder)
	check(t, s.CreateLink(t.Context(), newLink("big", strings.Repeat("x", 12<<20)), Quota{}))
	_, err := s.ClaimLink(t.Context(), claimFor("big"))
	check(t, errors.Join(err, s.Shrink(t.Context()), s.Close()))
	if left := len(folderBytes(t, folder)); left > (spareFreePages+100)*4096 {
		t.Errorf("%d bytes are left", left)
	}
}

func TestErasureCatchesUpOnceAnOutsideReaderLeaves(t *testing.T) {
	folder, marker := t.TempDir(), "a marker to look for"
	s := openStore(t, folder)
	check(t, s.CreateLink(t.Context(), newLink("a", marker), Quota{}))
	reading, err := outsider(t, folder).Begin()
	check(t, err)
	check(t, reading.QueryRow(`SELECT count(*) FROM links`).Scan(new(int)))
	_, err = s.ClaimLink(t.Context(), claimFor("a"))
	check(t, err)

	time.Sleep(eraseDelay + 2*checkpointTimeoutMillis*time.Millisecond)
	check(t, s.CreateLink(t.Context(), newLink("b", "{}"), Quota{}))
	check(t, reading.Rollback())
	for deadline := time.Now().Add(time.Minute); bytes.Contains(folderBytes(t, folder), []byte(marker)); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never erased")
		}
	}
}

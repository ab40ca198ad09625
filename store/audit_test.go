package store

import (
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

type trailFixture struct {
	*Store
	t      testing.TB
	folder string
	clock  time.Time
}

// newTrail has so many entries, a day apart.
func newTrail(t testing.TB, entries int) *trailFixture {
	f := &trailFixture{t: t, folder: t.TempDir(), clock: noon}
	f.Store = openStore(t, f.folder)
	f.useKey("key")
	f.add(entries)
	return f
}

func (f *trailFixture) useKey(key string) {
	check(f.t, f.Record(f.t.Context(), Recording{Audit: AuditFull, AuditKey: []byte(key), Now: func() time.Time { return f.clock }, Webhooks: true}))
}

func (f *trailFixture) add(entries int) {
	check(f.t, f.writer.doAlone(f.t.Context(), func(c *writeConn) (err error) {
		for i := 0; i < entries && err == nil; i++ {
			f.clock = f.clock.Add(day)
			err = c.record(event(SignedIn, AccountTarget("4f0c2f0e-7f4b-4c56-9d0e-"+strconv.Itoa(i%1000)), "passkey", i))
		}
		return err
	}))
}

// tamper changes the file as someone without the key could.
func (f *trailFixture) tamper(script string) {
	_, err := outsider(f.t, f.folder).Exec(`DROP TRIGGER IF EXISTS audit_is_not_edited; DROP TRIGGER IF EXISTS audit_is_not_deleted; ` + script)
	check(f.t, err)
}

// firstBad returns -1 if the chain holds.
func (f *trailFixture) firstBad(kept Mark) int64 {
	_, err := f.VerifyAudit(f.t.Context(), kept)
	if broken, ok := errors.AsType[BrokenChainError](err); ok {
		return broken.ID
	}
	check(f.t, err)
	return -1
}

func TestEveryTamperingNamesItsEntry(t *testing.T) {
	const last = 4
	scripts := map[string]int64{
		`DELETE FROM audit`: 1, `DELETE FROM audit_ends`: last + 1, `DELETE FROM audit WHERE id > 2; DELETE FROM audit_ends`: 3,
		`DELETE FROM audit WHERE id > 2; UPDATE audit_ends SET last_id = 2, last_hash = (SELECT hash FROM audit WHERE id = 2)`:           3,
		`DELETE FROM audit WHERE id < 3; UPDATE audit_ends SET first_id = 3`:                                                             1,
		`UPDATE audit SET action = 'x' WHERE id = 2; UPDATE audit_ends SET keyed_id = 3`:                                                 2,
		`DELETE FROM audit WHERE id = 2; UPDATE audit SET id = id - 1 WHERE id > 2`:                                                      2,
		`UPDATE audit SET id = 0 WHERE id = 3`:                                                                                           0,
		`UPDATE audit SET resource_type = resource_type || substr(resource_id, 1, 1), resource_id = substr(resource_id, 2) WHERE id = 2`: 2,
		`CREATE TEMP TABLE t AS SELECT * FROM audit WHERE id = 2; UPDATE t SET id = 5; INSERT INTO audit SELECT * FROM t`:                5,
	}
	for id := int64(1); id <= last; id++ {
		scripts[fmt.Sprint(`DELETE FROM audit WHERE id = `, id)] = id
		if id < last {
			scripts[fmt.Sprintf(`UPDATE audit SET id = 99 WHERE id = %d; UPDATE audit SET id = %[1]d WHERE id = %[1]d + 1; UPDATE audit SET id = %[1]d + 1 WHERE id = 99`, id)] = id
		}
	}
	for i, column := range strings.Fields("action actor_id credential resource_type resource_id vault_id details address user_agent request_id at previous_hash hash") {
		value := map[string]string{"at": "at + 1", "previous_hash": "randomblob(32)", "hash": "randomblob(32)"}[column]
		if value == "" {
			value = column + " || 'x'"
		}
		scripts[fmt.Sprintf(`UPDATE audit SET %s = %s WHERE id = %d`, column, value, i%last+1)] = int64(i%last + 1)
	}
	for script, want := range scripts {
		f := newTrail(t, last)
		if got := f.firstBad(Mark{}); got != -1 {
			t.Fatalf("entry %d is bad from the start", got)
		}
		f.tamper(script)
		before := f.firstBad(Mark{})
		f.add(2) // The server must not heal it by going on.
		if after := f.firstBad(Mark{}); before != want || after == -1 {
			t.Errorf("%s: named %d and then %d, want %d", script, before, after, want)
		}
	}
}

func TestTheTableRefusesMistakes(t *testing.T) {
	db := outsider(t, newTrail(t, 2).folder)
	for _, script := range []string{`UPDATE audit SET details = ''`, `DELETE FROM audit WHERE id = 1`} {
		if _, err := db.Exec(script); err == nil || !strings.Contains(err.Error(), "append-only") {
			t.Errorf("%s: %v", script, err)
		}
	}
}

func TestOnlyAKeptHeadExposesARollback(t *testing.T) {
	f := newTrail(t, 3)
	f.tamper(`CREATE TABLE earlier AS SELECT * FROM audit_ends`)
	f.add(2)
	head, err := f.AuditHead(t.Context())
	check(t, err)
	kept, err := ParseMark(head.String() + "\r\n")
	check(t, err)
	whole := f.firstBad(kept)
	f.tamper(`DELETE FROM audit WHERE id > 3; DELETE FROM audit_ends; INSERT INTO audit_ends SELECT * FROM earlier`)
	unaided, cut := f.firstBad(Mark{}), f.firstBad(kept)
	f.add(5)
	if got := fmt.Sprint(whole, unaided, cut, f.firstBad(kept)); got != "-1 -1 4 5" {
		t.Error(got)
	}
}

func TestPruningLeavesTheChainVerifiable(t *testing.T) {
	const entries = pruneBatch + 20
	f := newTrail(t, entries)
	check(t, f.PruneAudit(t.Context(), f.clock.Add(-9*day)))
	verified, err := f.VerifyAudit(t.Context(), Mark{})
	if check(t, err); verified.FirstID != entries-9 || verified.Checked != 10+2 || f.firstBad(Mark{5, make([]byte, 32)}) != 5 {
		t.Errorf("%+v", verified)
	}

	f.tamper(fmt.Sprint(`UPDATE audit SET at = 0 WHERE id = `, entries-9))
	if err := f.PruneAudit(t.Context(), f.clock.Add(-9*day)); err == nil || f.firstBad(Mark{}) != entries-9 {
		t.Errorf("a backdated entry was pruned: %v", err)
	}
}

func TestANewKeyLeavesEarlierEntriesUnchecked(t *testing.T) {
	f := newTrail(t, 3)
	kept, _ := f.AuditHead(t.Context())
	check(t, f.AdoptAuditKey(t.Context())) // The same key changes nothing.
	f.useKey("another")
	check(t, f.AdoptAuditKey(t.Context()))
	since, _ := f.AuditHead(t.Context())
	f.add(2)
	verified, err := f.VerifyAudit(t.Context(), since)
	if check(t, err); verified.Unchecked != 3 || verified.Checked != 3 || f.firstBad(kept) != 3 || f.firstBad(Mark{}) != 3 {
		t.Errorf("%+v", verified)
	}
}

func TestFeigningALostKeyHidesNothing(t *testing.T) {
	f := newTrail(t, 3)
	kept, _ := f.AuditHead(t.Context())
	f.tamper(`DELETE FROM audit; UPDATE audit_ends SET first_id = last_id + 1`)
	_, err := f.AuditHead(t.Context())
	check(t, f.AdoptAuditKey(t.Context()))
	if err == nil || f.firstBad(kept) != 3 || f.firstBad(Mark{}) != 3 {
		t.Error("it passed")
	}
}

func TestAnActionItsEntryAndItsNoticeStandOrFallTogether(t *testing.T) {
	// ROLLBACK ends the whole transaction, as a full disk can.
	for _, failure := range []string{"INSERT ON audit ABORT", "INSERT ON audit ROLLBACK", "INSERT ON notices ROLLBACK", "DELETE ON links ABORT"} {
		f, at := newTrail(t, 0), strings.LastIndex(failure, " ")
		check(t, f.CreateLink(t.Context(), newLink("a", "{}"), Quota{}))
		f.tamper(`CREATE TRIGGER fail BEFORE ` + failure[:at] + ` BEGIN SELECT raise(` + failure[at:] + `, 'no'); END`)
		_, err := f.ClaimLink(t.Context(), claimFor("a"))
		var left string
		check(t, f.readers.QueryRow(`SELECT concat((SELECT count(*) FROM links), (SELECT count(*) FROM audit), (SELECT count(*) FROM notices))`).Scan(&left))
		if err == nil || left != "110" {
			t.Errorf("%s: %v, and links, entries and notices are %s", failure, err, left)
		}
	}
}

// BenchmarkVerifyAudit reports the time for each entry and the most heap in use, which should not grow with the trail.
func BenchmarkVerifyAudit(b *testing.B) {
	f, have := newTrail(b, 0), 0
	for _, entries := range []int{100_000, 1_000_000} {
		for ; have < entries; have += 10_000 {
			f.add(10_000)
		}
		b.Run(strconv.Itoa(entries), func(b *testing.B) {
			var peak atomic.Uint64
			runtime.GC()
			go func() {
				for stats := new(runtime.MemStats); b.Context().Err() == nil; time.Sleep(10 * time.Millisecond) {
					runtime.ReadMemStats(stats)
					peak.Store(max(peak.Load(), stats.HeapInuse))
				}
			}()
			for b.Loop() {
				if verified, err := f.VerifyAudit(b.Context(), Mark{}); err != nil || verified.Checked != int64(entries) {
					b.Fatal(verified, err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*entries), "ns/entry")
			b.ReportMetric(float64(peak.Load())/1e6, "peak-heap-MB")
		})
	}
}

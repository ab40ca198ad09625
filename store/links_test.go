package store

import (
	"errors"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// race runs attempt many times at once and counts the calls that return true.
func race(times int, attempt func(i int) bool) int64 {
	var group sync.WaitGroup
	var wins atomic.Int64
	for i := range times {
		group.Go(func() {
			if attempt(i) {
				wins.Add(1)
			}
		})
	}
	group.Wait()
	return wins.Load()
}

func TestALinkEndsAtItsExpiry(t *testing.T) {
	s := openStore(t, t.TempDir())
	link, claim := newLink("a", "{}"), claimFor("a")
	check(t, s.CreateLink(t.Context(), link, Quota{}))
	claim.At = link.ExpiresAt
	_, peekErr := s.PeekLink(t.Context(), claim)
	_, claimErr := s.ClaimLink(t.Context(), claim)
	if !errors.Is(peekErr, ErrNotFound) || !errors.Is(claimErr, ErrNotFound) {
		t.Fatal(peekErr, claimErr)
	}
	claim.At = link.ExpiresAt.Add(-time.Millisecond)
	_, err := s.ClaimLink(t.Context(), claim)
	check(t, err)
}

func TestRacingWrongProofsGetNoExtraTries(t *testing.T) {
	s := openStore(t, t.TempDir())
	link, claim := newLink("a", "{}"), claimFor("a")
	link.ProofHash, link.TriesLeft, claim.ProofHash = []byte("right"), 10, []byte("wrong")
	check(t, s.CreateLink(t.Context(), link, Quota{}))
	answered := race(100, func(int) bool {
		_, err := s.ClaimLink(t.Context(), claim)
		return errors.As(err, &WrongProofError{})
	})
	if _, err := s.PeekLink(t.Context(), claim); answered != 10 || !errors.Is(err, ErrNotFound) {
		t.Errorf("%d guesses were answered, then %v", answered, err)
	}
}

func TestQuotasHoldUnderARace(t *testing.T) {
	envelope := strings.Repeat("x", 1000)
	for refusal, quota := range map[error]Quota{
		ErrOwnerLinks: {OwnerLinks: 3},
		ErrOwnerBytes: {OwnerBytes: 3000},
		ErrTotalBytes: {TotalBytes: 3 * (1000 + rowOverheadBytes)},
	} {
		s := openStore(t, t.TempDir())
		stored := race(50, func(i int) bool {
			err := s.CreateLink(t.Context(), newLink(strconv.Itoa(i), envelope), quota)
			if err != nil && !errors.Is(err, refusal) {
				t.Errorf("%+v: %v", quota, err)
			}
			return err == nil
		})
		if stored != 3 {
			t.Errorf("%+v let %d in", quota, stored)
		}
		stranger := newLink("stranger", envelope)
		stranger.Owner = "stranger"
		if err := s.CreateLink(t.Context(), stranger, quota); (err != nil) != (quota.TotalBytes > 0) {
			t.Errorf("%+v, another owner: %v", quota, err)
		}
	}
}

func TestClaimedAndExpiredLinksFreeTheQuota(t *testing.T) {
	s, quota := openStore(t, t.TempDir()), Quota{OwnerLinks: 1}
	check(t, s.CreateLink(t.Context(), newLink("claimed", "{}"), quota))
	_, err := s.ClaimLink(t.Context(), claimFor("claimed"))
	check(t, err)
	check(t, s.CreateLink(t.Context(), newLink("expired", "{}"), quota))
	later := newLink("later", "{}")
	later.CreatedAt, later.ExpiresAt = noon.Add(time.Hour), noon.Add(2*time.Hour)
	check(t, s.CreateLink(t.Context(), later, quota))
}

func TestReapingTakesOnlyExpiredLinksAndForgetsTheirOwners(t *testing.T) {
	s := openStore(t, t.TempDir())
	const expired = 2*reapBatch + 1
	race(expired, func(i int) bool {
		return s.CreateLink(t.Context(), newLink(strconv.Itoa(i), "{}"), Quota{}) == nil
	})
	live := newLink("live", "{}")
	live.Owner, live.ExpiresAt = "other", noon.Add(2*time.Hour)
	check(t, s.CreateLink(t.Context(), live, Quota{}))

	reaped, err := s.ReapLinks(t.Context(), noon.Add(time.Hour))
	check(t, err)
	var usage string
	check(t, s.readers.QueryRow(`SELECT group_concat(owner || ':' || links || ':' || bytes, ' ') FROM link_usage`).Scan(&usage))
	if reaped != expired || usage != ":1:2 other:1:2" {
		t.Errorf("reaped %d, usage %q", reaped, usage)
	}
}

func TestReceiptsOfEndedLinksAreBounded(t *testing.T) {
	folder := t.TempDir()
	s := openStore(t, folder)
	_, err := outsider(t, folder).Exec(`INSERT INTO accounts (id, name, contact, operator, created_at) VALUES ('a', '', '', 0, 0);
		WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2040)
		INSERT INTO receipts (id, kind, state, account_id, locked, size, max_views, created_at, expires_at, ended_at)
		SELECT i, 'secret', 'opened', iif(i % 2, 'a', NULL), 0, 0, 1, 0, 0, iif(i > 2, ?1 - i, NULL) FROM n`, noon.UnixMilli())
	check(t, err)
	_, err = s.ReapLinks(t.Context(), noon)
	check(t, err)
	var own, anonymous int
	check(t, s.readers.QueryRow(`SELECT count(account_id), count(*) - count(account_id) FROM receipts`).Scan(&own, &anonymous))
	if own != maxEndedPerAccount+1 || anonymous != 1020 {
		t.Errorf("%d and %d are left", own, anonymous)
	}
}

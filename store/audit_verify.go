package store

import (
	"bytes"
	"cmp"
	"context"
	"crypto/hmac"
	"errors"
	"fmt"
	"math"
)

const (
	minID = math.MinInt64
	// Each page is a read of its own, since a long one would hold up erasure.
	verifyPage = 1000
)

// BrokenChainError names the first entry that is not as it was written.
type BrokenChainError struct {
	ID      int64
	Problem string
}

func (e BrokenChainError) Error() string { return fmt.Sprintf("audit entry %d %s", e.ID, e.Problem) }

// Verified describes a chain that holds.
type Verified struct {
	Checked int64
	// Unchecked counts the entries that were made with a key that is lost.
	Unchecked int64
	// FirstID is above 1 once old entries have been pruned.
	FirstID int64
	Head    Mark
}

// walk checks entries in order.
type walk struct {
	Verified
	recording Recording
	ends      chainEnds
}

func (r Recording) newWalk(ends chainEnds) *walk {
	if !ends.sound {
		ends.firstID, ends.keyedID = 1, 1
	}
	return &walk{recording: r, ends: ends, Verified: Verified{FirstID: ends.firstID, Head: Mark{ID: ends.firstID - 1}}}
}

func (w *walk) step(e Entry) error {
	next, isFirst := w.Head.ID+1, w.Checked == 0
	switch {
	case e.ID < next:
		return BrokenChainError{e.ID, "does not belong to the chain"}
	case e.ID > next:
		return BrokenChainError{next, "is missing"}
	case e.ID < w.ends.keyedID:
		w.Unchecked++
	case !hmac.Equal(e.Hash, w.recording.entryHash(e)):
		return BrokenChainError{e.ID, "was altered or moved"}
	case !isFirst && !bytes.Equal(e.PreviousHash, w.Head.Hash), len(e.PreviousHash) == 0 && e.Action != AuditKeyReplaced:
		return BrokenChainError{e.ID, "does not follow the one before it: entries were cut off or replaced there"}
	default:
		w.Checked++
	}
	w.Head = Mark{e.ID, e.Hash}
	return nil
}

func (w *walk) checkSeal() error {
	if !w.ends.sound {
		return BrokenChainError{w.Head.ID + 1, "or a later one may be missing: the record of where the chain starts and ends was altered"}
	}
	return nil
}

// VerifyAudit checks the whole chain, and that it holds kept, unless that is zero.
// A failure is a [BrokenChainError].
func (s *Store) VerifyAudit(ctx context.Context, kept Mark) (Verified, error) {
	for {
		ends, _, err := s.recording.readEnds(s.reader(ctx))
		if err != nil {
			return Verified{}, err
		}
		w := s.recording.newWalk(ends)
		if err = s.walkChain(ctx, w, kept); errors.As(err, new(BrokenChainError)) {
			if now, _, _ := s.recording.readEnds(s.reader(ctx)); now.sound && now.firstID > ends.firstID {
				continue // The server has pruned meanwhile.
			}
		}
		return w.Verified, err
	}
}

func (s *Store) walkChain(ctx context.Context, w *walk, kept Mark) error {
	for first, more := int64(minID), true; more; first = w.Head.ID + 1 {
		entries, err := s.entriesFrom(ctx, first, verifyPage)
		if err != nil {
			return err
		}
		for _, e := range entries {
			if err := w.step(e); err != nil {
				return err
			}
			if e.ID == kept.ID && !bytes.Equal(e.Hash, kept.Hash) || w.ends.sound && e.ID == w.ends.last.ID && !bytes.Equal(e.Hash, w.ends.last.Hash) {
				return BrokenChainError{e.ID, "is not the one that the head names: the chain was rolled back to before it"}
			}
		}
		more = len(entries) == verifyPage
	}
	if w.Head.ID < max(w.ends.last.ID, kept.ID) {
		return BrokenChainError{w.Head.ID + 1, "is missing: the end of the chain was cut off"}
	}
	return cmp.Or(w.checkSeal(), w.checkStart(kept))
}

// checkStart refuses what would hide entries behind a key that is gone, or behind the retention.
func (w *walk) checkStart(kept Mark) error {
	switch keyed := w.ends.keyedID; {
	case keyed > 1 && keyed >= w.FirstID && kept.ID < keyed:
		return BrokenChainError{keyed - 1, "and those before it cannot be checked, because the server's key was replaced then; if you did that, verify with a head from since"}
	case kept.ID != 0 && kept.ID < w.FirstID:
		return BrokenChainError{kept.ID, "has been pruned, so that head proves nothing; keep one that is younger than the retention"}
	}
	return nil
}

package store

import (
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Mark names an entry and, through its hash, all that came before it.
type Mark struct {
	ID   int64
	Hash []byte
}

func (m Mark) String() string { return fmt.Sprintf("%d:%x", m.ID, m.Hash) }

// ParseMark reads what [Mark.String] writes.
func ParseMark(text string) (m Mark, err error) {
	id, hash, _ := strings.Cut(strings.TrimSpace(text), ":")
	m.ID, _ = strconv.ParseInt(id, 10, 64)
	if m.Hash, err = hex.DecodeString(hash); err != nil || m.ID < 1 || len(m.Hash) != sha256.Size {
		return Mark{}, errors.New("a head is an entry's number, a colon and 64 hex digits")
	}
	return m, nil
}

// sum is the HMAC of fields that each come after their length, so that none can run into the next.
func (r Recording) sum(fields ...string) []byte {
	message := make([]byte, 0, 512)
	for _, field := range fields {
		message = append(binary.BigEndian.AppendUint32(message, uint32(len(field))), field...) //nolint:gosec // SQLite's values are below 2 GiB.
	}
	mac := hmac.New(sha256.New, r.AuditKey)
	mac.Write(message)
	return mac.Sum(nil)
}

func decimal(n int64) string { return strconv.FormatInt(n, 10) }

func (r Recording) entryHash(e Entry) []byte {
	return r.sum("secrt:v1:audit-entry", string(e.PreviousHash), decimal(e.ID), decimal(e.At.UnixMilli()), string(e.Action), e.ActorID, e.Credential,
		e.Target.Type, e.Target.ID, e.Target.VaultID, e.Details, e.Address, e.UserAgent, e.RequestID)
}

func (r Recording) destructionHash(link Link) string {
	digest := sha256.Sum256(link.Envelope)
	return hex.EncodeToString(r.sum("secrt:v1:audit-destroyed", link.ID, string(digest[:])))
}

// chainEnds is the row of audit_ends.
type chainEnds struct {
	firstID, keyedID int64
	last             Mark
	// sound means that the seal holds, or that there has never been an entry.
	sound bool
}

func (r Recording) seal(e chainEnds) []byte {
	return r.sum("secrt:v1:audit-ends", decimal(e.firstID), decimal(e.keyedID), decimal(e.last.ID), string(e.last.Hash))
}

func (r Recording) readEnds(queryRow rowReader) (ends chainEnds, newestID int64, err error) {
	var seal []byte
	err = queryRow(`SELECT coalesce(first_id, 1), coalesce(keyed_id, 1), coalesce(last_id, 0), coalesce(last_hash, zeroblob(32)), seal, coalesce(newest, 0)
		FROM (SELECT max(id) AS newest FROM audit) LEFT JOIN audit_ends`).scan(&ends.firstID, &ends.keyedID, &ends.last.ID, &ends.last.Hash, &seal, &newestID)
	ends.sound = hmac.Equal(seal, r.seal(ends)) || seal == nil && ends.last.ID == 0 && newestID == 0
	return ends, newestID, err
}

// appendEntry completes an entry and adds it, whatever the mode. move, if any, adjusts the chain's start.
func (c *writeConn) appendEntry(e Entry, move func(ends *chainEnds)) error {
	r := c.recording
	ends, newestID, err := r.readEnds(c.queryRow)
	if err != nil {
		return err
	}
	e.ID, e.PreviousHash = max(ends.last.ID, newestID)+1, ends.last.Hash
	if !ends.sound {
		// Sealing these as they are would vouch for whoever changed them. This leaves a break for good.
		ends.firstID, ends.keyedID, e.PreviousHash = 1, 1, []byte{}
	}
	e.At, e.ActorID, e.Credential = r.Now(), c.origin.AccountID, c.origin.Credential
	if r.Audit == AuditFull {
		e.Address, e.UserAgent, e.RequestID = c.origin.Address, c.origin.UserAgent, c.origin.RequestID
	}
	if e.Details, err = encodeDetails(e.details); err != nil {
		return err
	}
	if ends.last = (Mark{e.ID, r.entryHash(e)}); move != nil {
		move(&ends)
	}
	c.written = ends.last
	return cmp.Or(
		c.exec(`INSERT INTO audit VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, coalesce(?, x''), ?)`, e.ID, e.At.UnixMilli(), string(e.Action), e.ActorID, e.Credential,
			e.Target.Type, e.Target.ID, e.Target.VaultID, e.Details, e.Address, e.UserAgent, e.RequestID, e.PreviousHash, ends.last.Hash),
		c.exec(`REPLACE INTO audit_ends (rowid, first_id, keyed_id, last_id, last_hash, seal) VALUES (1, ?, ?, ?, ?, ?)`,
			ends.firstID, ends.keyedID, ends.last.ID, ends.last.Hash, r.seal(ends)))
}

// AdoptAuditKey starts the chain afresh if it was made with another key. The earlier entries stay, and cannot be checked.
func (s *Store) AdoptAuditKey(ctx context.Context) error {
	return s.writer.do(ctx, func(c *writeConn) error {
		ends, _, err := c.recording.readEnds(c.queryRow)
		if err != nil || ends.sound {
			return err
		}
		var oldest int64
		if err := c.queryRow(`SELECT coalesce(min(id), ?) FROM audit`, ends.last.ID+1).scan(&oldest); err != nil {
			return err
		}
		return c.appendEntry(event(AuditKeyReplaced, trailTarget), func(moved *chainEnds) { moved.firstID, moved.keyedID = oldest, moved.last.ID })
	})
}

// AuditHead returns the newest entry's mark, which is zero if there has been none.
func (s *Store) AuditHead(ctx context.Context) (Mark, error) {
	ends, _, err := s.recording.readEnds(s.reader(ctx))
	return ends.last, cmp.Or(err, s.recording.newWalk(ends).checkSeal())
}

const pruneBatch = 2000

// PruneAudit deletes the entries from before a time, and records that. It stops at one that
// does not verify: otherwise backdating an entry would have the server erase it.
func (s *Store) PruneAudit(ctx context.Context, before time.Time) error {
	for {
		ends, _, err := s.recording.readEnds(s.reader(ctx))
		if err != nil {
			return err
		}
		if err := s.queryRow(ctx, `SELECT 1 FROM audit WHERE id = ? AND at < ?`, ends.firstID, before.UnixMilli()).scan(new(int)); err != nil {
			return unlessNotFound(err)
		}
		walk, through := s.recording.newWalk(ends), int64(0)
		entries, err := s.entriesFrom(ctx, minID, pruneBatch)
		for _, e := range entries {
			if err = cmp.Or(err, walk.step(e), walk.checkSeal()); err != nil || !e.At.Before(before) {
				break
			}
			through = e.ID
		}
		if err != nil || through == 0 {
			return err
		}
		if err := s.writer.doAlone(ctx, func(c *writeConn) error {
			return cmp.Or(c.appendEntry(event(AuditPruned, trailTarget, "through", through), func(ends *chainEnds) { ends.firstID = through + 1 }),
				c.exec(`DELETE FROM audit WHERE id <= ?`, through))
		}); err != nil {
			return err
		}
	}
}

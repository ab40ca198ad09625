package store

import (
	"cmp"
	"context"
	"errors"
	"time"

	"secrt/app/wire"
)

// reapBatch is small, so that claims get their turn during a long reap.
const reapBatch = 16

var endNotices = map[wire.State]NoticeType{wire.StateExpired: NoticeExpired, wire.StateBurned: NoticeBurned, wire.StateDestroyed: NoticeDestroyed}

// endLink is the one way in which a link goes, so that its receipt, the audit trail and the notices always know.
func endLink(c *writeConn, link Link, state wire.State, now time.Time) (err error) {
	link.ViewsLeft = 0
	notice := link.notice(endNotices[state], now)
	if link.hasReceipt {
		// A sender is told of what they did not do and may not expect.
		err = cmp.Or(
			c.queryRow(`SELECT iif(?1 = 'destroyed' OR ?1 = 'expired' AND views = 0, notify, NULL) FROM receipts WHERE id = ?2`, string(state), link.ID).scan(&notice.Recipient),
			c.exec(`UPDATE receipts SET state = ?, ended_at = min(?, expires_at), notify = NULL, request_key = NULL WHERE id = ?`, string(state), now.UnixMilli(), link.ID))
	}
	if notice.Type != "" {
		err = cmp.Or(err, c.announce(notice))
	}
	if link.AccountID != "" {
		err = cmp.Or(err, c.exec(`DELETE FROM item_links WHERE link_id = ?`, link.ID))
	}
	err = cmp.Or(err, recordEnd(c, link, state), c.changeOne(`DELETE FROM links WHERE id = ?`, link.ID), c.count(link.Owner, -1, -link.size))
	if err != nil || link.Kind != wire.KindFiles {
		return err
	}
	// Only burning stops the downloads that are under way.
	return cmp.Or(c.exec(`DELETE FROM leases WHERE upload_id = ? AND ?`, link.ID, state == wire.StateBurned), releaseUpload(c, link.ID))
}

func recordEnd(c *writeConn, link Link, state wire.State) error {
	if !c.recording.covers(link.target()) {
		return nil
	}
	if link.Envelope == nil {
		if err := c.queryRow(`SELECT envelope FROM links WHERE id = ?`, link.ID).scan(&link.Envelope); err != nil {
			return err
		}
	}
	action := SharedSecretDestroyed
	if state == wire.StateBurned {
		action = ShareRevoked
	}
	return c.record(event(action, link.target(), "reason", state, "destruction_hash", c.recording.destructionHash(link)))
}

// endLinks ends those that match, up to a limit unless that is 0, and counts them.
func endLinks(c *writeConn, state wire.State, now time.Time, limit int64, where string, args ...any) (count int64, err error) {
	for ; limit == 0 || count < limit; count++ {
		link, err := scanLink(c.queryRow(selectLinks+where+` LIMIT 1`, args...))
		if err != nil {
			return count, unlessNotFound(err)
		}
		if err := endLink(c, link, state, now); err != nil {
			return count, err
		}
	}
	return count, nil
}

func burnLinks(c *writeConn, now time.Time, where string, args ...any) error {
	_, err := endLinks(c, wire.StateBurned, now, 0, where, args...)
	return err
}

func expireLinks(c *writeConn, now time.Time) (int64, error) {
	// Expiry is nobody's doing, even where a sender's request brings it to light.
	defer func(origin Origin, written Mark) { c.origin, c.written = origin, written }(c.origin, c.written)
	c.origin = Origin{}
	return endLinks(c, wire.StateExpired, now, reapBatch, `expires_at <= ?`, now.UnixMilli())
}

// ReapLinks deletes the links that have expired by now, and counts them. It also drops old receipts.
func (s *Store) ReapLinks(ctx context.Context, now time.Time) (int64, error) {
	count, err := s.inBatches(ctx, reapBatch, func(c *writeConn) (int64, error) { return expireLinks(c, now) })
	return count, errors.Join(err, s.reapReceipts(ctx, now))
}

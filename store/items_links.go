package store

import (
	"cmp"
	"context"
	"time"

	"secrt/app/wire"
)

// AttachLink ties one of the caller's links to an item, so that it goes when the item does.
func (s *Store) AttachLink(ctx context.Context, visit Visit, ref []byte, linkID string) error {
	return s.inVault(ctx, visit, View, func(c *writeConn, v Vault) error {
		item, err := v.liveItem(c.queryRow, ref)
		return cmp.Or(err, c.changeOne(`INSERT INTO item_links SELECT id, ? FROM links WHERE id = ? AND account_id = ?`, item, linkID, visit.AccountID),
			c.record(event(SecretShared, v.itemTarget(item), "link", linkID)))
	})
}

// ItemLinks lists an item's waiting links, without their envelopes.
func (s *Store) ItemLinks(ctx context.Context, visit Visit, ref []byte) ([]Link, error) {
	vault, err := s.Vault(ctx, visit, View)
	if err != nil {
		return nil, err
	}
	item, err := vault.liveItem(s.reader(ctx), ref)
	if err != nil {
		return nil, unlessNotFound(err)
	}
	return queryAll(ctx, s, scanLink, selectLinks+`id IN (SELECT link_id FROM item_links WHERE item_id = ?) AND expires_at > ? ORDER BY rowid`, item, visit.At.UnixMilli())
}

// BurnItemLink deletes one of them. Another member's takes the role Modify.
func (s *Store) BurnItemLink(ctx context.Context, visit Visit, ref []byte, linkID string) error {
	return s.inVault(ctx, visit, View, func(c *writeConn, v Vault) error {
		item, err := v.liveItem(c.queryRow, ref)
		if err != nil {
			return err
		}
		link, err := scanLink(c.queryRow(selectLinks+`id = (SELECT link_id FROM item_links WHERE item_id = ? AND link_id = ?) AND (? OR account_id = ?)`,
			item, linkID, v.Role >= Modify, visit.AccountID))
		if err != nil {
			return err
		}
		return endLink(c, link, wire.StateBurned, visit.At)
	})
}

// burnItemLinks burns the links that were made from the items that match.
func burnItemLinks(c *writeConn, now time.Time, where string, args ...any) error {
	return burnLinks(c, now, `id IN (SELECT link_id FROM item_links WHERE item_id IN (SELECT id FROM items WHERE `+where+`))`, args...)
}

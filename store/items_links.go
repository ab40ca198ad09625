package store

import "context"

const liveItem = `(SELECT id FROM items WHERE vault_id = ?1 AND ref = ?2 AND deleted_at IS NULL)`

// AttachLink ties one of the caller's links to an item, so that it goes when the item does.
func (s *Store) AttachLink(ctx context.Context, visit Visit, ref []byte, linkID string) error {
	return s.inVault(ctx, visit, View, func(c *writeConn, v Vault) error {
		return c.changeOne(`INSERT INTO item_links SELECT links.id, item.id FROM links, `+liveItem+` AS item WHERE links.id = ?3 AND account_id = ?4`,
			v.ID, ref, linkID, visit.AccountID)
	})
}

// ItemLinks gives the id and expiry of an item's waiting links.
func (s *Store) ItemLinks(ctx context.Context, visit Visit, ref []byte) ([]OwnLink, error) {
	vault, err := s.Vault(ctx, visit, View)
	if err != nil {
		return nil, err
	}
	return queryAll(ctx, s, func(r row) (l OwnLink, err error) {
		err = r.scan(&l.ID, instant{&l.ExpiresAt})
		return l, err
	}, `SELECT id, expires_at FROM item_links JOIN links ON id = link_id WHERE item_id = `+liveItem+` AND expires_at > ?3 ORDER BY created_at`,
		vault.ID, ref, visit.At.UnixMilli())
}

// BurnItemLink deletes one of them. Another member's takes the role Modify.
func (s *Store) BurnItemLink(ctx context.Context, visit Visit, ref []byte, linkID string) error {
	return s.inVault(ctx, visit, View, func(c *writeConn, v Vault) error {
		return c.changeOne(`DELETE FROM links WHERE id = (SELECT link_id FROM item_links WHERE item_id = `+liveItem+` AND link_id = ?3)
			AND (?4 OR account_id = ?5)`, v.ID, ref, linkID, v.Role >= Modify, visit.AccountID)
	})
}

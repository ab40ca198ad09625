package store

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
)

// Selection picks versions of a vault's items. They come in order of ref and version.
type Selection struct {
	// Ref limits it to one item.
	Ref []byte
	// Deleted adds tombstones, History earlier versions, and Values the content in place of the summary.
	Deleted, History, Values bool
	AfterRef                 []byte
	AfterVersion             int64
	// MaxBytes ends the page once it is reached.
	MaxBytes int
}

// Page is part of a selection. Pages with the same Revision belong together.
type Page struct {
	Items    []Item
	Revision int64
	More     bool
}

var errPageFull = errors.New("the page is full")

// Items reads one page. Values are returned only once the audit trail has their reading.
func (s *Store) Items(ctx context.Context, visit Visit, pick Selection) (Page, error) {
	vault, err := s.Vault(ctx, visit, View)
	if err != nil {
		return Page{}, err
	}
	columns, versions := `summary, NULL, NULL`, ` AND v.version = items.version`
	if pick.Values {
		columns = `iif(?5, summary, NULL), nonce, ciphertext`
	}
	if pick.History {
		versions = ``
	}
	first, last := pick.AfterRef, bytes.Repeat([]byte{0xff}, sha256.Size)
	if first == nil {
		first = make([]byte, sha256.Size)
	}
	if pick.Ref != nil {
		first, last = pick.Ref, pick.Ref
	}
	page, filled := Page{Revision: vault.Revision}, 0
	_, err = queryAll(ctx, s, func(r row) (_ struct{}, err error) {
		if len(page.Items) > 0 && filled >= pick.MaxBytes {
			return struct{}{}, errPageFull
		}
		var i Item
		err = r.scan(&i.id, &i.Ref, &i.Version, instant{&i.UpdatedAt}, instant{&i.DeletedAt}, &i.Summary, &i.Nonce, &i.Ciphertext)
		page.Items, filled = append(page.Items, i), filled+i.size()
		return struct{}{}, err
	}, `SELECT id, ref, v.version, created_at, deleted_at, `+columns+` FROM items CROSS JOIN item_versions AS v ON item_id = id`+versions+`
		WHERE items.vault_id = ?1 AND ref BETWEEN ?2 AND ?3 AND (?4 OR deleted_at IS NULL) AND (ref <> ?2 OR v.version > ?6) ORDER BY ref, v.version`,
		vault.ID, first, last, pick.Deleted, pick.Ref != nil, pick.AfterVersion)
	if page.More = errors.Is(err, errPageFull); err != nil && !page.More {
		return Page{}, err
	}
	// A change may have come between the check and the rows.
	visit.VaultID, visit.KeyVersion = vault.ID, vault.KeyVersion
	after, err := s.Vault(ctx, visit, View)
	if pick.AfterRef != nil {
		page.Revision = after.Revision // The first page has the one from before its rows, so no change goes unseen.
	}
	if err == nil && pick.Values && len(page.Items) > 0 {
		viewed := event(SecretViewed, vault.target(), "items", len(page.Items), "history", pick.History)
		if pick.Ref != nil {
			viewed = event(SecretViewed, vault.itemTarget(page.Items[0].id), "version", page.Items[len(page.Items)-1].Version, "history", pick.History)
		}
		err = s.note(ctx, viewed)
	}
	if err != nil {
		return Page{}, err
	}
	return page, nil
}

// NoteCopy records a client's word that it has put an item on the clipboard.
func (s *Store) NoteCopy(ctx context.Context, visit Visit, ref []byte) error {
	return s.inVault(ctx, visit, View, func(c *writeConn, v Vault) error {
		item, err := v.liveItem(c.queryRow, ref)
		return cmp.Or(err, c.record(event(SecretCopied, v.itemTarget(item))))
	})
}

func (v Vault) liveItem(queryRow rowReader, ref []byte) (id int64, err error) {
	err = queryRow(`SELECT id FROM items WHERE vault_id = ? AND ref = ? AND deleted_at IS NULL`, v.ID, ref).scan(&id)
	return id, err
}

package store

import (
	"bytes"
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

// Items reads one page.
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
		err = r.scan(&i.Ref, &i.Version, instant{&i.UpdatedAt}, instant{&i.DeletedAt}, &i.Summary, &i.Nonce, &i.Ciphertext)
		page.Items, filled = append(page.Items, i), filled+i.size()
		return struct{}{}, err
	}, `SELECT ref, v.version, created_at, deleted_at, `+columns+` FROM items CROSS JOIN item_versions AS v ON item_id = id`+versions+`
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
	return page, err
}

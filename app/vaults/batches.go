package vaults

import (
	"cmp"
	"net/http"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const maxBatchID = 64

// Stage takes one part of an import or a rotation.
func (v *Vaults) Stage(w http.ResponseWriter, r *http.Request) error {
	visit := v.visit(r)
	vault, err := v.store.Vault(r.Context(), visit, store.Modify)
	if err != nil {
		return err
	}
	var batch wire.Batch
	if err := cmp.Or(web.CheckSize("the batch's id", []byte(r.PathValue("id")), 1, maxBatchID),
		web.Body{MaxBytes: ItemCeiling / 2 * 3, TooLarge: v.errTooLarge()}.Read(w, r, &batch)); err != nil {
		return err
	}
	staged := make([]store.Staged, len(batch.Items))
	for i, item := range batch.Items {
		most := v.limits.MaxItemBytes
		if item.OldRef != nil && vault.Role == store.Owner {
			most = ItemCeiling // A limit that was lowered must not stop a rotation.
		}
		if staged[i].Item, err = v.readContent(item.Ref, max(item.Version, 0), item.ItemContent, most); err != nil {
			return err
		}
		if staged[i].OldRef = item.OldRef; item.OldRef != nil && len(item.OldRef) != refBytes {
			return errBadRef
		}
	}
	return web.OK(w, v.store.Stage(r.Context(), visit, r.PathValue("id"), staged, v.quota))
}

// Commit stores a batch's items, all or none.
func (v *Vaults) Commit(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.Commit](w, r)
	if err != nil {
		return err
	}
	return web.OK(w, v.store.Commit(r.Context(), v.visit(r), r.PathValue("id"), request.Count, v.quota))
}

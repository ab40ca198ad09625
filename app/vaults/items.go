package vaults

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"secrt/app/internal/size"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// ItemCeiling is the most that an operator may allow for one item.
const ItemCeiling = 16 << 20

const (
	refBytes, nonceBytes, tagBytes = 32, 24, 16
	maxSummaryBytes                = 2 << 10
	// framing is room for an item's name, field lengths and tag, so that the limit is on what people put in.
	framing   = 1 << 10
	pageBytes = 4 << 20
)

var errBadRef = web.BadRequest("key_ref must be 64 hex digits")

func readRef(r *http.Request) ([]byte, error) {
	ref, err := hex.DecodeString(r.PathValue("key_ref"))
	if err != nil || len(ref) != refBytes {
		return nil, errBadRef
	}
	return ref, nil
}

// readTarget returns the item that a write is about, and the version that it expects there.
func readTarget(r *http.Request) (ref []byte, expected int64, err error) {
	ref, err = readRef(r)
	text := r.Header.Get("If-Match")
	if text == "" {
		return ref, store.AnyVersion, err
	}
	expected, malformed := strconv.ParseInt(strings.Trim(text, `"`), 10, 64)
	if malformed != nil || expected < 0 {
		return nil, 0, web.BadRequest(`If-Match must be a version in quotes, or "0" for a new item`)
	}
	return ref, expected, err
}

func (v *Vaults) errTooLarge() error {
	return web.Errorf(http.StatusRequestEntityTooLarge, wire.CodeTooLarge, "an item on this server holds at most %s", size.Format(v.limits.MaxItemBytes))
}

func (v *Vaults) readContent(ref []byte, version int64, content wire.ItemContent, most int64) (store.Item, error) {
	item := store.Item{Ref: ref, Version: version, Summary: content.Summary, Nonce: content.Nonce, Ciphertext: content.Ciphertext}
	switch {
	case len(ref) != refBytes:
		return item, errBadRef
	case content.Algorithm != wire.ItemAlgorithm || len(item.Nonce) != nonceBytes || len(item.Ciphertext) < tagBytes:
		return item, web.BadRequest("an item has the alg %s, a nonce of %d bytes and a ciphertext", wire.ItemAlgorithm, nonceBytes)
	case int64(len(item.Ciphertext)) > most+framing:
		return item, v.errTooLarge()
	}
	return item, web.CheckSize("enc_key_name", item.Summary, 0, maxSummaryBytes)
}

func describeItem(i store.Item) wire.Item {
	item := wire.Item{Ref: i.Ref, Version: i.Version, UpdatedAt: i.UpdatedAt, DeletedAt: i.DeletedAt}
	if item.Summary = i.Summary; i.Ciphertext != nil {
		item.Ciphertext, item.Nonce, item.Algorithm = i.Ciphertext, i.Nonce, wire.ItemAlgorithm
	}
	return item
}

// Put stores an item's next version.
func (v *Vaults) Put(w http.ResponseWriter, r *http.Request) error {
	var content wire.ItemContent
	ref, expected, err := readTarget(r)
	if err := cmp.Or(err, web.Body{MaxBytes: v.limits.MaxItemBytes/3*4 + 16<<10, TooLarge: v.errTooLarge()}.Read(w, r, &content)); err != nil {
		return err
	}
	item, err := v.readContent(ref, expected, content, v.limits.MaxItemBytes)
	if err != nil {
		return err
	}
	version, err := v.store.PutItem(r.Context(), v.visit(r), item, v.quota)
	return web.Reply(w, wire.ItemStatus{Ref: ref, Status: "stored", Version: version}, err)
}

// Get returns an item's latest version.
func (v *Vaults) Get(w http.ResponseWriter, r *http.Request) error {
	ref, err := readRef(r)
	if err != nil {
		return err
	}
	page, err := v.store.Items(r.Context(), v.visit(r), store.Selection{Ref: ref, Values: true})
	if err != nil || len(page.Items) == 0 {
		return cmp.Or(err, store.ErrNotFound)
	}
	w.Header().Set("ETag", fmt.Sprintf(`"%d"`, page.Items[0].Version))
	return web.WriteJSON(w, http.StatusOK, describeItem(page.Items[0]))
}

// ListItems answers with a page of the vault.
func (v *Vaults) ListItems(w http.ResponseWriter, r *http.Request) error {
	var pick store.Selection
	for part := range strings.FieldsFuncSeq(r.URL.Query().Get("include"), func(r rune) bool { return r == ',' }) {
		option := map[string]*bool{"values": &pick.Values, "history": &pick.History, "deleted": &pick.Deleted}[part]
		if option == nil {
			return web.BadRequest("include takes values, history and deleted")
		}
		*option = true
	}
	return v.writePage(w, r, pick)
}

// ListVersions answers with a page of one item's history, also if it is deleted.
func (v *Vaults) ListVersions(w http.ResponseWriter, r *http.Request) error {
	ref, err := readRef(r)
	if err != nil {
		return err
	}
	return v.writePage(w, r, store.Selection{Ref: ref, Values: true, History: true, Deleted: true})
}

func (v *Vaults) writePage(w http.ResponseWriter, r *http.Request, pick store.Selection) error {
	if after := r.URL.Query().Get("after"); after != "" {
		if _, err := fmt.Sscanf(after, "%x.%d", &pick.AfterRef, &pick.AfterVersion); err != nil {
			return web.BadRequest("after must be the next of an earlier page")
		}
	}
	pick.MaxBytes = pageBytes
	page, err := v.store.Items(r.Context(), v.visit(r), pick)
	list := wire.ItemList{Revision: page.Revision, Items: make([]wire.Item, len(page.Items))}
	for i, item := range page.Items {
		list.Items[i] = describeItem(item)
	}
	if page.More {
		last := page.Items[len(page.Items)-1]
		list.Next = fmt.Sprintf("%x.%d", last.Ref, last.Version)
	}
	return web.Reply(w, list, err)
}

// Restore makes an earlier version the latest.
func (v *Vaults) Restore(w http.ResponseWriter, r *http.Request) error {
	ref, expected, err := readTarget(r)
	request, unread := web.ReadJSON[wire.Restore](w, r)
	if err := cmp.Or(err, unread); err != nil {
		return err
	}
	version, err := v.store.RestoreItem(r.Context(), v.visit(r), ref, request.Version, expected, v.quota)
	return web.Reply(w, wire.ItemStatus{Ref: ref, Status: "restored", Version: version}, err)
}

// DeleteItem leaves a tombstone.
func (v *Vaults) DeleteItem(w http.ResponseWriter, r *http.Request) error {
	return v.remove(w, r, "deleted")
}

// Purge erases an item with its history.
func (v *Vaults) Purge(w http.ResponseWriter, r *http.Request) error { return v.remove(w, r, "purged") }

func (v *Vaults) remove(w http.ResponseWriter, r *http.Request, status string) error {
	ref, expected, err := readTarget(r)
	if err != nil {
		return err
	}
	return web.Reply(w, wire.ItemStatus{Ref: ref, Status: status}, v.store.DeleteItem(r.Context(), v.visit(r), ref, expected, status == "purged"))
}

// NoteCopy takes a client's word, for the audit trail, that it has copied an item.
func (v *Vaults) NoteCopy(w http.ResponseWriter, r *http.Request) error {
	ref, err := readRef(r)
	if err != nil {
		return err
	}
	return web.OK(w, v.store.NoteCopy(r.Context(), v.visit(r), ref))
}

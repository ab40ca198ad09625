package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"time"
	"unicode/utf8"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/vault"
	"secrt/app/internal/size"
	"secrt/app/wire"
)

// Errors about items.
var (
	ErrNoSuchItem = errors.New("there is no such item in this vault")
	// ErrStale means that someone else wrote first. Nothing was written: read again.
	ErrStale = errors.New("someone else has changed it since it was read")
	// ErrRotated means that the vault must be opened again.
	ErrRotated = errors.New("the vault's key has been rotated")
)

// Entry is one version of an item.
type Entry struct {
	vault.Item
	// Version is what a write expects to replace. It is 0 for an item that is new or deleted.
	Version              int64
	UpdatedAt, DeletedAt time.Time
	// Ref is what the server knows it by.
	Ref wire.Hex
	// Err is set in a list, for an entry that does not decrypt.
	Err error
}

func itemPath(ref []byte) string { return fmt.Sprintf("/v1/secrets/%x", ref) }

func ifMatch(version int64) Option { return withHeader("If-Match", fmt.Sprintf(`"%d"`, version)) }

// openEntry decrypts what the caller asked for, so that a summary cannot pass for the whole item.
func openEntry(item wire.Item, open func(vault.Sealed) (vault.Item, error)) Entry {
	e := Entry{Version: item.Version, UpdatedAt: item.UpdatedAt, DeletedAt: item.DeletedAt, Ref: item.Ref}
	if e.Item, e.Err = open(vault.Sealed{Ref: item.Ref, Nonce: item.Nonce, Ciphertext: item.Ciphertext, Summary: item.Summary}); e.Err != nil {
		e.Err = fmt.Errorf("item %.32x: %w", []byte(item.Ref), e.Err)
	}
	return e
}

// Ref returns what the server knows a name by.
func (v *Vault) Ref(name string) ([]byte, error) {
	ref, err := v.cipher.Ref(name)
	return ref, cmp.Or(v.Err, err)
}

// Get returns an item's latest version, or [ErrNoSuchItem].
func (v *Vault) Get(ctx context.Context, name string) (Entry, error) {
	ref, err := v.Ref(name)
	if err != nil {
		return Entry{}, err
	}
	var item wire.Item
	if err := v.call(ctx, http.MethodGet, itemPath(ref), nil, &item); err != nil {
		return Entry{}, ifNotFound(ErrNoSuchItem, err)
	}
	item.Ref = ref // The one asked for, whatever the answer says.
	e := openEntry(item, v.cipher.Open)
	return e, e.Err
}

func (v *Vault) seal(item vault.Item) (wire.StagedItem, error) {
	if v.Err != nil {
		return wire.StagedItem{}, v.Err
	}
	sealed, err := v.cipher.Seal(item)
	content := wire.ItemContent{Ciphertext: sealed.Ciphertext, Nonce: sealed.Nonce, Algorithm: wire.ItemAlgorithm, Summary: sealed.Summary}
	return wire.StagedItem{Ref: sealed.Ref, ItemContent: content}, err
}

// CheckSize says whether an item is within the server's limit. Every write does so too.
func (v *Vault) CheckSize(item vault.Item) error {
	if limit := v.limits.MaxItemBytes; limit > 0 && int64(item.Size()) > limit {
		return &Error{
			Status: http.StatusRequestEntityTooLarge, Code: wire.CodeTooLarge,
			Message: fmt.Sprintf("%q is too large: an item on this server holds at most %s", item.Name, size.Format(limit)),
		}
	}
	return nil
}

func (v *Vault) sealWithinLimit(e Entry) (wire.StagedItem, error) {
	if err := v.CheckSize(e.Item); err != nil {
		return wire.StagedItem{}, err
	}
	staged, err := v.seal(e.Item)
	staged.Version = e.Version
	return staged, err
}

// Put stores e's item in place of e.Version, or returns [ErrStale]. It returns the new version.
func (v *Vault) Put(ctx context.Context, e Entry) (int64, error) {
	sealed, err := v.sealWithinLimit(e)
	if err != nil {
		return 0, err
	}
	var stored wire.ItemStatus
	err = v.call(ctx, http.MethodPut, itemPath(sealed.Ref), sealed.ItemContent, &stored, ifMatch(e.Version))
	return stored.Version, err
}

// Delete leaves a tombstone in place of e.Version, for 30 days, and burns the item's links.
func (v *Vault) Delete(ctx context.Context, e Entry) error {
	return ifNotFound(ErrNoSuchItem, v.tell(ctx, http.MethodDelete, itemPath(e.Ref), nil, ifMatch(e.Version)))
}

// Purge erases an item with its history, in place of e.Version.
func (v *Vault) Purge(ctx context.Context, e Entry) error {
	return ifNotFound(ErrNoSuchItem, v.tell(ctx, http.MethodPost, itemPath(e.Ref)+"/purge", nil, ifMatch(e.Version)))
}

// Restore stores a copy of an earlier version in place of e.Version, and returns the new version.
func (v *Vault) Restore(ctx context.Context, e Entry, earlier int64) (int64, error) {
	var stored wire.ItemStatus
	err := v.call(ctx, http.MethodPost, itemPath(e.Ref)+"/restore", wire.Restore{Version: earlier}, &stored, ifMatch(e.Version))
	return stored.Version, ifNotFound(ErrNoSuchItem, err)
}

// History returns the versions that are kept of an item, deleted or not, the newest first.
func (v *Vault) History(ctx context.Context, name string) ([]Entry, error) {
	ref, err := v.Ref(name)
	if err != nil {
		return nil, err
	}
	var entries []Entry
	_, err = v.eachPage(ctx, itemPath(ref)+"/versions?", func(items []wire.Item) error {
		for _, item := range items {
			item.Ref = ref
			entries = append(entries, openEntry(item, v.cipher.Open))
		}
		return nil
	})
	if slices.Reverse(entries); err == nil && len(entries) == 0 {
		err = ErrNoSuchItem
	}
	return entries, err
}

// ListOptions adjust [Vault.List].
type ListOptions struct {
	// Values reads whole items. Otherwise only the name and the start of the category, user name and URL are set.
	Values bool
	// Deleted adds the items that can still be restored.
	Deleted bool
}

// List returns the items as they were at one moment, sorted by name.
func (v *Vault) List(ctx context.Context, options ListOptions) (entries []Entry, err error) {
	path, open := "/v1/secrets?include=", v.cipher.OpenSummary
	if options.Values {
		path, open = path+"values,", v.cipher.Open
	}
	if options.Deleted {
		path += "deleted"
	}
	for range 3 {
		entries = nil
		_, err = v.eachPage(ctx, path+"&", func(items []wire.Item) error {
			for _, item := range items {
				entries = append(entries, openEntry(item, open))
			}
			return nil
		})
		if !errors.Is(err, ErrStale) {
			break
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Name, b.Name) })
	return entries, err
}

// eachPage returns the revision that all pages had, or [ErrStale].
func (v *Vault) eachPage(ctx context.Context, path string, use func([]wire.Item) error) (revision int64, err error) {
	for after := ""; ; {
		var page wire.ItemList
		if err := v.call(ctx, http.MethodGet, path+"after="+url.QueryEscape(after), nil, &page); err != nil {
			return 0, ifNotFound(errors.New("the vault is gone, or no longer shared with you"), err)
		}
		if after != "" && page.Revision != revision {
			return 0, ErrStale
		}
		if err := use(page.Items); err != nil || page.Next == "" {
			return page.Revision, err
		}
		revision, after = page.Revision, page.Next
	}
}

// Send makes a one-time link to an item's value. Deleting the item burns it.
func (v *Vault) Send(ctx context.Context, e Entry, options SendOptions) (Sent, error) {
	secret := envelope.Secret{Type: envelope.Binary, Content: e.Value}
	if utf8.Valid(e.Value) {
		secret.Type = envelope.Text
	}
	if _, err := v.person(); err != nil {
		return Sent{}, err
	}
	sent, err := v.client.Send(ctx, secret, options)
	if err != nil {
		return Sent{}, err
	}
	if err := v.tell(ctx, http.MethodPut, itemPath(e.Ref)+"/links/"+sent.Link.ID, nil); err != nil {
		_ = v.client.Burn(ctx, sent.Link.ID) // Nobody has its key, so it is harmless if this fails.
		return Sent{}, ifNotFound(ErrNoSuchItem, err)
	}
	return sent, nil
}

package links

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	defaultPageSize, maxPageSize = 50, 20_000

	maxNoteBytes = 8 << 10
)

// scope is the only way from a request to an owner's links.
func (l *Links) scope(r *http.Request) store.Scope {
	return store.Scope{AccountID: web.AccountID(r), APIKey: web.Caller(r).APIKey, At: l.now()}
}

// List answers with a page of the caller's links.
func (l *Links) List(w http.ResponseWriter, r *http.Request) error {
	page, active, err := readListing(r.URL.Query())
	if err != nil {
		return err
	}
	list := wire.LinkList{Limit: page.Limit, Offset: page.Offset}
	if !active {
		return web.WriteJSON(w, http.StatusOK, list) // Nothing is kept of a link that has ended.
	}
	if list.Total, _, err = l.store.SummarizeLinks(r.Context(), l.scope(r)); err != nil {
		return err
	}
	links, err := l.store.OwnLinks(r.Context(), l.scope(r), page)
	if err != nil {
		return err
	}
	for _, link := range links {
		list.Links = append(list.Links, l.describe(r, link))
	}
	return web.WriteJSON(w, http.StatusOK, list)
}

func readListing(query url.Values) (page store.Listing, active bool, err error) {
	number := func(name string, fallback int) int {
		n, numberErr := strconv.Atoi(query.Get(name))
		if query.Get(name) == "" {
			return fallback
		} else if numberErr != nil {
			err = web.BadRequest("%s must be a whole number", name)
		}
		return n
	}
	choice := func(name string, options ...string) string {
		value := cmp.Or(query.Get(name), options[0])
		if !slices.Contains(options, value) {
			err = web.BadRequest("%s must be one of: %s", name, strings.Join(options, ", "))
		}
		return value
	}
	page.Limit, page.Offset = min(max(number("limit", defaultPageSize), 1), maxPageSize), max(number("offset", 0), 0)
	// Unless asked otherwise: the newest first, or the first to expire.
	if page.ByExpiry = choice("sort", "created_at", "expires_at") == "expires_at"; page.ByExpiry {
		page.Ascending = choice("order", "asc", "desc") == "asc"
	} else {
		page.Ascending = choice("order", "desc", "asc") == "asc"
	}
	active = choice("state", "active", "expired", "claimed") == "active"
	return page, active, err
}

func (l *Links) describe(r *http.Request, link store.OwnLink) wire.OwnLink {
	described := wire.OwnLink{
		ID: link.ID, ShareURL: l.shareURL(r, link.ID), CreatedAt: link.CreatedAt, ExpiresAt: link.ExpiresAt,
		Size: link.EnvelopeBytes, PassphraseProtected: link.Locked,
	}
	if link.Note != nil && l.site.Notes {
		_ = json.Unmarshal(link.Note, &described.Meta) // SetNote encoded it.
	}
	return described
}

// Check lets a dashboard ask cheaply whether its list is still current.
func (l *Links) Check(w http.ResponseWriter, r *http.Request) error {
	count, summary, err := l.store.SummarizeLinks(r.Context(), l.scope(r))
	if err != nil {
		return err
	}
	check := wire.LinkCheck{Count: count}
	if hash := sha256.Sum256(summary); count > 0 {
		check.Checksum = hex.EncodeToString(hash[:16])
	}
	return web.WriteJSON(w, http.StatusOK, check)
}

// Show describes one of the caller's links.
func (l *Links) Show(w http.ResponseWriter, r *http.Request) error {
	link, err := l.store.OwnLink(r.Context(), l.scope(r), r.PathValue("id"))
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, l.describe(r, link))
}

// Burn deletes one of the caller's links unopened.
func (l *Links) Burn(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, l.store.BurnLink(r.Context(), l.scope(r), r.PathValue("id")))
}

// SetNote attaches an encrypted note to one of the caller's links.
func (l *Links) SetNote(w http.ResponseWriter, r *http.Request) error {
	var request wire.PutMetaRequest
	if err := (web.Body{MaxBytes: 2 * maxNoteBytes}).Read(w, r, &request); err != nil {
		return err
	}
	note := request.Meta.Note
	if request.Meta.Version != 1 || request.KeyVersion != 1 {
		return web.BadRequest("enc_meta.v and meta_key_version must be 1")
	}
	if len(note.Nonce) != 12 || len(note.Salt) != 32 || len(note.Ciphertext) < 16 || len(note.Ciphertext) > maxNoteBytes {
		return web.BadRequest("a note has a nonce of 12 bytes, a salt of 32 and a ct of 16 to %d", maxNoteBytes)
	}
	encoded, err := json.Marshal(request.Meta)
	if err != nil {
		return err
	}
	return web.OK(w, l.authed.explain(l.store.SetNote(r.Context(), l.scope(r), r.PathValue("id"), encoded, l.authed.quota)))
}

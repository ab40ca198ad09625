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

	maxNoteBytes, maxRequestKeyBytes = 8 << 10, 64
)

var ended = []wire.State{wire.StateOpened, wire.StateExpired, wire.StateBurned, wire.StateDestroyed}

// stateFilters are the values of the parameter "state". Without one, only what still waits is found.
var stateFilters = map[string][]wire.State{
	"": nil, "active": nil, "ended": ended, "all": append([]wire.State{wire.StateWaiting, wire.StateAnswered}, ended...),
	"opened": {wire.StateOpened}, "claimed": {wire.StateOpened}, "expired": {wire.StateExpired},
	"burned": {wire.StateBurned}, "destroyed": {wire.StateDestroyed},
}

// Scoped is a handler about links that the caller may manage.
type Scoped func(http.ResponseWriter, *http.Request, store.Scope) error

// AsOwner is the only way from a credential to its account's links.
func (l *Links) AsOwner(handler Scoped) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		states, known := stateFilters[r.URL.Query().Get("state")]
		if !known {
			return web.BadRequest("state must be one of: active, opened, expired, burned, destroyed, ended, all")
		}
		return handler(w, r, store.Scope{AccountID: web.AccountID(r), APIKey: web.Caller(r).APIKey, States: states, At: l.now()})
	}
}

// WithHistory has an owner's handler find the links that have ended, too.
func WithHistory(handler Scoped) Scoped {
	return func(w http.ResponseWriter, r *http.Request, scope store.Scope) error {
		scope.States = stateFilters["all"]
		return handler(w, r, scope)
	}
}

// List answers with a page of the caller's links.
func (l *Links) List(w http.ResponseWriter, r *http.Request, scope store.Scope) error {
	page, err := readListing(r.URL.Query())
	if err != nil {
		return err
	}
	list := wire.LinkList{Limit: page.Limit, Offset: page.Offset}
	if list.Total, _, err = l.store.SummarizeReceipts(r.Context(), scope); err != nil {
		return err
	}
	receipts, err := l.store.Receipts(r.Context(), scope, page)
	for _, receipt := range receipts {
		list.Links = append(list.Links, l.describe(r, scope, receipt))
	}
	return web.Reply(w, list, err)
}

func readListing(query url.Values) (page store.Listing, err error) {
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
	return page, err
}

// Check lets a dashboard ask cheaply whether its list is still current.
func (l *Links) Check(w http.ResponseWriter, r *http.Request, scope store.Scope) error {
	count, summary, err := l.store.SummarizeReceipts(r.Context(), scope)
	check := wire.LinkCheck{Count: count}
	if hash := sha256.Sum256(summary); count > 0 {
		check.Checksum = hex.EncodeToString(hash[:16])
	}
	return web.Reply(w, check, err)
}

// SetNote attaches an encrypted note to one of the caller's links.
func (l *Links) SetNote(w http.ResponseWriter, r *http.Request, scope store.Scope) error {
	note, err := readMeta(w, r, maxNoteBytes)
	if err != nil {
		return err
	}
	return web.OK(w, l.authed.explain(l.store.SetNote(r.Context(), scope, r.PathValue("id"), note, l.authed.quota)))
}

// SetRequestKey keeps the key to a request's answer, encrypted as a note is, so that a dashboard can open it.
func (l *Links) SetRequestKey(w http.ResponseWriter, r *http.Request, scope store.Scope) error {
	key, err := readMeta(w, r, maxRequestKeyBytes)
	if err != nil {
		return err
	}
	return web.OK(w, l.store.SetRequestKey(r.Context(), scope, r.PathValue("id"), key))
}

func readMeta(w http.ResponseWriter, r *http.Request, most int) ([]byte, error) {
	var request wire.PutMetaRequest
	if err := (web.Body{MaxBytes: 2 * maxNoteBytes}).Read(w, r, &request); err != nil {
		return nil, err
	}
	note := request.Meta.Note
	if request.Meta.Version != 1 || request.KeyVersion != 1 {
		return nil, web.BadRequest("enc_meta.v and meta_key_version must be 1")
	}
	if len(note.Nonce) != 12 || len(note.Salt) != 32 || len(note.Ciphertext) < 16 || len(note.Ciphertext) > most {
		return nil, web.BadRequest("a note has a nonce of 12 bytes, a salt of 32 and a ct of 16 to %d", most)
	}
	return json.Marshal(request.Meta)
}

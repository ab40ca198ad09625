package audit

import (
	"cmp"
	"encoding/hex"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
	"secrt/views"
)

const defaultPageSize, maxPageSize = 50, 1000

// WholeTrail answers an operator.
func (a *Audit) WholeTrail(w http.ResponseWriter, r *http.Request) error {
	trail, err := ParseFilter(r.URL.Query().Get)
	if err != nil {
		return err
	}
	return a.answer(w, r, Selection{Trail: trail, ForOperator: true})
}

// LinkTrail answers a link's owner.
func (a *Audit) LinkTrail(w http.ResponseWriter, r *http.Request, scope store.Scope) error {
	trail, invalid := ParseFilter(r.URL.Query().Get)
	trail, err := a.store.LinkTrail(r.Context(), trail, scope, r.PathValue("id"))
	if err := cmp.Or(invalid, err); err != nil {
		return err
	}
	return a.answer(w, r, Selection{Trail: trail})
}

// VaultTrail answers a vault's admins, about all of it or one item.
func (a *Audit) VaultTrail(w http.ResponseWriter, r *http.Request) error {
	trail, err := ParseFilter(r.URL.Query().Get)
	var ref []byte
	if text := r.URL.Query().Get("key_ref"); text != "" {
		if ref, _ = hex.DecodeString(text); len(ref) != 32 {
			err = web.BadRequest("key_ref must be 64 hex digits")
		}
	}
	if err == nil {
		trail, err = a.store.VaultTrail(r.Context(), trail, store.Visit{VaultID: r.PathValue("vault"), AccountID: web.AccountID(r), At: a.now()}, ref)
	}
	if err != nil {
		return err
	}
	return a.answer(w, r, Selection{Trail: trail})
}

// ParseFilter reads action, account, resource, since and until.
func ParseFilter(get func(name string) string) (trail store.Trail, err error) {
	moment := func(name string, dayEnd time.Duration) time.Time {
		if date, notDate := time.Parse(time.DateOnly, get(name)); notDate == nil {
			return date.Add(dayEnd)
		}
		parsed, notTime := time.Parse(time.RFC3339, get(name))
		if notTime != nil && get(name) != "" {
			err = web.BadRequest("%s must be a date such as 2030-01-31, or a time such as 2030-01-31T12:00:00Z", name)
		}
		return parsed
	}
	trail = store.Trail{
		Action: store.Action(strings.ToUpper(get("action"))), AccountID: get("account"), ResourceID: get("resource"), Since: moment("since", 0), Until: moment("until", day),
	}
	if trail.Action != "" && !slices.ContainsFunc(views.ActionWords, func(known [2]string) bool { return known[0] == string(trail.Action) }) {
		err = web.BadRequest("action must be one of the trail's, such as %s or %s", store.AccessDenied, store.SecretViewed)
	} else if trail.AccountID != "" && uuid.Validate(trail.AccountID) != nil {
		err = web.BadRequest("account must be an account's id, not its name")
	}
	return trail, err
}

func (a *Audit) answer(w http.ResponseWriter, r *http.Request, pick Selection) error {
	query := r.URL.Query()
	if name := query.Get("format"); name != "" {
		format, err := ParseFormat(name)
		if err != nil {
			return web.BadRequest("format: %v", err)
		}
		w.Header().Set("Content-Type", format.mediaType)
		w.Header().Set("Content-Disposition", `attachment; filename="secrt-audit.`+name+`"`)
		return Export(r.Context(), a.store, pick, format, web.Streaming(w))
	}
	before, badBefore := strconv.ParseUint(cmp.Or(query.Get("before"), "0"), 10, 63)
	limit, badLimit := strconv.Atoi(cmp.Or(query.Get("limit"), strconv.Itoa(defaultPageSize)))
	if badBefore != nil || badLimit != nil {
		return web.BadRequest("before and limit must be whole numbers")
	}
	limit = min(max(limit, 1), maxPageSize)
	entries, err := a.store.Entries(r.Context(), pick.Trail, int64(before), false, limit+1)
	var page wire.AuditPage
	if len(entries) > limit {
		entries, page.Next = entries[:limit], entries[limit-1].ID
	}
	for _, e := range entries {
		page.Entries = append(page.Entries, pick.describe(e))
	}
	return web.Reply(w, page, err)
}

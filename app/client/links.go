package client

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strconv"

	"secrt/app/wire"
)

// Page picks part of a list. The zero value is the server's first page.
type Page struct {
	Limit, Offset int
	// State is "opened", "expired", "burned", "destroyed", "ended" or "all", or empty for the links that still wait.
	State string
}

// Links lists the caller's links, newest first. An API key sees only those it made.
func (c *Client) Links(ctx context.Context, page Page) (wire.LinkList, error) {
	query := url.Values{"offset": {strconv.Itoa(page.Offset)}}
	if page.Limit != 0 {
		query.Set("limit", strconv.Itoa(page.Limit))
	}
	if page.State != "" {
		query.Set("state", page.State)
	}
	return ask[wire.LinkList](ctx, c, http.MethodGet, "/api/v1/secrets?"+query.Encode(), nil)
}

// Link describes one of the caller's links, also for 30 days after its end, or returns [ErrNoSuchLink].
func (c *Client) Link(ctx context.Context, id string) (wire.OwnLink, error) {
	link, err := ask[wire.OwnLink](ctx, c, http.MethodGet, linkPath(id)+"?state=all", nil)
	if err == nil && link.ID != id { // "check" is a route, not an id.
		return wire.OwnLink{}, ErrNoSuchLink
	}
	return link, ifNotFound(ErrNoSuchLink, err)
}

// Burn destroys one of the caller's waiting links, or returns [ErrNoSuchLink].
func (c *Client) Burn(ctx context.Context, id string) error {
	return ifNotFound(ErrNoSuchLink, c.tell(ctx, http.MethodPost, linkPath(id)+"/burn", nil))
}

// Change gives one of them another expiry or number of views.
func (c *Client) Change(ctx context.Context, id string, change wire.LinkChange) (wire.OwnLink, error) {
	link, err := ask[wire.OwnLink](ctx, c, http.MethodPatch, linkPath(id), change)
	return link, ifNotFound(ErrNoSuchLink, err)
}

// Trail returns a page of a link's audit trail. before is 0, or the Next of the page before.
func (c *Client) Trail(ctx context.Context, id string, before int64) (wire.AuditPage, error) {
	page, err := ask[wire.AuditPage](ctx, c, http.MethodGet, linkPath(id)+"/audit?"+trailQuery(before), nil)
	return page, ifNotFound(ErrNoSuchLink, err)
}

// Trail returns a page of the vault's audit trail, or of one item's unless name is empty. It takes an admin.
func (v *Vault) Trail(ctx context.Context, name string, before int64) (page wire.AuditPage, err error) {
	var ref []byte
	if name != "" {
		if ref, err = v.Ref(name); err != nil {
			return page, err
		}
	}
	err = v.call(ctx, http.MethodGet, fmt.Sprintf("/v1/vaults/%s/audit?key_ref=%x&%s", url.PathEscape(v.ID), ref, trailQuery(before)), nil, &page)
	return page, ifNotFound(ErrNoSuchItem, err)
}

func trailQuery(before int64) string { return "limit=1000&before=" + strconv.FormatInt(before, 10) }

func linkPath(id string) string { return "/api/v1/secrets/" + url.PathEscape(id) }

package client

import (
	"context"
	"net/http"
	"net/url"
	"strconv"

	"secrt/app/wire"
)

// Page picks part of a list. The zero value is the server's first page.
type Page struct{ Limit, Offset int }

// Links lists the caller's waiting links, newest first. An API key sees only those it made.
func (c *Client) Links(ctx context.Context, page Page) (wire.LinkList, error) {
	query := url.Values{"offset": {strconv.Itoa(page.Offset)}}
	if page.Limit != 0 {
		query.Set("limit", strconv.Itoa(page.Limit))
	}
	return ask[wire.LinkList](ctx, c, http.MethodGet, "/api/v1/secrets?"+query.Encode(), nil)
}

// Link describes one of the caller's links, or returns [ErrNoSuchLink].
func (c *Client) Link(ctx context.Context, id string) (wire.OwnLink, error) {
	link, err := ask[wire.OwnLink](ctx, c, http.MethodGet, linkPath(id), nil)
	if err == nil && link.ID != id { // "check" is a route, not an id.
		return wire.OwnLink{}, ErrNoSuchLink
	}
	return link, ifNotFound(ErrNoSuchLink, err)
}

// Burn destroys one of the caller's links unopened, or returns [ErrNoSuchLink].
func (c *Client) Burn(ctx context.Context, id string) error {
	return ifNotFound(ErrNoSuchLink, c.tell(ctx, http.MethodPost, linkPath(id)+"/burn", nil))
}

func linkPath(id string) string { return "/api/v1/secrets/" + url.PathEscape(id) }

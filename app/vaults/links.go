package vaults

import (
	"net/http"

	"secrt/app/web"
	"secrt/app/wire"
)

// AttachLink ties one of the caller's links to the item that it was made from.
func (v *Vaults) AttachLink(w http.ResponseWriter, r *http.Request) error {
	ref, err := readRef(r)
	if err != nil {
		return err
	}
	return web.OK(w, v.store.AttachLink(r.Context(), v.visit(r), ref, r.PathValue("id")))
}

// ListLinks lists an item's waiting links.
func (v *Vaults) ListLinks(w http.ResponseWriter, r *http.Request) error {
	ref, err := readRef(r)
	if err != nil {
		return err
	}
	links, err := v.store.ItemLinks(r.Context(), v.visit(r), ref)
	var list wire.ItemLinkList
	for _, link := range links {
		list.Links = append(list.Links, wire.ItemLink{ID: link.ID, ExpiresAt: link.ExpiresAt})
	}
	return web.Reply(w, list, err)
}

// BurnLink destroys one of them.
func (v *Vaults) BurnLink(w http.ResponseWriter, r *http.Request) error {
	ref, err := readRef(r)
	if err != nil {
		return err
	}
	return web.OK(w, v.store.BurnItemLink(r.Context(), v.visit(r), ref, r.PathValue("id")))
}

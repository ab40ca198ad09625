package links

import (
	"cmp"
	"errors"
	"net/http"
	"time"

	"github.com/go-json-experiment/json"

	"secrt/app/internal/ttl"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// ByToken lets the holder of a manage token at its one link, in any state.
func (l *Links) ByToken(handler Scoped) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if err := l.receipts.Take(l.clients.Key(r), l.now()); err != nil {
			return err
		}
		return WithHistory(handler)(w, r, store.Scope{ManageHash: hashToken(r.Header.Get("X-Manage-Token")), At: l.now()})
	}
}

func (l *Links) describe(r *http.Request, scope store.Scope, link store.Receipt) wire.OwnLink {
	described := wire.OwnLink{
		ID: link.ID, ShareURL: l.shareURL(r, link.Kind, link.ID), CreatedAt: link.CreatedAt, ExpiresAt: link.ExpiresAt,
		Size: link.EnvelopeBytes, PassphraseProtected: link.Locked, Kind: link.Kind, State: link.State, MaxViews: link.MaxViews, Views: link.Views,
		AnsweredAt: link.AnsweredAt, OpenedAt: link.OpenedAt, LastOpenedAt: link.LastOpenedAt, EndedAt: link.EndedAt,
	}
	if scope.AccountID != "" && l.site.Notes {
		described.Meta, described.RequestKey = decodeMeta(link.Note), decodeMeta(link.RequestKey)
	}
	return described
}

func decodeMeta(stored []byte) (meta *wire.EncryptedMeta) {
	if json.Unmarshal(stored, &meta) != nil {
		return nil // There is none.
	}
	return meta
}

// Show describes a link to its sender.
func (l *Links) Show(w http.ResponseWriter, r *http.Request, scope store.Scope) error {
	link, err := l.store.Receipt(r.Context(), scope, r.PathValue("id"))
	return web.Reply(w, l.describe(r, scope, link), err)
}

// Burn deletes a link that still waits.
func (l *Links) Burn(w http.ResponseWriter, r *http.Request, scope store.Scope) error {
	return web.OK(w, l.store.BurnLink(r.Context(), scope, r.PathValue("id")))
}

// Change gives a link that still waits another expiry or number of views.
func (l *Links) Change(w http.ResponseWriter, r *http.Request, scope store.Scope) error {
	var request wire.LinkChange
	unread := web.Body{MaxBytes: 1 << 10, WrongType: l.public.body.WrongType}.Read(w, r, &request)
	lifetime, err := l.policy.lifetime(request.TTLSeconds)
	if err := cmp.Or(unread, err, checkViews(request.MaxViews)); err != nil {
		return err
	}
	if request == (wire.LinkChange{}) {
		return web.BadRequest("give ttl_seconds, max_views or both")
	}
	change := store.LinkChange{MaxLifetime: l.policy.MaxTTL}
	if request.TTLSeconds != nil {
		change.ExpiresAt = scope.At.UTC().Truncate(time.Millisecond).Add(lifetime)
	}
	if request.MaxViews != nil {
		change.MaxViews = *request.MaxViews
	}
	link, err := l.store.ChangeLink(r.Context(), scope, r.PathValue("id"), change)
	switch {
	case errors.Is(err, store.ErrLivesLong):
		return web.BadRequest("a link lives at most %s from when it was made", ttl.Words(l.policy.MaxTTL))
	case errors.Is(err, store.ErrWrongKind):
		return web.BadRequest("a request is answered once, and its answer opens once")
	}
	return web.Reply(w, l.describe(r, scope, link), err)
}

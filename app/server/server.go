// Package server puts the features together behind one HTTP listener.
package server

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"sync"
	"time"

	"secrt/app/accounts"
	"secrt/app/links"
	"secrt/app/vaults"
	"secrt/app/web"
	"secrt/store"
)

// Server is the whole product as an [http.Handler].
type Server struct {
	site     web.Site
	store    *store.Store
	links    *links.Links
	accounts *accounts.Accounts
	vaults   *vaults.Vaults
	log      *slog.Logger
	now      func() time.Time
	mux      *http.ServeMux

	privacyNotice, untrustedNotice sync.Once
}

// New opens the data folder. The caller must Close the server.
func New(ctx context.Context, config Config, log *slog.Logger, now func() time.Time) (*Server, error) {
	db, err := store.Open(config.Data, log)
	if err != nil {
		return nil, err
	}
	secrets, err := loadSecrets(ctx, db, config)
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	clients := web.NewClients(config.Site.Proxies)
	s := &Server{
		site: config.Site, store: db, log: log, now: now, mux: http.NewServeMux(),
		links:    links.New(db, config.Links, config.Site, clients, now),
		accounts: accounts.New(db, config.Accounts, secrets, config.Site, clients, now),
		vaults:   vaults.New(db, config.Vaults, derive(secrets.SessionPepper, "machine-session"), clients, now),
	}
	for _, route := range s.routes() {
		s.mux.Handle(route.pattern, s.serve(s.guard(route)))
	}
	return s, nil
}

// Close releases the data folder.
func (s *Server) Close() error { return s.store.Close() }

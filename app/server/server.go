// Package server puts the features together behind one HTTP listener.
package server

import (
	"log/slog"
	"net/http"
	"sync"
	"time"

	"secrt/app/links"
	"secrt/app/web"
	"secrt/store"
)

// Server is the whole product as an [http.Handler].
type Server struct {
	site  web.Site
	store *store.Store
	links *links.Links
	log   *slog.Logger
	now   func() time.Time
	mux   *http.ServeMux

	privacyNotice, untrustedNotice sync.Once
}

// New opens the data folder. The caller must Close the server.
func New(config Config, log *slog.Logger, now func() time.Time) (*Server, error) {
	db, err := store.Open(config.Data, log)
	if err != nil {
		return nil, err
	}
	s := &Server{
		site: config.Site, store: db, log: log, now: now, mux: http.NewServeMux(),
		links: links.New(db, config.Links, config.Site, web.NewClients(config.Site.Proxies), now),
	}
	for _, route := range s.routes() {
		s.mux.Handle(route.pattern, s.serve(route.handler))
	}
	return s, nil
}

// Close releases the data folder.
func (s *Server) Close() error { return s.store.Close() }

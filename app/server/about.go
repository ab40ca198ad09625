package server

import (
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/a-h/templ"

	"secrt/app/internal/version"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
	"secrt/views"
)

// oldestReferenceCLI is what the reference server that we match announces.
const oldestReferenceCLI = "0.15.0"

func (s *Server) health(w http.ResponseWriter, r *http.Request) error {
	if err := s.store.Ping(r.Context()); err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, wire.Health{OK: true, Time: s.now().UTC().Truncate(time.Millisecond)})
}

func (s *Server) info(w http.ResponseWriter, r *http.Request) error {
	info := wire.Info{Authenticated: web.AccountID(r) != "", AccountID: web.AccountID(r), ServerVersion: version.Number, MinCLIVersion: oldestReferenceCLI}
	s.links.Describe(&info)
	s.vaults.Describe(&info)
	s.accounts.Describe(&info)
	info.Features.Mail, info.Features.Audit = s.site.Mail, s.site.Audit != store.AuditOff
	return web.WriteJSON(w, http.StatusOK, info)
}

func (s *Server) page(view func(views.Page) templ.Component) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		return web.WritePage(w, r, http.StatusOK, view(s.site.Page(r)))
	}
}

func (s *Server) robots(w http.ResponseWriter, r *http.Request) error {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	lines := []string{"User-agent: *"}
	for _, folder := range []string{"s", "r", "receipt", "inbox", "sync", "api"} {
		lines = append(lines, "Disallow: "+s.site.Prefix(r)+"/"+folder+"/")
	}
	_, _ = io.WriteString(w, strings.Join(lines, "\n")+"\n") //nolint:gosec // Plain text, and Prefix is validated.
	return nil
}

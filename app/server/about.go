package server

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/a-h/templ"

	"secrt/app/internal/ttl"
	"secrt/app/internal/version"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
	"secrt/views"
)

// oldestReferenceCLI is what the reference server that we match announces.
const oldestReferenceCLI = "0.15.0"

func (s *Server) info(w http.ResponseWriter, r *http.Request) error {
	info := wire.Info{Authenticated: web.AccountID(r) != "", AccountID: web.AccountID(r), ServerVersion: version.Number, MinCLIVersion: oldestReferenceCLI}
	s.links.Describe(&info)
	s.vaults.Describe(&info)
	s.accounts.Describe(&info)
	info.Features.Mail, info.Features.Audit = s.site.Mail, s.site.Audit != store.AuditOff
	info.Site = wire.Site{
		Name: s.site.Name, Notice: s.site.Notice, HasLogo: s.site.Logo != nil, URL: s.site.BaseURL(r), FixedURL: s.site.URL != nil,
		Audit: string(s.site.Audit), Webhooks: s.site.Webhooks, RootFingerprint: s.site.RootFingerprint,
	}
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

func (s *Server) logo(w http.ResponseWriter, _ *http.Request) error {
	if s.site.Logo == nil {
		return web.ErrNotFound
	}
	w.Header().Set("Content-Type", s.site.Logo.MediaType)
	w.Header().Set("Cache-Control", "max-age=3600")
	// An SVG that is opened by itself is a document, and must not run with this site's rights.
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; sandbox")
	_, _ = w.Write(s.site.Logo.Content) // There is no one left to tell.
	return nil
}

// securityText follows RFC 9116. It is made afresh, so its expiry keeps moving.
func (s *Server) securityText(w http.ResponseWriter, _ *http.Request) error {
	if s.site.SecurityContact == "" {
		return web.ErrNotFound
	}
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, _ = fmt.Fprintf(w, "Contact: %s\nExpires: %s\n", s.site.SecurityContact, s.now().UTC().Truncate(ttl.Day).Add(180*ttl.Day).Format(time.RFC3339))
	return nil
}

package server

import (
	"net/http"
	"net/netip"
	"path"
	"strings"

	"secrt/app/certs"
	"secrt/app/web"
	"secrt/views"
)

// Without includeSubDomains or preload, which would bind names that are not ours.
const hstsValue = "max-age=31536000"

// wantsHSTS holds back where the header could lock people out. It binds every port of a host
// name, and takes away the way past a certificate that a device does not trust yet.
func (s *Server) wantsHSTS() bool {
	if s.config.HSTS != nil {
		return *s.config.HSTS
	}
	if s.certs == nil {
		return false
	}
	host := s.site.URL.Hostname()
	_, notAddress := netip.ParseAddr(host)
	return notAddress != nil && strings.Contains(host, ".") && (s.site.URL.Port() == "" || s.site.URL.Port() == "443") && s.certs.IsTrusted()
}

// overHTTPS sends plain HTTP on to HTTPS, but for what it takes to come to trust the certificate.
func (s *Server) overHTTPS() http.Handler {
	plain := s.certs.AnswerChallenges(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		route := strings.TrimPrefix(path.Clean("/"+r.URL.Path), s.site.URL.Path)
		forTrust := route == "/trust" || route == "/trust/secrt-root.crt" || route == "/logo" || strings.HasPrefix(route, "/static/")
		if s.certs.Root != nil && forTrust || route == "/healthz" {
			s.ServeHTTP(w, r)
			return
		}
		w.Header().Set("Location", s.site.Origin(r)+"/"+strings.TrimLeft(r.URL.RequestURI(), "/*"))
		w.Header().Set("Cache-Control", "no-store") // The operator may go back to plain HTTP.
		w.WriteHeader(http.StatusPermanentRedirect)
	}))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.TLS == nil {
			plain.ServeHTTP(w, r)
		} else {
			s.ServeHTTP(w, r)
		}
	})
}

func (s *Server) trustPage(w http.ResponseWriter, r *http.Request) error {
	if s.site.RootFingerprint == "" {
		return web.WritePage(w, r, http.StatusNotFound, views.NotFound(s.site.Page(r)))
	}
	return web.WritePage(w, r, http.StatusOK, views.Trust(s.site.Page(r), s.site.RootFingerprint, certs.NamesUnder(s.certs.Root)))
}

func (s *Server) rootCertificate(w http.ResponseWriter, _ *http.Request) error {
	if s.site.RootFingerprint == "" {
		return web.ErrNotFound
	}
	w.Header().Set("Content-Type", "application/x-x509-ca-cert")
	_, _ = w.Write(certs.PEM(s.certs.Root.Raw)) // There is no one left to tell.
	return nil
}

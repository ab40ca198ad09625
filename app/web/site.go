package web

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"

	"secrt/app/internal/baseurl"
	"secrt/store"
)

// Site is what every feature knows of the server, above all the address at which people reach it.
type Site struct {
	Identity
	// RootFingerprint is that of the server's own authority, if it has one.
	RootFingerprint string
	// URL is nil if the address is to be inferred from each request.
	URL     *url.URL
	Proxies Proxies
	// Notes says whether accounts may keep private notes on their links.
	Notes bool
	// Mail and Webhooks say whether the server has somewhere to send them.
	Mail, Webhooks bool
	Audit          store.AuditMode
}

// Prefix returns the sub-path, such as "/secrets", or "" if there is none or it is unknown.
func (s Site) Prefix(r *http.Request) string {
	if s.URL != nil {
		return s.URL.Path
	}
	if prefix := strings.TrimRight(s.Proxies.Header(r, "X-Forwarded-Prefix"), "/"); baseurl.ValidPath(prefix) {
		return prefix
	}
	return ""
}

// BaseURL returns the site's address, with no final slash.
func (s Site) BaseURL(r *http.Request) string {
	if s.URL != nil {
		return s.URL.String()
	}
	scheme := "http"
	if r.TLS != nil || s.Proxies.Header(r, "X-Forwarded-Proto") == "https" {
		scheme = "https"
	}
	base := url.URL{Scheme: scheme, Host: cmp.Or(s.Proxies.Header(r, "X-Forwarded-Host"), r.Host), Path: s.Prefix(r)}
	return base.String()
}

// Origin returns the scheme and host of BaseURL.
func (s Site) Origin(r *http.Request) string {
	return strings.TrimSuffix(s.BaseURL(r), s.Prefix(r))
}

// Root returns how the requested page refers to the site's top, with a final
// slash. It is relative unless the sub-path is known, so that pages also work
// behind a proxy that strips a sub-path and does not say so.
func (s Site) Root(r *http.Request) string {
	if prefix := s.Prefix(r); prefix != "" {
		return prefix + "/"
	}
	path := "/"
	if requested, err := url.ParseRequestURI(r.RequestURI); err == nil {
		path = requested.EscapedPath()
	}
	return cmp.Or(strings.Repeat("../", max(strings.Count(path, "/")-1, 0)), "./")
}

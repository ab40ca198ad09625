package server

import (
	"net/http"
	"path"
	"strings"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/static"
	"secrt/views"
)

// ServeHTTP routes a request whether or not a proxy has stripped the site's sub-path.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// ServeMux would redirect to the clean path, and lose the sub-path on the way.
	routed := withPath(r, path.Clean("/"+r.URL.Path))
	if prefix := s.site.Prefix(r); prefix != "" {
		if rest, ok := strings.CutPrefix(routed.URL.Path+"/", prefix+"/"); ok {
			// Under a sub-path such as "/s", what looks like it may be a route already.
			if stripped := withPath(r, path.Clean("/"+rest)); s.hasRoute(stripped) || !s.hasRoute(routed) {
				routed = stripped
			}
		}
	}
	s.mux.ServeHTTP(w, routed)
}

func withPath(r *http.Request, path string) *http.Request {
	if path == r.URL.Path && r.URL.RawPath == "" {
		return r
	}
	moved, address := *r, *r.URL
	address.Path, address.RawPath = path, ""
	moved.URL = &address
	return &moved
}

func (s *Server) hasRoute(r *http.Request) bool {
	_, pattern := s.mux.Handler(r)
	return pattern != anythingElse
}

func (s *Server) asset(w http.ResponseWriter, r *http.Request) error {
	if !static.Serve(w, r, r.PathValue("version"), r.PathValue("folder")+"/"+r.PathValue("name")) {
		return web.ErrNotFound
	}
	return nil
}

func (s *Server) notFound(w http.ResponseWriter, r *http.Request) error {
	var allowed []string
	for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete} {
		other := *r
		if other.Method = method; s.hasRoute(&other) {
			allowed = append(allowed, method)
		}
	}
	switch {
	case len(allowed) > 0:
		w.Header().Set("Allow", strings.Join(allowed, ", "))
		return web.Errorf(http.StatusMethodNotAllowed, wire.CodeMethodNotAllowed, "method not allowed")
	case isAPI(r.URL.Path):
		return web.ErrNotFound
	}
	return web.WritePage(w, r, http.StatusNotFound, views.NotFound(s.site.Page(r)))
}

func isAPI(path string) bool {
	return strings.HasPrefix(path, "/api/") || strings.HasPrefix(path, "/v1/")
}

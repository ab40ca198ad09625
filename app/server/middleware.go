package server

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"secrt/app/web"
	"secrt/store"
)

var everyHeader = http.Header{
	"Cache-Control":                {"no-store"},
	"Cross-Origin-Resource-Policy": {"same-origin"},
	"Referrer-Policy":              {"no-referrer"},
	"X-Content-Type-Options":       {"nosniff"},
	"X-Frame-Options":              {"DENY"},
}

// pageHeaders bind only documents and workers, which the API never returns.
var pageHeaders = http.Header{
	"Content-Security-Policy": {"default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'; " +
		"style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
	"Permissions-Policy": {"camera=(), microphone=(), geolocation=()"},
}

// No dots or colons: a proxy's id must not bring an address into the log.
var plainRequestID = regexp.MustCompile(`^[A-Za-z0-9_-]{1,64}$`)

// serve gives a handler what every route has: headers, a request id, error
// mapping and one log line. That line names the route and never the path,
// which holds a link's id and, if a mail program mangled it, its key.
func (s *Server) serve(handler web.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		started, id := time.Now(), s.requestID(r)
		if maps.Copy(w.Header(), everyHeader); !isAPI(r.URL.Path) {
			maps.Copy(w.Header(), pageHeaders)
		}
		w.Header().Set("X-Request-Id", id)
		if s.hsts {
			w.Header().Set("Strict-Transport-Security", hstsValue)
		}
		s.noticeProxy(r)

		route := r.Pattern
		if route == anythingElse {
			route = "unknown"
		}
		response := &recorder{ResponseWriter: w, status: http.StatusOK, origin: s.originOf(r, id)}
		r = r.WithContext(store.WithOrigin(r.Context(), response.origin))
		var failure *web.Error
		err := callSafely(handler, response, r)
		if err != nil && response.started {
			defer panic(http.ErrAbortHandler) // Only a broken connection tells the client that the answer is not whole.
		} else if err != nil {
			failure = web.WriteError(response, err)
		}
		if err != nil && (failure == nil && r.Context().Err() == nil || failure != nil && failure.Status >= http.StatusInternalServerError) {
			s.log.Error("request failed", "request_id", id, "cause", err.Error())
		}
		if err := s.audit.NoteDenial(w, r, route, failure); err != nil {
			s.log.Error("cannot record a denial", "request_id", id, "cause", err.Error())
		}
		s.report(r.Context(), route, id, response, started)
	}
}

func (s *Server) report(ctx context.Context, route, id string, response *recorder, started time.Time) {
	now := time.Now()
	s.metrics.observe(route, response.status, now.Sub(started))
	if s.log.Enabled(ctx, slog.LevelInfo) {
		line := slog.NewRecord(now, slog.LevelInfo, "request", 0) // The logger would walk the stack for its caller.
		line.AddAttrs(slog.String("route", route), slog.Int("status", response.status), slog.Int("bytes", response.bytes),
			slog.Int64("duration_ms", now.Sub(started).Milliseconds()), slog.String("request_id", id))
		_ = s.log.Handler().Handle(ctx, line) // There is nowhere else to tell.
	}
}

// callSafely recovers here because net/http would log the client's address.
func callSafely(handler web.Handler, w http.ResponseWriter, r *http.Request) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return handler(w, r)
}

func (s *Server) originOf(r *http.Request, requestID string) *store.Origin {
	if s.site.Audit != store.AuditFull {
		return &store.Origin{}
	}
	return &store.Origin{
		Address: s.site.Proxies.ClientAddress(r).String(), UserAgent: fmt.Sprintf("%.200s", strings.ToValidUTF8(r.UserAgent(), "?")), RequestID: requestID,
	}
}

func (s *Server) requestID(r *http.Request) string {
	if id := s.site.Proxies.Header(r, "X-Request-Id"); id != "" && plainRequestID.MatchString(id) {
		return id
	}
	var id [16]byte
	rand.Read(id[:])
	return hex.EncodeToString(id[:])
}

// noticeProxy tells the operator, once, what a proxy in front means for privacy and for limits.
func (s *Server) noticeProxy(r *http.Request) {
	if r.Header.Get("X-Forwarded-For") == "" {
		return
	}
	if !s.site.Proxies.Sent(r) {
		s.untrustedNotice.Do(func() {
			s.log.Warn("ignoring X-Forwarded-For from a peer that is not in --trusted-proxies; if that is your proxy, all its clients share one rate limit and quota")
		})
	}
	s.privacyNotice.Do(func() {
		if r.Header.Get("X-Privacy-Log") == "truncated-ip" {
			s.log.Info("the proxy declares, with X-Privacy-Log, that its access log truncates client addresses")
			return
		}
		s.log.Warn("the proxy's access log may hold full client addresses; mask them, then have it send the header X-Privacy-Log: truncated-ip")
	})
}

// recorder notes what was answered, for the log, and names the audit entry of a success.
type recorder struct {
	http.ResponseWriter
	origin        *store.Origin
	status, bytes int
	started       bool
}

func (r *recorder) WriteHeader(status int) {
	if written := r.origin.Written; written.ID != 0 && status < http.StatusBadRequest {
		r.Header().Set("X-Audit-ID", strconv.FormatInt(written.ID, 10))
		r.Header().Set("X-Log-Hash", hex.EncodeToString(written.Hash))
	}
	r.status, r.started = status, true
	r.ResponseWriter.WriteHeader(status)
}

func (r *recorder) Write(data []byte) (int, error) {
	n, err := r.ResponseWriter.Write(data)
	r.bytes, r.started = r.bytes+n, true
	return n, err
}

// Unwrap supports [http.ResponseController].
func (r *recorder) Unwrap() http.ResponseWriter { return r.ResponseWriter }

package server

import (
	"container/list"
	"context"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"net"
	"net/http"
	"os"
	"regexp"
	"strings"
	"time"
)

const (
	readHeaderTimeout = 5 * time.Second
	readTimeout       = 30 * time.Second
	// Long enough for the WASM module on a slow mobile connection.
	writeTimeout    = 2 * time.Minute
	idleTimeout     = time.Minute
	shutdownTimeout = 10 * time.Second
	maxHeaderBytes  = 32 << 10
)

type endpoint struct {
	listener net.Listener
	handler  http.Handler
}

// listen returns the main endpoint first.
func (s *Server) listen(ctx context.Context) (endpoints []endpoint, err error) {
	add := func(flag, address string, handler http.Handler) error {
		listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
		if errors.Is(err, os.ErrPermission) {
			return fmt.Errorf("%w; a port below 1024 takes root or CAP_NET_BIND_SERVICE, or choose another address with %s", err, flag)
		} else if err != nil {
			return fmt.Errorf("%w; choose another address with %s", err, flag)
		}
		endpoints = append(endpoints, endpoint{listener, handler})
		return nil
	}
	if err := add("--listen", s.config.Listen, s); err != nil {
		return nil, err
	}
	if s.certs != nil {
		endpoints[0] = endpoint{listenMixed(endpoints[0].listener, s.certs.TLS()), s.overHTTPS()}
		if address := s.config.HTTPListen; address != "" {
			if err = add("--http-listen", address, endpoints[0].handler); err != nil && s.config.HTTPOptional {
				s.log.Warn("not redirecting from port 80", "cause", err.Error())
				err = nil
			}
		}
	}
	if err == nil && s.metrics != nil {
		err = add("--metrics-listen", s.config.MetricsListen, s.metrics.handler)
	}
	return endpoints, err
}

func (s *Server) serveUntilDone(ctx context.Context, e endpoint) error {
	httpServer := &http.Server{
		Handler:           e.handler,
		ReadHeaderTimeout: readHeaderTimeout,
		ReadTimeout:       readTimeout,
		WriteTimeout:      writeTimeout,
		IdleTimeout:       idleTimeout,
		ConnState:         (&crowd{places: map[net.Conn]*list.Element{}}).note,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          log.New(addressFilter{s.log}, "", 0),
	}
	failed := make(chan error, 1)
	go func() { failed <- httpServer.Serve(e.listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
	defer cancel()
	if httpServer.Shutdown(ctx) != nil {
		s.log.Warn("closing connections that did not finish in time")
		_ = httpServer.Close() // The listener is closed already.
	}
	return nil
}

// addressFilter passes net/http's own messages on without the peers that they name.
type addressFilter struct{ log *slog.Logger }

var hostAndPort = regexp.MustCompile(`(\[[^\]]*\]|[\d.]{7,}):\d+`)

func (f addressFilter) Write(line []byte) (int, error) {
	level, text := slog.LevelWarn, hostAndPort.ReplaceAllString(strings.TrimSpace(string(line)), "a peer")
	if strings.Contains(text, "TLS handshake error") || strings.HasPrefix(text, "http2:") {
		level = slog.LevelDebug // Every scanner causes these.
	}
	f.log.Log(context.Background(), level, text)
	return len(line), nil
}

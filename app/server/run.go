package server

import (
	"context"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"net"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"sync"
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

	reapInterval = 5 * time.Second
)

// Run serves until ctx ends, then lets running requests finish. Once it
// accepts connections it calls ready with the address to open on this machine.
func Run(ctx context.Context, config Config, logger *slog.Logger, ready func(localURL string)) (err error) {
	s, err := New(config, logger, time.Now)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Close()) }()

	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", config.Listen)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	httpServer := &http.Server{
		Handler:           s,
		ReadHeaderTimeout: readHeaderTimeout,
		ReadTimeout:       readTimeout,
		WriteTimeout:      writeTimeout,
		IdleTimeout:       idleTimeout,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          log.New(addressFilter{logger}, "", 0),
	}

	ctx, stop := context.WithCancel(ctx)
	var background sync.WaitGroup
	background.Go(func() { s.reapUntilDone(ctx) })
	background.Go(func() {
		<-ctx.Done()
		s.drain(context.WithoutCancel(ctx), httpServer)
	})
	defer background.Wait()
	defer stop()

	ready(localURL(listener.Addr()))
	if err := httpServer.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *Server) drain(ctx context.Context, httpServer *http.Server) {
	s.log.Info("shutting down")
	ctx, cancel := context.WithTimeout(ctx, shutdownTimeout)
	defer cancel()
	if httpServer.Shutdown(ctx) != nil {
		s.log.Warn("closing connections that did not finish in time")
		_ = httpServer.Close() // The listener is closed already.
	}
}

func (s *Server) reapUntilDone(ctx context.Context) {
	for {
		if err := s.links.Reap(ctx); err != nil && ctx.Err() == nil {
			s.log.Error("cannot remove expired links", "cause", err.Error())
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(reapInterval):
		}
	}
}

func localURL(address net.Addr) string {
	if tcp, ok := address.(*net.TCPAddr); ok && tcp.IP.IsUnspecified() {
		return "http://localhost:" + strconv.Itoa(tcp.Port)
	}
	return "http://" + address.String()
}

// addressFilter passes net/http's own messages on without the peers that they name.
type addressFilter struct{ log *slog.Logger }

var hostAndPort = regexp.MustCompile(`(\[[^\]]*\]|[\d.]{7,}):\d+`)

func (f addressFilter) Write(line []byte) (int, error) {
	f.log.Warn(hostAndPort.ReplaceAllString(strings.TrimSpace(string(line)), "a peer"))
	return len(line), nil
}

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

	"secrt/store"
)

const (
	readHeaderTimeout = 5 * time.Second
	readTimeout       = 30 * time.Second
	// Long enough for the WASM module on a slow mobile connection.
	writeTimeout    = 2 * time.Minute
	idleTimeout     = time.Minute
	shutdownTimeout = 10 * time.Second
	maxHeaderBytes  = 32 << 10

	reapInterval     = 5 * time.Second
	fileReapInterval = 2 * time.Second
)

// Addresses says where a running server is.
type Addresses struct {
	URL      string `json:"url"`
	LocalURL string `json:"local_url"`
	// SetupURL makes the first operator's account. It is empty once there is one.
	SetupURL string `json:"setup_url,omitzero"`
}

// Run serves until ctx ends, then lets running requests finish. It calls ready
// once it accepts connections.
func Run(ctx context.Context, config Config, logger *slog.Logger, ready func(Addresses)) (err error) {
	s, err := New(ctx, config, logger, time.Now)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Close()) }()

	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", config.Listen)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	addresses, err := s.publish(ctx, listener.Addr())
	if err != nil {
		return errors.Join(err, listener.Close())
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
	background.Go(func() { s.repeat(ctx, reapInterval, s.reapOnce) })
	background.Go(func() { s.repeat(ctx, fileReapInterval, s.links.ReapFiles) })
	background.Go(func() { s.courier.Run(ctx) })
	background.Go(func() {
		<-ctx.Done()
		s.drain(context.WithoutCancel(ctx), httpServer)
	})
	defer background.Wait()
	defer stop()

	ready(addresses)
	if err := httpServer.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *Server) publish(ctx context.Context, listening net.Addr) (addresses Addresses, err error) {
	addresses.URL, addresses.LocalURL = localURL(listening), localURL(listening)
	if s.site.URL != nil {
		addresses.URL = s.site.URL.String()
	}
	addresses.SetupURL, err = s.accounts.Publish(ctx, addresses.URL)
	if errors.Is(err, store.ErrDiskFull) {
		s.log.Warn("the disk is full") // Starting anyway lets the server recover by itself.
		return addresses, nil
	}
	return addresses, err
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

func (s *Server) reapOnce(ctx context.Context) error {
	return errors.Join(s.links.Reap(ctx), s.accounts.Reap(ctx), s.vaults.Reap(ctx), s.courier.Reap(ctx), s.audit.Reap(ctx))
}

func (s *Server) repeat(ctx context.Context, interval time.Duration, reap func(context.Context) error) {
	for {
		if err := reap(ctx); err != nil && ctx.Err() == nil {
			s.log.Error("cannot remove what has expired", "cause", err.Error())
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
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

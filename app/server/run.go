package server

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/go-json-experiment/json"

	"secrt/store"
)

const (
	reapInterval     = 3 * time.Second
	fileReapInterval = 2 * time.Second
)

// Addresses says where a running server is.
type Addresses struct {
	URL      string `json:"url"`
	LocalURL string `json:"local_url"`
	// SetupURL makes the first operator's account. It is empty once there is one.
	SetupURL string `json:"setup_url,omitzero"`
	// RootFingerprint is that of the server's own authority, if it has one.
	RootFingerprint string `json:"root_fingerprint,omitzero"`
}

// Run serves until ctx ends, then lets running requests finish. It calls ready
// once it accepts connections.
func Run(ctx context.Context, config Config, logger *slog.Logger, ready func(Addresses)) (err error) {
	defer runtime.KeepAlive(tuneCollector())
	addProcessorForWriter()
	s, err := New(ctx, config, logger, time.Now)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Close()) }()

	endpoints, err := s.listen(ctx)
	for _, each := range endpoints {
		defer each.listener.Close()
	}
	if err != nil {
		return err
	}
	addresses, err := s.publish(ctx, endpoints[0].listener.Addr())
	if err != nil {
		return err
	}

	ctx, stop := context.WithCancel(ctx)
	var background sync.WaitGroup
	defer background.Wait()
	defer stop()
	failed := make(chan error, len(endpoints))
	for _, each := range endpoints {
		background.Go(func() { failed <- s.serveUntilDone(ctx, each) })
	}
	background.Go(func() { s.repeat(ctx, reapInterval, s.reapOnce) })
	background.Go(func() { s.repeat(ctx, fileReapInterval, s.links.ReapFiles) })
	background.Go(func() { s.courier.Run(ctx) })
	background.Go(func() { s.backUpOnSchedule(ctx) })
	if s.certs != nil {
		go s.certs.Obtain(ctx) // Not awaited: an order cannot be interrupted.
	}

	ready(addresses)
	s.tellSystemd(ctx, "READY=1")
	select {
	case <-ctx.Done():
	case err = <-failed:
	}
	s.log.Info("shutting down")
	s.tellSystemd(ctx, "STOPPING=1")
	return err
}

// publish also notes, for commands on the host, how the server was started.
func (s *Server) publish(ctx context.Context, listening net.Addr) (Addresses, error) {
	addresses := Addresses{LocalURL: localURL(listening), RootFingerprint: s.site.RootFingerprint}
	if s.certs != nil {
		addresses.LocalURL = "https" + strings.TrimPrefix(addresses.LocalURL, "http")
	}
	started := Started{TLS: s.config.TLS, MinFreeDisk: s.config.Links.MinFreeDisk}
	if addresses.URL = addresses.LocalURL; s.site.URL != nil {
		addresses.URL, started.URL = s.site.URL.String(), s.site.URL.String()
	}
	noted, err := json.Marshal(started)
	if err == nil {
		addresses.SetupURL, err = s.accounts.Publish(ctx, addresses.URL)
	}
	if err == nil {
		err = s.store.SetSetting(ctx, startedSetting, string(noted))
	}
	if errors.Is(err, store.ErrDiskFull) {
		s.log.Warn("the disk is full") // Starting anyway lets the server recover by itself.
		return addresses, nil
	}
	return addresses, err
}

func (s *Server) reapOnce(ctx context.Context) error {
	return errors.Join(s.links.Reap(ctx), s.accounts.Reap(ctx), s.vaults.Reap(ctx), s.courier.Reap(ctx), s.audit.Reap(ctx), s.store.Shrink(ctx))
}

func (s *Server) repeat(ctx context.Context, interval time.Duration, reap func(context.Context) error) {
	for ; ctx.Err() == nil; sleep(ctx, interval) {
		if err := reap(ctx); err != nil && ctx.Err() == nil {
			s.log.Error("cannot remove what has expired", "cause", err.Error())
		}
	}
}

func sleep(ctx context.Context, pause time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(pause):
	}
}

func localURL(address net.Addr) string {
	if tcp, ok := address.(*net.TCPAddr); ok && tcp.IP.IsUnspecified() {
		return "http://localhost:" + strconv.Itoa(tcp.Port)
	}
	return "http://" + address.String()
}

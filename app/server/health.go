package server

import (
	"context"
	"net"
	"net/http"
	"os"
	"sync"
	"time"

	"secrt/app/web"
	"secrt/app/wire"
)

const (
	// probeEvery bounds the writes that anyone can cause by asking.
	probeEvery   = time.Second
	probeTimeout = 5 * time.Second
)

type lastProbe struct {
	mutex sync.Mutex
	at    time.Time
	err   error
}

func (s *Server) probe(ctx context.Context) error {
	p := &s.probed
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if now := s.now(); now.Sub(p.at).Abs() >= probeEvery {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), probeTimeout)
		defer cancel()
		before := p.err
		if p.err = s.store.Probe(ctx, now); p.err != nil && before == nil {
			s.log.Error("the database is not healthy", "cause", p.err.Error())
		}
		p.at = s.now()
	}
	return p.err
}

var errUnhealthy = web.Errorf(http.StatusServiceUnavailable, wire.CodeBusy, "the database cannot be read or written; the server's log has the cause").Retry(probeEvery)

func (s *Server) health(w http.ResponseWriter, r *http.Request) error {
	if s.probe(r.Context()) != nil {
		return errUnhealthy
	}
	return web.WriteJSON(w, http.StatusOK, wire.Health{OK: true, Time: s.now().UTC().Truncate(time.Millisecond)})
}

// tellSystemd reports a state as sd_notify(3) does, if systemd is listening.
func (s *Server) tellSystemd(ctx context.Context, state string) {
	socket := os.Getenv("NOTIFY_SOCKET")
	if socket == "" {
		return
	}
	conn, err := new(net.Dialer).DialContext(context.WithoutCancel(ctx), "unixgram", socket)
	if err == nil {
		defer conn.Close()
		_, err = conn.Write([]byte(state))
	}
	if err != nil {
		s.log.Warn("cannot notify systemd", "cause", err.Error())
	}
}

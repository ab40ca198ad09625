package e2e

import (
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// proxy stands in front of a server, notes what passes, and can answer in its place.
type proxy struct {
	url string
	// from is the client address to report, if any.
	from string
	// written counts the bytes on the wire to clients, headers included.
	written atomic.Int64

	mutex      sync.Mutex
	next       http.Handler
	seen       []string
	intercepts map[string]http.HandlerFunc
}

func startProxy(t testing.TB) *proxy {
	p := &proxy{intercepts: map[string]http.HandlerFunc{}}
	listener := httptest.NewUnstartedServer(p)
	listener.Listener = countingListener{listener.Listener, &p.written}
	listener.Start()
	t.Cleanup(listener.Close)
	p.url = listener.URL
	return p
}

// forward rewrites Host, as nginx does by default, and strips a prefix from the path.
func (p *proxy) forward(s *server, strip string) *proxy {
	target, _ := url.Parse(s.url)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.next = http.StripPrefix(strip, &httputil.ReverseProxy{ErrorLog: log.New(io.Discard, "", 0), Rewrite: func(r *httputil.ProxyRequest) {
		if r.SetURL(target); p.from != "" {
			r.Out.Header.Set("X-Forwarded-For", p.from)
		}
	}})
	return p
}

func (p *proxy) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	request, _ := httputil.DumpRequest(r, !strings.Contains(r.URL.Path, "/chunks/"))
	p.mutex.Lock()
	p.seen = append(p.seen, string(request))
	handler := p.next
	for suffix, intercept := range p.intercepts {
		if strings.HasSuffix(r.URL.Path, suffix) {
			handler = intercept
		}
	}
	p.mutex.Unlock()
	handler.ServeHTTP(w, r)
}

// intercept takes over the paths that end in suffix, or gives them back if handler is nil.
func (p *proxy) intercept(suffix string, handler http.HandlerFunc) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.intercepts[suffix] = handler; handler == nil {
		delete(p.intercepts, suffix)
	}
}

// count returns how many requests held text anywhere: path, headers or body.
func (p *proxy) count(text string) int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return len(slices.DeleteFunc(slices.Clone(p.seen), func(request string) bool { return !strings.Contains(request, text) }))
}

func htmlError(status int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		fmt.Fprintf(w, "<html><h1>%d %s</h1></html>", status, http.StatusText(status))
	}
}

func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

type countingListener struct {
	net.Listener
	written *atomic.Int64
}

func (l countingListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	return countingConn{conn, l.written}, err
}

type countingConn struct {
	net.Conn
	written *atomic.Int64
}

func (c countingConn) Write(data []byte) (int, error) {
	c.written.Add(int64(len(data)))
	return c.Conn.Write(data)
}

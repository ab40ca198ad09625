package server

import (
	"crypto/tls"
	"io"
	"net"
	"sync"
	"time"
)

// tlsRecord is the first byte of every TLS handshake, and of no HTTP request.
const tlsRecord = 0x16

// mixedListener takes TLS and plain HTTP on one port, so that "http://host:8443" is redirected and does not fail.
type mixedListener struct {
	net.Listener
	config *tls.Config
	sorted chan accepted
	closed chan struct{}
	close  func()
}

type accepted struct {
	conn net.Conn
	err  error
}

func listenMixed(inner net.Listener, config *tls.Config) net.Listener {
	l := &mixedListener{Listener: inner, config: config, sorted: make(chan accepted), closed: make(chan struct{})}
	l.close = sync.OnceFunc(func() { close(l.closed) })
	go func() {
		for open := true; open; {
			if conn, err := inner.Accept(); err != nil {
				open = l.deliver(accepted{err: err}) // net/http decides whether to go on.
			} else {
				go l.sort(conn)
			}
		}
	}()
	return l
}

func (l *mixedListener) deliver(next accepted) bool {
	select {
	case l.sorted <- next:
		return true
	case <-l.closed:
		return false
	}
}

func (l *mixedListener) sort(raw net.Conn) {
	first := make([]byte, 1)
	_ = raw.SetReadDeadline(time.Now().Add(readHeaderTimeout)) // It fails only as reading then does.
	_, err := io.ReadFull(raw, first)
	var conn net.Conn = &peekedConn{raw, first}
	if first[0] == tlsRecord {
		conn = tls.Server(conn, l.config)
	}
	if err != nil || !l.deliver(accepted{conn: conn}) {
		_ = raw.Close()
	}
}

func (l *mixedListener) Accept() (net.Conn, error) {
	select {
	case next := <-l.sorted:
		return next.conn, next.err
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *mixedListener) Close() error {
	l.close()
	return l.Listener.Close()
}

type peekedConn struct {
	net.Conn
	unread []byte
}

func (c *peekedConn) Read(buffer []byte) (int, error) {
	if n := copy(buffer, c.unread); n > 0 {
		c.unread = nil
		return n, nil
	}
	return c.Conn.Read(buffer)
}

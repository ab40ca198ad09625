package server

import (
	"container/list"
	"net"
	"net/http"
	"sync"
	"time"
)

const (
	// Each takes 25 KB or more.
	mostConnections = 2000
	slowRequest     = 3 * time.Second
)

// crowd makes room for new connections by closing those that have waited longest, and then slow ones.
// Refusing newcomers instead would let a flood lock everyone out.
type crowd struct {
	mutex           sync.Mutex
	waiting, active list.List
	places          map[net.Conn]*list.Element
}

type place struct {
	conn  net.Conn
	since time.Time
}

func (c *crowd) note(conn net.Conn, state http.ConnState) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.forget(conn)
	switch state {
	case http.StateNew:
		c.makeRoom()
		fallthrough
	case http.StateIdle:
		c.places[conn] = c.waiting.PushBack(place{conn, time.Now()})
	case http.StateActive:
		c.places[conn] = c.active.PushBack(place{conn, time.Now()})
	}
}

func (c *crowd) forget(conn net.Conn) {
	if at, known := c.places[conn]; known {
		c.waiting.Remove(at) // It does nothing to the other list's element.
		c.active.Remove(at)
		delete(c.places, conn)
	}
}

func (c *crowd) makeRoom() {
	for len(c.places) >= mostConnections {
		// A few may always wait, or one that has just connected would be next.
		if c.waiting.Len() > mostConnections/4 {
			conn := c.waiting.Front().Value.(place).conn
			c.forget(conn)
			go conn.Close() // With TLS that writes.
		} else if oldest := c.active.Front(); oldest != nil && time.Since(oldest.Value.(place).since) > slowRequest {
			conn := oldest.Value.(place).conn
			c.forget(conn)
			_ = conn.SetReadDeadline(time.Now()) // That ends a slow request, and lets a claimed secret finish its way out.
		} else {
			return
		}
	}
}

// Package load creates and claims secrets as fast as a server lets it, for a bounded time.
package load

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

const (
	longest = 10 * time.Minute
	// grace is how long the last requests may take.
	grace = 30 * time.Second
)

// Plan is one run.
type Plan struct {
	// URL is plain HTTP, so that TLS is not what is measured.
	URL         string
	API         API
	Connections int
	Duration    time.Duration
	// Addresses, unless 0, is how many client addresses to give in X-Forwarded-For, in turn.
	Addresses uint32
}

// Result counts pairs of a create and its claim, and times each pair.
type Result struct {
	Pairs     int
	PerSecond float64
	P50, P99  time.Duration
}

func (r Result) String() string {
	return fmt.Sprintf("%.0f pairs/s, p50 %v, p99 %v", r.PerSecond, r.P50.Round(time.Microsecond), r.P99.Round(time.Microsecond))
}

// Run fails if any answer is not the right one, so that refusals are never counted as speed.
func Run(ctx context.Context, plan Plan) (Result, error) {
	server, err := url.Parse(plan.URL)
	if err != nil || server.Scheme != "http" || server.Port() == "" {
		return Result{}, fmt.Errorf("%q is not an address such as http://127.0.0.1:8080", plan.URL)
	}
	if plan.Connections < 1 || plan.Duration <= 0 || plan.Duration > longest {
		return Result{}, fmt.Errorf("a run takes at least one connection, and at most %v", longest)
	}
	times, failures := make([][]time.Duration, plan.Connections), make([]error, plan.Connections)
	var pairs atomic.Uint32
	var group sync.WaitGroup
	ctx, stop := context.WithTimeout(ctx, plan.Duration)
	defer stop()
	started := time.Now()
	for i := range plan.Connections {
		group.Go(func() {
			if times[i], failures[i] = plan.repeat(ctx, server, &pairs); failures[i] != nil {
				stop()
			}
		})
	}
	group.Wait()
	took, all := time.Since(started), slices.Concat(times...)
	if at := slices.IndexFunc(failures, func(err error) bool { return err != nil }); at >= 0 {
		return Result{}, failures[at]
	} else if len(all) == 0 {
		return Result{}, errors.New("no pair was finished")
	}
	slices.Sort(all)
	return Result{len(all), float64(len(all)) / took.Seconds(), all[len(all)/2], all[len(all)*99/100]}, nil
}

func (p Plan) repeat(ctx context.Context, server *url.URL, pairs *atomic.Uint32) (times []time.Duration, err error) {
	pair, err := p.API()
	if err != nil {
		return nil, err
	}
	conn, err := new(net.Dialer).DialContext(context.WithoutCancel(ctx), "tcp", server.Host)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	c := &connection{conn: conn, answers: bufio.NewReader(conn), server: server}
	for err = conn.SetDeadline(time.Now().Add(p.Duration + grace)); err == nil && ctx.Err() == nil; {
		if p.Addresses > 0 {
			n := pairs.Add(1) % p.Addresses
			c.from = netip.AddrFrom4([4]byte{10, byte(n >> 16 & 0xff), byte(n >> 8 & 0xff), byte(n & 0xff)})
		}
		started := time.Now()
		err = pair(c)
		times = append(times, time.Since(started))
	}
	return times, err
}

// connection does without http.Client, which would take much of the processor from the server.
type connection struct {
	conn    net.Conn
	answers *bufio.Reader
	server  *url.URL
	from    netip.Addr
	request []byte
	answer  bytes.Buffer
}

// call returns an answer that lasts until the next call.
func (c *connection) call(method, path string, body []byte) ([]byte, error) {
	c.request = append(c.request[:0], method+" "+c.server.Path+path+" HTTP/1.1\r\nHost: "+c.server.Host+"\r\n"...)
	if c.from.IsValid() {
		c.request = append(c.request, "X-Forwarded-For: "+c.from.String()+"\r\n"...)
	}
	if body != nil {
		c.request = append(c.request, "Content-Type: application/json\r\nContent-Length: "+strconv.Itoa(len(body))+"\r\n"...)
	}
	c.request = append(append(c.request, "\r\n"...), body...)
	if _, err := c.conn.Write(c.request); err != nil {
		return nil, err
	}
	response, err := http.ReadResponse(c.answers, nil)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	c.answer.Reset()
	if _, err = io.Copy(&c.answer, response.Body); err == nil && response.StatusCode/100 != 2 {
		err = fmt.Errorf("%s %s: %s: %.200q", method, path, response.Status, &c.answer)
	}
	return c.answer.Bytes(), err
}

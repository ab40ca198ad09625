// Package load creates and claims secrets as fast as a server lets it, for a bounded time.
package load

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	longest    = 10 * time.Minute
	mostRounds = 99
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
	// Addresses, if set, gives each pair a new client address in X-Forwarded-For, and counts them.
	Addresses *atomic.Uint32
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

// Compare takes the plans in turn, so that a machine's slow spells fall on all alike. It returns each one's median round.
func Compare(ctx context.Context, rounds int, plans ...Plan) (medians []Result, err error) {
	if rounds < 1 || rounds > mostRounds {
		return nil, fmt.Errorf("there can be 1 to %d rounds", mostRounds)
	}
	results := make([][]Result, len(plans))
	for range rounds {
		for i, plan := range plans {
			result, err := Run(ctx, plan)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", plan.URL, err)
			}
			results[i] = append(results[i], result)
		}
	}
	for _, each := range results {
		slices.SortFunc(each, func(a, b Result) int { return cmp.Compare(a.PerSecond, b.PerSecond) })
		medians = append(medians, each[rounds/2])
	}
	return medians, nil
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
	var group sync.WaitGroup
	ctx, stop := context.WithTimeout(ctx, plan.Duration)
	defer stop()
	started := time.Now()
	for i := range plan.Connections {
		group.Go(func() {
			if times[i], failures[i] = plan.repeat(ctx, server); failures[i] != nil {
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

func (p Plan) repeat(ctx context.Context, server *url.URL) (times []time.Duration, err error) {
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
		if p.Addresses != nil {
			n := p.Addresses.Add(1)
			c.from = netip.AddrFrom4([4]byte{10, byte(n >> 16 & 0xff), byte(n >> 8 & 0xff), byte(n & 0xff)})
		}
		started := time.Now()
		err = pair(c)
		times = append(times, time.Since(started))
	}
	return times, err
}

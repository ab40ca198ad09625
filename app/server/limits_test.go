package server

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"secrt/app/web"
	"secrt/app/wire"
)

func TestInfoGivesTheDefaults(t *testing.T) {
	info := decode[wire.Info](newSite(t).get("/api/v1/info").expect(200))
	public := wire.Tier{MaxEnvelopeBytes: 262144, MaxSecrets: 10, MaxTotalBytes: 2097152, Rate: wire.Rate{PerSecond: 0.5, Burst: 6}, MaxFileTotalBytes: 2 << 30}
	if info.Limits.Public != public || info.ClaimRate != (wire.Rate{PerSecond: 1, Burst: 10}) ||
		info.TTL != (wire.TTL{DefaultSeconds: 86400, MaxSeconds: 31536000}) || !info.Features.Peek || !info.Features.PassphraseProof {
		t.Errorf("%+v", info)
	}
}

func TestEnvelopeSize(t *testing.T) {
	s := newSite(t)
	s.create(envelopeOfSize(256<<10), "")
	for _, size := range []int{256<<10 + 1, 10 << 20} {
		s.post(createPath, createBody(envelopeOfSize(size), "")).expect(400, "envelope exceeds maximum size (256 KiB)", "too_large")
	}
	unbounded := newSite(t, func(c *Config) { c.Links.Public, c.Links.MaxStorage = wire.Tier{}, 0 })
	unbounded.create(envelopeOfSize(3<<20), "")
}

func TestRateLimits(t *testing.T) {
	s := newSite(t)
	expectLimited := func(a answer, wait string) {
		t.Helper()
		if got := a.expect(429, "rate_limited").header.Get("Retry-After"); got != wait {
			t.Errorf("Retry-After is %s, want %s", got, wait)
		}
	}
	var id string
	for range 6 {
		id = s.create(plainEnvelope, "")
	}
	expectLimited(s.post(createPath, createBody(plainEnvelope, "")), "2")
	for range 10 {
		s.peek("other").expect(404)
		s.claim("other").expect(404)
	}
	expectLimited(s.peek(id), "1")
	expectLimited(s.claim(id), "1")

	s.clock = s.clock.Add(2 * time.Second)
	s.create(plainEnvelope, "")
	s.claim(id).expect(200)
}

func TestQuotas(t *testing.T) {
	for _, c := range []struct {
		size, fit, status int
		maxStorage        int64
		message           string
	}{
		{100, 10, 429, 0, "secret limit exceeded (max 10 active secrets)"},
		{256 << 10, 8, 413, 0, "storage quota exceeded (limit 2 MiB)"},
		{30 << 10, 3, 507, 100 << 10, "storage is full (limit 100 KiB)"},
	} {
		s := newSite(t, noRateLimits, func(config *Config) { config.Links.MaxStorage = c.maxStorage })
		var id string
		for range c.fit {
			id = s.create(envelopeOfSize(c.size), "")
		}
		s.post(createPath, createBody(envelopeOfSize(c.size), "")).expect(c.status, c.message)
		s.claim(id).expect(200)
		s.create(envelopeOfSize(c.size), "")
	}
}

func TestWhoCountsAsOneClient(t *testing.T) {
	type origin struct{ peer, forwarded string }
	for name, c := range map[string]struct {
		trusted       string
		first, second origin
		same          bool
	}{
		"two peers":                   {"", origin{stranger, ""}, origin{"192.0.2.2:1", ""}, false},
		"forged header, no proxy":     {"", origin{stranger, "198.51.100.1"}, origin{stranger, "198.51.100.2"}, true},
		"two clients behind a proxy":  {"", origin{loopback, "198.51.100.1"}, origin{"[::1]:1", "198.51.100.2"}, false},
		"forged hop before the proxy": {"", origin{loopback, "1.1.1.1, 198.51.100.1"}, origin{loopback, "2.2.2.2, 198.51.100.1"}, true},
		"forged header line":          {"", origin{loopback, "1.1.1.1\n198.51.100.1"}, origin{loopback, "2.2.2.2\n198.51.100.1"}, true},
		"forged loopback hop":         {"", origin{loopback, "198.51.100.1"}, origin{loopback, "127.0.0.1, 198.51.100.1"}, true},
		"nonsense as the last hop":    {"", origin{loopback, "1.1.1.1, a"}, origin{loopback, "2.2.2.2, b"}, true},
		"ports and IPv4 as IPv6":      {"", origin{loopback, "198.51.100.1:5"}, origin{loopback, "[::ffff:198.51.100.1]:6"}, true},
		"one IPv6 network":            {"", origin{"[2001:db8::1]:1", ""}, origin{loopback, "2001:db8::ffff:2"}, true},
		"two IPv6 networks":           {"", origin{"[2001:db8::1]:1", ""}, origin{"[2001:db8:0:1::1]:1", ""}, false},
		"a chain of named proxies":    {"10.0.0.0/8", origin{"10.0.0.1:1", "198.51.100.1, 10.0.0.2"}, origin{"10.0.0.1:1", "198.51.100.2, 10.0.0.2"}, false},
		"loopback when not named":     {"10.0.0.1", origin{loopback, "198.51.100.1"}, origin{loopback, "198.51.100.2"}, true},
		"none":                        {"none", origin{loopback, "198.51.100.1"}, origin{loopback, "198.51.100.2"}, true},
	} {
		for limit, tier := range map[string]wire.Tier{"rate": {Rate: wire.Rate{PerSecond: 1, Burst: 1}}, "quota": {MaxSecrets: 1}} {
			t.Run(name+", "+limit, func(t *testing.T) {
				s := newSite(t, func(config *Config) {
					if config.Links.Public = tier; c.trusted != "" {
						config.Site.Proxies, _ = web.ParseProxies(c.trusted)
					}
				})
				create := func(from origin) answer {
					var headers []string
					for line := range strings.Lines(from.forwarded) {
						headers = append(headers, fmt.Sprint("X-Forwarded-For: ", strings.TrimSpace(line)))
					}
					s.peer = from.peer
					return s.post(createPath, createBody(plainEnvelope, ""), headers...)
				}
				create(c.first).expect(201)
				create(c.second).expect(map[bool]int{true: 429, false: 201}[c.same])
			})
		}
	}
}

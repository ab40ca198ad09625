package server

import (
	"net/netip"
	"time"

	"secrt/app/internal/ttl"
	"secrt/app/links"
	"secrt/app/web"
	"secrt/app/wire"
)

// Config holds the operator's settings.
type Config struct {
	Data   string
	Listen string
	Site   web.Site
	Links  links.Policy
}

// DefaultConfig returns every setting's default. Data has none.
func DefaultConfig() Config {
	return Config{
		Listen: ":8080",
		Site:   web.Site{Proxies: web.Proxies{netip.MustParsePrefix("127.0.0.0/8"), netip.MustParsePrefix("::1/128")}},
		Links: links.Policy{
			DefaultTTL: 24 * time.Hour,
			MaxTTL:     ttl.Max,
			Public: wire.Tier{
				MaxEnvelopeBytes: 256 << 10,
				MaxSecrets:       10,
				MaxTotalBytes:    2 << 20,
				Rate:             wire.Rate{PerSecond: 0.5, Burst: 6},
			},
			ClaimRate:  wire.Rate{PerSecond: 1, Burst: 10},
			MaxStorage: 1 << 30,
		},
	}
}

package server

import (
	"net/netip"
	"time"

	"secrt/app/accounts"
	"secrt/app/backup"
	"secrt/app/certs"
	"secrt/app/internal/ttl"
	"secrt/app/links"
	"secrt/app/notify"
	"secrt/app/vaults"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// Config holds the operator's settings.
type Config struct {
	Data     string
	Listen   string
	Site     web.Site
	Links    links.Policy
	Accounts accounts.Policy
	Vaults   vaults.Policy
	Notify   notify.Config
	TLS      certs.Config
	// HTTPListen redirects to HTTPS, unless it is empty. With HTTPOptional, the server also starts without it.
	HTTPListen   string
	HTTPOptional bool
	// HSTS is nil for where it is safe.
	HSTS          *bool
	MetricsListen string
	Backups       backup.Schedule
	// AuditRetention is zero to keep every entry.
	AuditRetention time.Duration
	// The peppers, if set, replace the ones that derive from the data folder's key.
	APIKeyPepper, SessionPepper string
}

// DefaultConfig returns every setting's default. Data has none.
func DefaultConfig() Config {
	return Config{
		Listen: ":8080",
		Site:   web.Site{Notes: true, Audit: store.AuditPrivate, Proxies: web.Proxies{netip.MustParsePrefix("127.0.0.0/8"), netip.MustParsePrefix("::1/128")}},
		Links: links.Policy{
			DefaultTTL: 24 * time.Hour,
			MaxTTL:     ttl.Max,
			Public: wire.Tier{
				MaxEnvelopeBytes:  256 << 10,
				MaxSecrets:        10,
				MaxTotalBytes:     2 << 20,
				Rate:              wire.Rate{PerSecond: 0.5, Burst: 6},
				MaxFileTotalBytes: 2 << 30,
			},
			Authed: wire.Tier{
				MaxEnvelopeBytes:  1 << 20,
				MaxSecrets:        1000,
				MaxTotalBytes:     20 << 20,
				Rate:              wire.Rate{PerSecond: 2, Burst: 20},
				MaxFileBytes:      2 << 30,
				MaxFileTotalBytes: 10 << 30,
			},
			MinFreeDisk: 512 << 20,
			ClaimRate:   wire.Rate{PerSecond: 1, Burst: 10},
			MaxStorage:  1 << 30,
		},
		Accounts: accounts.Policy{
			Signup:     wire.SignupApproval,
			SignInRate: wire.Rate{PerSecond: 0.5, Burst: 20},
			KeyRate:    wire.Rate{PerSecond: 0.5, Burst: 6},
			KeyQuota:   store.KeyQuota{AccountPerHour: 5, AccountPerDay: 20, ClientPerHour: 5, ClientPerDay: 20},
		},
		Backups: backup.Schedule{Every: ttl.Day, Keep: 7},
		Notify:  notify.Config{MaxCodesPerHour: 200},
		Vaults: vaults.Policy{
			Limits:     wire.VaultLimits{MaxItemBytes: 1 << 20, MaxItems: 10_000, MaxAccountBytes: 256 << 20},
			SignInRate: wire.Rate{PerSecond: 5, Burst: 50},
		},
	}
}

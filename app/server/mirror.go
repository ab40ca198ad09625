package server

import (
	"log/slog"
	"net/http"
	"time"

	"secrt/app/accounts"
	"secrt/app/internal/baseurl"
	"secrt/app/links"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

// Mirror serves the public pages and files as this binary would with the settings that a server
// describes. It has no database, and trusts the X-Forwarded headers of loopback.
func Mirror(info wire.Info) (_ http.Handler, err error) {
	config, site := DefaultConfig(), info.Site
	config.Links = links.Policy{
		DefaultTTL: time.Duration(info.TTL.DefaultSeconds) * time.Second, MaxTTL: time.Duration(info.TTL.MaxSeconds) * time.Second,
		Public: info.Limits.Public, Authed: info.Limits.Authed, RequireAccount: info.RequireAccount,
	}
	config.Accounts.Signup = info.Signup
	mirrored := &config.Site
	mirrored.Name, mirrored.Notice, mirrored.RootFingerprint = site.Name, site.Notice, site.RootFingerprint
	mirrored.Notes, mirrored.Mail, mirrored.Webhooks, mirrored.Audit = info.Features.EncryptedNotes, info.Features.Mail, site.Webhooks, store.AuditMode(site.Audit)
	if site.HasLogo {
		mirrored.Logo = &web.Logo{}
	}
	if site.FixedURL {
		if mirrored.URL, err = baseurl.Parse(site.URL); err != nil {
			return nil, err
		}
	}
	return assemble(nil, config, make([]byte, keyBytes), accounts.Secrets{}, slog.New(slog.DiscardHandler), time.Now), nil
}

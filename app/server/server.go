// Package server puts the features together behind one HTTP listener.
package server

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"sync"
	"time"

	"secrt/app/accounts"
	"secrt/app/audit"
	"secrt/app/links"
	"secrt/app/notify"
	"secrt/app/vaults"
	"secrt/app/web"
	"secrt/store"
)

// Server is the whole product as an [http.Handler].
type Server struct {
	site     web.Site
	store    *store.Store
	links    *links.Links
	accounts *accounts.Accounts
	vaults   *vaults.Vaults
	audit    *audit.Audit
	mail     *notify.Mail
	courier  *notify.Courier
	log      *slog.Logger
	now      func() time.Time
	mux      *http.ServeMux

	privacyNotice, untrustedNotice sync.Once
}

// New opens the data folder. The caller must Close the server.
func New(ctx context.Context, config Config, log *slog.Logger, now func() time.Time) (*Server, error) {
	db, err := store.Open(config.Data, log)
	if err != nil {
		return nil, err
	}
	config.Site.Mail, config.Site.Webhooks = config.Notify.SMTP != nil, config.Notify.WebhookURL != nil
	key, err := startRecording(ctx, db, config, now)
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	secrets, err := loadSecrets(ctx, db, key, config)
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	if config.Notify.WebhookSecret == nil {
		config.Notify.WebhookSecret = derive(key, webhookPurpose)
	}
	clients := web.NewClients(config.Site.Proxies)
	mail := notify.NewMail(config.Notify, notify.Keys{Tickets: derive(key, "mail-ticket"), Recipients: derive(key, "mail-recipient")}, config.Site, clients, log, now)
	s := &Server{
		site: config.Site, store: db, log: log, now: now, mux: http.NewServeMux(), mail: mail,
		links:    links.New(db, config.Links, config.Site, clients, mail, now),
		accounts: accounts.New(db, config.Accounts, secrets, config.Site, clients, now),
		vaults:   vaults.New(db, config.Vaults, derive(secrets.SessionPepper, "machine-session"), clients, now),
		audit:    audit.New(db, config.AuditRetention, now),
		courier:  notify.NewCourier(db, config.Notify, mail, log, now),
	}
	for _, route := range s.routes() {
		s.mux.Handle(route.pattern, s.serve(s.guard(route)))
	}
	return s, nil
}

// startRecording returns the data folder's key, with the audit trail and the notices set up.
func startRecording(ctx context.Context, db *store.Store, config Config, now func() time.Time) ([]byte, error) {
	key, isNew, err := loadKey(ctx, db, config.Data, true)
	if err != nil {
		return nil, err
	}
	err = db.Record(ctx, store.Recording{Audit: config.Site.Audit, AuditKey: derive(key, auditPurpose), Now: now, Webhooks: config.Site.Webhooks})
	if err == nil && isNew {
		if err = db.AdoptAuditKey(ctx); err == nil {
			err = db.SetSetting(ctx, keySetting, fingerprint(key))
		}
	}
	if err != nil {
		return nil, err
	}
	return key, db.SaveAuditMode(ctx)
}

// Close releases the data folder.
func (s *Server) Close() error {
	return errors.Join(s.audit.CountOmitted(context.Background()), s.store.Close())
}

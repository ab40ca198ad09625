// Package server puts the features together behind one HTTP listener.
package server

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"path/filepath"
	"sync"
	"time"

	"secrt/app/accounts"
	"secrt/app/audit"
	"secrt/app/certs"
	"secrt/app/links"
	"secrt/app/notify"
	"secrt/app/vaults"
	"secrt/app/web"
	"secrt/store"
)

// Server is the whole product as an [http.Handler].
type Server struct {
	config   Config
	site     web.Site
	store    *store.Store
	links    *links.Links
	accounts *accounts.Accounts
	vaults   *vaults.Vaults
	audit    *audit.Audit
	mail     *notify.Mail
	courier  *notify.Courier
	// certs and metrics are nil unless the operator wants them.
	certs   *certs.Source
	metrics *metrics
	log     *slog.Logger
	now     func() time.Time
	mux     *http.ServeMux

	hsts                           bool
	probed                         lastProbe
	privacyNotice, untrustedNotice sync.Once
}

// New opens the data folder. The caller must Close the server.
func New(ctx context.Context, config Config, log *slog.Logger, now func() time.Time) (_ *Server, err error) {
	if exists(filepath.Join(config.Data, restoring)) {
		return nil, errHalfRestored
	}
	db, err := store.Open(config.Data, log, backUpBeforeUpgrade(ctx, config.Data, log))
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, db.Close())
		}
	}()
	config.Site.Mail, config.Site.Webhooks = config.Notify.SMTP != nil, config.Notify.WebhookURL != nil
	key, err := startRecording(ctx, db, config, now)
	if err != nil {
		return nil, err
	}
	secrets, err := loadSecrets(ctx, db, key, config)
	if err != nil {
		return nil, err
	}
	var source *certs.Source
	if config.TLS.Mode != certs.Off {
		if source, err = certs.Open(config.TLS, config.Data, log, now); err != nil {
			return nil, err
		} else if source.Root != nil {
			config.Site.RootFingerprint = certs.Fingerprint(source.Root)
		}
	}
	s := assemble(db, config, key, secrets, log, now)
	if s.certs = source; config.MetricsListen != "" {
		s.metrics = newMetrics(s)
	}
	s.hsts = s.wantsHSTS()
	return s, nil
}

func assemble(db *store.Store, config Config, key []byte, secrets accounts.Secrets, log *slog.Logger, now func() time.Time) *Server {
	if config.Notify.WebhookSecret == nil {
		config.Notify.WebhookSecret = derive(key, webhookPurpose)
	}
	clients := web.NewClients(config.Site.Proxies)
	mail := notify.NewMail(config.Notify, notify.Keys{Tickets: derive(key, "mail-ticket"), Recipients: derive(key, "mail-recipient")}, config.Site, clients, log, now)
	s := &Server{
		config: config, site: config.Site, store: db, log: log, now: now, mux: http.NewServeMux(), mail: mail,
		links:    links.New(db, config.Links, config.Site, clients, mail, now),
		accounts: accounts.New(db, config.Accounts, secrets, config.Site, clients, now),
		vaults:   vaults.New(db, config.Vaults, secrets.MachineSessions, clients, now),
		audit:    audit.New(db, config.AuditRetention, now),
		courier:  notify.NewCourier(db, config.Notify, mail, log, now),
	}
	for _, route := range s.routes() {
		s.mux.Handle(route.pattern, s.serve(s.guard(route)))
	}
	return s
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

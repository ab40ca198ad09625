package server

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"secrt/app/notify"
	"secrt/store"
)

var errNotStarted = errors.New("the data folder has no key in use; start the server on it first")

// Host is the data folder as a command on the server's host has it, beside the server.
type Host struct {
	Store *store.Store
	key   []byte
}

// FromShell has the audit trail attribute what is done with the context to a shell on the host.
func FromShell(ctx context.Context) context.Context {
	return store.WithOrigin(ctx, &store.Origin{Credential: "shell"})
}

// Attach opens a data folder, whose server may be running. The caller must close the Store.
func Attach(ctx context.Context, folder string) (Host, error) {
	db, err := store.Attach(folder, slog.New(slog.DiscardHandler))
	if err != nil {
		return Host{}, err
	}
	h := Host{Store: db}
	if err := h.record(ctx, folder); err != nil {
		return Host{}, errors.Join(err, db.Close())
	}
	return h, nil
}

func (h *Host) record(ctx context.Context, folder string) (err error) {
	var isNew bool
	if h.key, isNew, err = loadKey(ctx, h.Store, folder, false); err != nil {
		return err
	} else if isNew {
		return errNotStarted
	}
	return h.Store.Record(ctx, store.Recording{AuditKey: derive(h.key, auditPurpose), Now: time.Now})
}

// WebhookSecret returns what signs webhooks unless the operator gives another.
func (h Host) WebhookSecret() string { return notify.FormatSecret(derive(h.key, webhookPurpose)) }

// ResetKey lets the next start take whatever key and peppers it finds, or make a new key.
func ResetKey(ctx context.Context, folder string) error {
	db, err := store.Attach(folder, slog.New(slog.DiscardHandler))
	if err != nil {
		return err
	}
	// Without the key there can be no entry now. The next start records that the key was replaced.
	_ = (&Host{Store: db}).record(ctx, folder)
	return errors.Join(db.ForgetCredentials(ctx, time.Now(), keySetting, pepperSetting), db.Close())
}

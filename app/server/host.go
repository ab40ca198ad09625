package server

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/go-json-experiment/json"

	"secrt/app/backup"
	"secrt/app/certs"
	"secrt/app/notify"
	"secrt/store"
)

var errNotStarted = errors.New("the data folder has no key in use; start the server on it first")

// keyError means that the folder's key is not the database's.
type keyError struct{ error }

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
		return keyError{err}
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

const startedSetting = "started"

// Started is how the server was last started, as far as a check of the installation needs to know.
type Started struct {
	// URL is empty without --url.
	URL         string       `json:"url"`
	TLS         certs.Config `json:"tls"`
	MinFreeDisk int64        `json:"min_free_disk"`
}

// Started returns it.
func (h Host) Started(ctx context.Context) (started Started, err error) {
	noted, err := h.Store.Setting(ctx, startedSetting)
	return started, cmp.Or(err, json.Unmarshal([]byte(cmp.Or(noted, "{}")), &started))
}

// Backup also works on a database that this release has yet to upgrade, and on a full disk, where it cannot be recorded.
func Backup(ctx context.Context, folder, path string, warn func(format string, args ...any)) error {
	host, unrecorded := Attach(ctx, folder)
	if unrecorded == nil {
		defer host.Store.Close()
	} else if errors.As(unrecorded, new(keyError)) {
		return unrecorded // It could never be restored.
	}
	if err := backup.Write(ctx, folder, path, time.Now()); err != nil {
		return err
	}
	if unrecorded == nil {
		unrecorded = host.Store.RecordBackup(ctx)
	}
	if unrecorded != nil {
		warn("the backup is sound, but the audit trail has no entry for it: %v", unrecorded)
	}
	return nil
}

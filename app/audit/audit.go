// Package audit shows, exports and verifies the audit trail, and records denials.
// All other entries are written by the store, in the transaction of their action.
package audit

import (
	"context"
	"errors"
	"net/http"
	"time"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const day = 24 * time.Hour

// Audit holds the feature's handlers.
type Audit struct {
	store     *store.Store
	retention time.Duration
	now       func() time.Time
	denials   denials
	// prunedAt belongs to Reap.
	prunedAt time.Time
}

// New returns the feature. A retention of zero keeps everything.
func New(db *store.Store, retention time.Duration, now func() time.Time) *Audit {
	return &Audit{store: db, retention: retention, now: now}
}

// Reap prunes whole days, once an hour, since each pruning is an entry too.
func (a *Audit) Reap(ctx context.Context) (err error) {
	now := a.now()
	if a.denials.isOver(now) {
		err = a.CountOmitted(ctx)
	}
	if a.retention == 0 || now.Sub(a.prunedAt) < time.Hour {
		return err
	}
	a.prunedAt = now
	return errors.Join(err, a.store.PruneAudit(ctx, now.Add(-a.retention).Truncate(day)))
}

// Check verifies the chain, and that it holds the head unless that is empty. An error is not a verdict.
func Check(ctx context.Context, db *store.Store, head string) (verdict wire.AuditVerdict, err error) {
	var kept store.Mark
	if head != "" {
		if kept, err = store.ParseMark(head); err != nil {
			return verdict, web.BadRequest("%v", err)
		}
	}
	verified, err := db.VerifyAudit(ctx, kept)
	verdict = wire.AuditVerdict{OK: err == nil, Checked: verified.Checked, Unchecked: verified.Unchecked}
	if broken, ok := errors.AsType[store.BrokenChainError](err); ok {
		verdict.BadEntry, verdict.Problem = &broken.ID, broken.Error()
		return verdict, nil
	}
	if verified.Head.Hash != nil {
		verdict.Head = verified.Head.String()
	}
	return verdict, err
}

// Verify answers with the verdict on the whole chain.
func (a *Audit) Verify(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.AuditVerifyRequest](w, r)
	if err != nil {
		return err
	}
	verdict, err := Check(r.Context(), a.store, request.Head)
	return web.Reply(w, verdict, err)
}

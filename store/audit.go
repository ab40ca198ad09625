package store

import (
	"cmp"
	"context"
	"reflect"
	"time"

	"github.com/go-json-experiment/json"
)

// AuditMode says how much the audit trail records.
type AuditMode string

// The modes.
const (
	AuditOff     AuditMode = "off"
	AuditPrivate AuditMode = "private"
	AuditFull    AuditMode = "full"
)

const auditModeSetting = "audit_mode"

// Recording is what writes leave behind besides their change. The zero value is nothing.
type Recording struct {
	Audit    AuditMode
	AuditKey []byte
	Now      func() time.Time
	Webhooks bool
}

func (r Recording) covers(target Target) bool {
	return r.Audit == AuditFull || r.Audit == AuditPrivate && !target.anonymous
}

// Record applies to all later writes. Call it before the store is shared.
// With no mode, it takes the one that was saved.
func (s *Store) Record(ctx context.Context, recording Recording) error {
	saved, err := s.Setting(ctx, auditModeSetting)
	recording.Audit = cmp.Or(recording.Audit, AuditMode(saved))
	s.recording = recording
	return cmp.Or(err, s.writer.do(ctx, func(c *writeConn) error {
		c.recording = recording
		return nil
	}))
}

// SaveAuditMode keeps the mode for commands that run beside the server. A change is recorded, also one to off.
func (s *Store) SaveAuditMode(ctx context.Context) error {
	mode := s.recording.Audit
	saved, err := s.Setting(ctx, auditModeSetting)
	if err != nil || cmp.Or(AuditMode(saved), AuditOff) == mode {
		return err
	}
	return s.writer.do(ctx, func(c *writeConn) error {
		return cmp.Or(c.exec(`REPLACE INTO settings VALUES (?, ?)`, auditModeSetting, string(mode)),
			c.appendEntry(event(AuditModeSet, trailTarget, "mode", mode), nil))
	})
}

// Entry is one line of the audit trail.
type Entry struct {
	ID                  int64
	At                  time.Time
	Action              Action
	ActorID, Credential string
	Target              Target
	// Details is a JSON object.
	Details                       string
	Address, UserAgent, RequestID string
	PreviousHash, Hash            []byte

	// ActorName and ItemRef are looked up when it is read, and are no part of it.
	ActorName string
	ItemRef   []byte

	details []any
}

// event takes details as names and values in turn. Zero values are left out.
func event(action Action, target Target, details ...any) Entry {
	return Entry{Action: action, Target: target, details: details}
}

func encodeDetails(pairs []any) (string, error) {
	details := map[string]any{}
	for i := 0; i < len(pairs); i += 2 {
		if !reflect.ValueOf(pairs[i+1]).IsZero() {
			details[pairs[i].(string)] = pairs[i+1]
		}
	}
	encoded, err := json.Marshal(details, json.Deterministic(true))
	return string(encoded), err
}

// record adds an entry to the running job, if the mode covers it.
func (c *writeConn) record(e Entry) error {
	if !c.recording.covers(e.Target) {
		return nil
	}
	return c.appendEntry(e, nil)
}

// act makes a change and its entry, both or neither.
func (s *Store) act(ctx context.Context, e Entry, change func(*writeConn) error) error {
	return s.writer.do(ctx, func(c *writeConn) error {
		if err := change(c); err != nil {
			return err
		}
		return c.record(e)
	})
}

// actOnOne is act for one statement that must find its row.
func (s *Store) actOnOne(ctx context.Context, e Entry, query string, args ...any) error {
	return s.act(ctx, e, func(c *writeConn) error { return c.changeOne(query, args...) })
}

// note records what changes nothing, such as a read.
func (s *Store) note(ctx context.Context, e Entry) error {
	if !s.recording.covers(e.Target) {
		return nil
	}
	return s.writer.do(ctx, func(c *writeConn) error { return c.record(e) })
}

func denied(origin *Origin) Target {
	if origin.Refused.Type != "" {
		return origin.Refused
	}
	return Target{Type: "route", anonymous: origin.Credential == ""}
}

// RecordsDenialOf reports whether [Store.RecordDenial] would write anything.
func (s *Store) RecordsDenialOf(origin *Origin) bool { return s.recording.covers(denied(origin)) }

// RecordDenial records that the context's origin was turned away.
func (s *Store) RecordDenial(ctx context.Context, route, reason string) error {
	return s.note(ctx, event(AccessDenied, denied(OriginOf(ctx)), "route", route, "reason", reason))
}

// RecordOmittedDenials stands in for denials that were too many to record.
func (s *Store) RecordOmittedDenials(ctx context.Context, count int, since time.Time) error {
	return s.note(ctx, event(DenialsOmitted, trailTarget, "count", count, "since", since.UTC().Truncate(time.Second)))
}

// RecordBackup records that one was made.
func (s *Store) RecordBackup(ctx context.Context) error {
	return s.note(ctx, event(BackupCreated, serverTarget))
}

// RecordRestore records that the database is a backup's.
func (s *Store) RecordRestore(ctx context.Context, madeAt time.Time) error {
	return s.note(ctx, event(BackupRestored, serverTarget, "backup_time", madeAt))
}

package store

import "context"

// Origin is where a request comes from, and what it has left in the audit trail.
// It belongs to one goroutine at a time.
type Origin struct {
	AccountID, Credential string
	// These are kept only under AuditFull.
	Address, UserAgent, RequestID string

	// Written is its latest entry, once that is on disk.
	Written Mark
	// Refused is what it was turned away from, if that is known.
	Refused Target
}

type originKey struct{}

// WithOrigin has the writes made with the context attributed to origin.
func WithOrigin(ctx context.Context, origin *Origin) context.Context {
	return context.WithValue(ctx, originKey{}, origin)
}

// OriginOf returns the context's, or an empty one for what the server does by itself.
func OriginOf(ctx context.Context) *Origin {
	if origin, ok := ctx.Value(originKey{}).(*Origin); ok {
		return origin
	}
	return &Origin{}
}

// Refuse notes that the caller was turned away from something that exists, whatever they are told.
func Refuse(ctx context.Context, target Target) { OriginOf(ctx).Refused = target }

// Target is what an action was done to.
type Target struct {
	Type, ID string
	// VaultID is set for a vault and for all that is in one.
	VaultID string

	// anonymous means that it belongs to no account.
	anonymous bool
}

// AccountTarget names an account.
func AccountTarget(id string) Target { return Target{Type: "account", ID: id} }

// MachineTarget names a machine credential.
func MachineTarget(id, vaultID string) Target {
	return Target{Type: "machine", ID: id, VaultID: vaultID}
}

var trailTarget, serverTarget = Target{Type: "audit"}, Target{Type: "server"}

package wire

import (
	"encoding/json"
	"time"
)

// AuditEntry is one entry of the audit trail, as spec/audit.md describes.
type AuditEntry struct {
	ID     int64     `json:"id"`
	Time   time.Time `json:"time"`
	Action string    `json:"action"`
	// Status is "success" or "denied".
	Status       string          `json:"status"`
	ActorID      string          `json:"actor_id,omitzero"`
	Credential   string          `json:"credential,omitzero"`
	ResourceType string          `json:"resource_type"`
	ResourceID   string          `json:"resource_id,omitzero"`
	VaultID      string          `json:"vault_id,omitzero"`
	Details      json.RawMessage `json:"details"`
	// Only operators see the next three.
	Address      string `json:"address,omitzero"`
	UserAgent    string `json:"user_agent,omitzero"`
	RequestID    string `json:"request_id,omitzero"`
	PreviousHash Hex    `json:"previous_hash"`
	Hash         Hex    `json:"hash"`

	// ActorName and ItemRef are as they are now, and no part of the entry.
	ActorName string `json:"actor_name,omitzero"`
	ItemRef   Hex    `json:"key_ref,omitzero"`
}

// AuditPage is part of a trail, the newest entry first.
type AuditPage struct {
	Entries []AuditEntry `json:"entries"`
	// Next is the "before" of the next page, if there is one.
	Next int64 `json:"next,omitzero"`
}

// AuditVerifyRequest is the body of POST /api/v1/operator/audit/verify.
type AuditVerifyRequest struct {
	// Head is one that was kept from earlier, if any.
	Head string `json:"head,omitzero"`
}

// AuditVerdict answers an [AuditVerifyRequest].
type AuditVerdict struct {
	OK bool `json:"ok"`
	// Checked counts the entries that hold, and Unchecked those made with a key that is lost.
	Checked   int64  `json:"checked"`
	Unchecked int64  `json:"unchecked"`
	Head      string `json:"head,omitzero"`
	BadEntry  *int64 `json:"first_bad_entry,omitzero"`
	Problem   string `json:"problem,omitzero"`
}

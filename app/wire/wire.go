// Package wire holds the request and response bodies of the HTTP API, which
// spec/openapi.yaml describes.
//
// Later releases add fields, so build these types with field names.
package wire

// Error is the body of every failed API request.
type Error struct {
	// Message is for people, and its wording may change.
	Message string `json:"error"`
	// Code is for programs. The reference server sends none.
	Code Code `json:"code,omitzero"`
	// TriesLeft comes with CodeWrongPassphrase and CodeWrongCode. At 0 the secret, or the code, is gone.
	TriesLeft *int `json:"tries_left,omitzero"`
	// State says how a pairing that can no longer be joined has ended.
	State string `json:"state,omitzero"`
}

// OK answers a request that has nothing more to report.
type OK struct {
	OK bool `json:"ok"`
}

// Code names the cause of an [Error].
type Code string

// The causes of errors.
const (
	CodeBadRequest         Code = "bad_request"
	CodeNotFound           Code = "not_found"
	CodeMethodNotAllowed   Code = "method_not_allowed"
	CodeTooLarge           Code = "too_large"
	CodeWrongPassphrase    Code = "wrong_passphrase"
	CodeRateLimited        Code = "rate_limited"
	CodeTooManySecrets     Code = "too_many_secrets"
	CodeQuotaExceeded      Code = "quota_exceeded"
	CodeStorageFull        Code = "storage_full"
	CodeBusy               Code = "busy"
	CodeUnauthorized       Code = "unauthorized"
	CodeForbidden          Code = "forbidden"
	CodeConflict           Code = "conflict"
	CodeCrossSite          Code = "cross_site"
	CodeAccountRequired    Code = "account_required"
	CodeInvitationRequired Code = "invitation_required"
	CodeInvitationInvalid  Code = "invitation_invalid"
	CodeSuspended          Code = "suspended"
	CodeLastWayIn          Code = "last_way_in"
	CodeTooManyKeys        Code = "too_many_keys"
	CodeOtherNotesKey      Code = "other_notes_key"
	CodeUnknownCode        Code = "unknown_code"
	CodeStaleVersion       Code = "stale_version"
	CodeRotated            Code = "rotated"
	CodeVaultFull          Code = "vault_full"
	CodeNeedsPassphrase    Code = "needs_passphrase"
	CodeWrongNetwork       Code = "wrong_network"
	CodeWrongRecipient     Code = "wrong_recipient"
	CodeCodeRequired       Code = "code_required"
	CodeWrongCode          Code = "wrong_code"
	CodeProofRequired      Code = "proof_required"
	CodeWrongKind          Code = "wrong_kind"
	CodeMailFailed         Code = "mail_failed"
	CodeBadTicket          Code = "bad_ticket"
	CodeInternal           Code = "internal"
)

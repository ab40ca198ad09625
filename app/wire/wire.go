// Package wire holds the request and response bodies of the HTTP API, which
// spec/openapi.yaml describes. Binary values are base64url without padding.
//
// Later releases add fields, so build these types with field names.
package wire

// Error is the body of every failed API request.
type Error struct {
	// Message is for people, and its wording may change.
	Message string `json:"error"`
	// Code is for programs. The reference server sends none.
	Code Code `json:"code,omitzero"`
	// TriesLeft comes with CodeWrongPassphrase. At 0 the secret is destroyed.
	TriesLeft *int `json:"tries_left,omitzero"`
}

// Code names the cause of an [Error].
type Code string

// The causes of errors.
const (
	CodeBadRequest       Code = "bad_request"
	CodeNotFound         Code = "not_found"
	CodeMethodNotAllowed Code = "method_not_allowed"
	CodeTooLarge         Code = "too_large"
	CodeWrongPassphrase  Code = "wrong_passphrase"
	CodeRateLimited      Code = "rate_limited"
	CodeTooManySecrets   Code = "too_many_secrets"
	CodeQuotaExceeded    Code = "quota_exceeded"
	CodeStorageFull      Code = "storage_full"
	CodeBusy             Code = "busy"
	CodeInternal         Code = "internal"
)

package wire

import (
	"encoding/json"
	"time"
)

// Kind says what a link holds, and so what a client must know to claim it.
type Kind string

// The kinds of link. A request becomes an answer.
const (
	KindSecret  Kind = "secret"
	KindFiles   Kind = "files"
	KindRequest Kind = "request"
	KindAnswer  Kind = "answer"
)

// CreateRequest is the body of POST /api/v1/public/secrets and POST /api/v1/secrets.
type CreateRequest struct {
	Envelope  json.RawMessage `json:"envelope"`
	ClaimHash string          `json:"claim_hash"`
	// ProofHash needs Features.PassphraseProof.
	ProofHash string `json:"passphrase_proof_hash,omitzero"`
	LinkOptions
	// Kind is empty for a secret. Files need their Upload, and a request the hash of its asker's token.
	Kind      Kind            `json:"kind,omitzero"`
	Upload    *FinishedUpload `json:"upload,omitzero"`
	AskerHash string          `json:"asker_hash,omitzero"`
}

// LinkOptions are a sender's choices.
type LinkOptions struct {
	// TTLSeconds is nil for the server's default.
	TTLSeconds *int64 `json:"ttl_seconds,omitzero"`
	// The next three need Features.LinkControls. MaxViews is nil for one.
	MaxViews *int `json:"max_views,omitzero"`
	// StrictTries makes the proof a must, and allows that many wrong ones.
	StrictTries *int     `json:"strict_tries,omitzero"`
	Networks    []string `json:"allowed_networks,omitempty"`
	// Emails and NotifyTicket need Features.Mail.
	Emails       []string `json:"allowed_emails,omitempty"`
	NotifyTicket string   `json:"notify_ticket,omitzero"`
	// Receipt asks for a manage token, and needs Features.Receipts.
	Receipt bool `json:"receipt,omitzero"`
}

// CreateResponse answers a [CreateRequest].
type CreateResponse struct {
	ID       string `json:"id"`
	ShareURL string `json:"share_url"`
	// ShareURLInferred means that the server has no configured address and built
	// ShareURL from the request. A proxy may have rewritten that, so the address
	// that the client used is the better one.
	ShareURLInferred bool      `json:"share_url_inferred,omitzero"`
	ExpiresAt        time.Time `json:"expires_at"`
	ManageToken      Bytes     `json:"manage_token,omitzero"`
}

// PeekRequest is the body of POST /api/v1/secrets/{id}/peek, which needs Features.Peek.
type PeekRequest struct {
	Claim string `json:"claim"`
}

// PeekResponse answers a [PeekRequest].
type PeekResponse struct {
	ExpiresAt time.Time `json:"expires_at"`
	// KDF is the envelope's "kdf" member, if the secret has a passphrase.
	KDF json.RawMessage `json:"kdf,omitzero"`
	// TriesLeft is above zero if the server can check a passphrase proof.
	TriesLeft int `json:"tries_left,omitzero"`
	// Strict means that a claim without the proof is refused.
	Strict    bool `json:"strict,omitzero"`
	Kind      Kind `json:"kind"`
	ViewsLeft int  `json:"views_left"`
	// NeedsCode means that the claim takes one of the allowed mail addresses, and a code sent to it.
	NeedsCode bool `json:"needs_code,omitzero"`
	// Files and FileBytes come with KindFiles.
	Files     int   `json:"files,omitzero"`
	FileBytes int64 `json:"file_bytes,omitzero"`
}

// ClaimRequest is the body of POST /api/v1/secrets/{id}/claim.
type ClaimRequest struct {
	Claim string `json:"claim"`
	// Proof needs Features.PassphraseProof.
	Proof string `json:"passphrase_proof,omitzero"`
	// Email and Code are for a link that needs a code.
	Email string `json:"email,omitzero"`
	Code  string `json:"code,omitzero"`
	// Kind must be the link's, and is empty for a secret.
	Kind Kind `json:"kind,omitzero"`
}

// CodeRequest is the body of POST /api/v1/secrets/{id}/code.
type CodeRequest struct {
	Claim string `json:"claim"`
	Email string `json:"email"`
}

// ClaimResponse answers a [ClaimRequest].
type ClaimResponse struct {
	Envelope  json.RawMessage `json:"envelope"`
	ExpiresAt time.Time       `json:"expires_at"`
	ViewsLeft int             `json:"views_left,omitzero"`
	// Lease downloads the chunks of KindFiles.
	Lease string `json:"lease,omitzero"`
}

// OpenRequest answers GET /api/v1/requests/{id}.
type OpenRequest struct {
	Request        json.RawMessage `json:"request"`
	ExpiresAt      time.Time       `json:"expires_at"`
	MaxAnswerBytes int64           `json:"max_answer_bytes"`
}

// Answer is the body of POST /api/v1/requests/{id}/answer.
type Answer struct {
	Envelope json.RawMessage `json:"envelope"`
}

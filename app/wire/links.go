package wire

import (
	"encoding/json"
	"time"
)

// CreateRequest is the body of POST /api/v1/public/secrets and POST /api/v1/secrets.
type CreateRequest struct {
	Envelope  json.RawMessage `json:"envelope"`
	ClaimHash string          `json:"claim_hash"`
	// TTLSeconds is nil for the server's default.
	TTLSeconds *int64 `json:"ttl_seconds,omitzero"`
	// ProofHash needs Features.PassphraseProof.
	ProofHash string `json:"passphrase_proof_hash,omitzero"`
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
}

// ClaimRequest is the body of POST /api/v1/secrets/{id}/claim.
type ClaimRequest struct {
	Claim string `json:"claim"`
	// Proof needs Features.PassphraseProof.
	Proof string `json:"passphrase_proof,omitzero"`
}

// ClaimResponse answers a [ClaimRequest].
type ClaimResponse struct {
	Envelope  json.RawMessage `json:"envelope"`
	ExpiresAt time.Time       `json:"expires_at"`
}

// OwnLink describes a link to its owner. It answers GET /api/v1/secrets/{id}.
type OwnLink struct {
	ID                  string         `json:"id"`
	ShareURL            string         `json:"share_url"`
	ExpiresAt           time.Time      `json:"expires_at"`
	CreatedAt           time.Time      `json:"created_at"`
	Size                int64          `json:"ciphertext_size"`
	PassphraseProtected bool           `json:"passphrase_protected"`
	Meta                *EncryptedMeta `json:"enc_meta,omitzero"`
}

// LinkList answers GET /api/v1/secrets.
type LinkList struct {
	Links  []OwnLink `json:"secrets"`
	Total  int       `json:"total"`
	Limit  int       `json:"limit"`
	Offset int       `json:"offset"`
}

// LinkCheck answers GET /api/v1/secrets/check. Checksum changes when the list does.
type LinkCheck struct {
	Count    int    `json:"count"`
	Checksum string `json:"checksum"`
}

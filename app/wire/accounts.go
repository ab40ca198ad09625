package wire

import "time"

// Signup says who may make an account. An invitation always works.
type Signup string

// The signup modes.
const (
	SignupApproval Signup = "approval"
	SignupOpen     Signup = "open"
	SignupClosed   Signup = "closed"
)

// EnrollRequest is the body of POST /v1/enroll.
type EnrollRequest struct {
	Contact string `json:"contact"`
}

// Application answers an [EnrollRequest], and GET /v1/enroll/{id}.
type Application struct {
	// ID is as secret as the token that it leads to.
	ID     string `json:"application_id"`
	Status string `json:"status"` // "pending" or "approved"
	Token  string `json:"enrollment_claim_token,omitzero"`
}

// InvitationRequest is the body of POST /api/v1/auth/invitation.
type InvitationRequest struct {
	Token string `json:"enrollment_claim_token"`
}

// InvitationResponse answers an [InvitationRequest] whose token can still be used.
type InvitationResponse struct {
	Operator bool `json:"operator"`
}

// KDF is the cost of Argon2id for an account's passphrase.
type KDF struct {
	MemoryKiB uint32 `json:"m_cost"`
	Passes    uint32 `json:"t_cost"`
	Lanes     uint8  `json:"p_cost"`
}

// Passphrase is what the server keeps of a passphrase and Secret Key. It is the
// body of POST /v1/account/rotate-passphrase.
type Passphrase struct {
	Verifier []byte `json:"srp_verifier"`
	SRPSalt  []byte `json:"srp_salt"`
	KDFSalt  []byte `json:"kdf_salt"`
	// KDF is zero for 64 MiB, 3 passes and 1 lane.
	KDF               KDF    `json:"kdf,omitzero"`
	WrappedPrivateKey []byte `json:"enc_account_privkey"`
}

// AddPassphraseRequest is the body of POST /v1/account/passphrase.
type AddPassphraseRequest struct {
	Passphrase
	PublicKey []byte `json:"account_pubkey"`
}

// InitRequest is the body of POST /v1/accounts/init.
type InitRequest struct {
	AddPassphraseRequest
	// NewVault is optional, and makes the first vault.
	NewVault
	Token string `json:"enrollment_claim_token,omitzero"`
	// Name is empty for a generated one.
	Name string `json:"display_name,omitzero"`
}

// AccountStatus answers the three requests above.
type AccountStatus struct {
	AccountID string `json:"account_id"`
	VaultID   string `json:"vault_id,omitzero"`
	Status    string `json:"status"`
}

// SRPStartRequest is the body of POST /v1/auth/srp/start.
type SRPStartRequest struct {
	AccountID string `json:"account_id"`
	A         Hex    `json:"A"`
}

// SRPStartResponse answers an [SRPStartRequest], whether or not the account exists.
type SRPStartResponse struct {
	HandshakeID string `json:"handshake_id"`
	SRPSalt     []byte `json:"srp_salt"`
	KDFSalt     []byte `json:"kdf_salt"`
	KDF         KDF    `json:"kdf"`
	B           Hex    `json:"B"`
}

// SRPFinishRequest is the body of POST /v1/auth/srp/finish.
type SRPFinishRequest struct {
	AccountID string `json:"account_id"`
	// HandshakeID is empty for the account's latest handshake.
	HandshakeID string `json:"handshake_id,omitzero"`
	M1          Hex    `json:"M1"`
}

// SRPFinishResponse answers an [SRPFinishRequest].
type SRPFinishResponse struct {
	M2                Hex       `json:"M2"`
	Session           string    `json:"session"`
	ExpiresAt         time.Time `json:"expires_at"`
	Name              string    `json:"display_name"`
	WrappedPrivateKey []byte    `json:"enc_account_privkey"`
	// NotesKey is the notes key under the account's private key, if it is stored so.
	NotesKey *WrappedKey `json:"amk_wrapper,omitzero"`
}

// RenameRequest is the body of PATCH /api/v1/auth/account.
type RenameRequest struct {
	Name string `json:"display_name"`
}

// RenameResponse answers a [RenameRequest].
type RenameResponse struct {
	OK   bool   `json:"ok"`
	Name string `json:"display_name"`
}

// DeleteAccountResponse answers DELETE /api/v1/auth/account.
type DeleteAccountResponse struct {
	OK            bool  `json:"ok"`
	SecretsBurned int64 `json:"secrets_burned"`
	KeysRevoked   int64 `json:"keys_revoked"`
}

package wire

import "time"

// RegisterStartRequest is the body of POST /api/v1/auth/passkeys/register/start.
type RegisterStartRequest struct {
	// Name is empty for a generated one.
	Name  string `json:"display_name"`
	Token string `json:"enrollment_claim_token,omitzero"`
}

// LoginStartRequest is the body of POST /api/v1/auth/passkeys/login/start.
type LoginStartRequest struct {
	// CredentialID is a hint that the reference's older clients send. It is ignored.
	CredentialID string `json:"credential_id,omitzero"`
}

// Challenge answers the start of every passkey ceremony.
type Challenge struct {
	ID        string    `json:"challenge_id"`
	Challenge string    `json:"challenge"`
	ExpiresAt time.Time `json:"expires_at"`
}

// Attestation is the body of register/finish and add/finish.
type Attestation struct {
	ChallengeID       string `json:"challenge_id"`
	CredentialID      Bytes  `json:"credential_id"`
	AuthenticatorData Bytes  `json:"authenticator_data"`
	ClientData        Bytes  `json:"client_data_json"`
	PRF               PRF    `json:"prf,omitzero"`
}

// Assertion is the body of login/finish.
type Assertion struct {
	Attestation
	Signature Bytes `json:"signature"`
}

// PRF says whether a passkey can derive keys.
type PRF struct {
	Supported bool `json:"supported"`
	AtCreate  bool `json:"at_create"`
}

// PasskeySession answers register/finish and login/finish.
type PasskeySession struct {
	Session    string      `json:"session_token"`
	AccountID  string      `json:"user_id"`
	Name       string      `json:"display_name"`
	ExpiresAt  time.Time   `json:"expires_at"`
	PRFSalt    Bytes       `json:"prf_cred_salt,omitzero"`
	PRFWrapper *PRFWrapper `json:"prf_wrapper,omitzero"`
}

// PRFWrapper is the notes key under a passkey.
type PRFWrapper struct {
	PutWrapperRequest
	Salt Bytes `json:"cred_salt"`
}

// Passkey describes one of an account's passkeys.
type Passkey struct {
	ID           int64     `json:"id"`
	Label        string    `json:"label"`
	CreatedAt    time.Time `json:"created_at"`
	PRFSupported bool      `json:"prf_supported"`
}

// PasskeyList answers GET /api/v1/auth/passkeys.
type PasskeyList struct {
	Passkeys []Passkey `json:"passkeys"`
}

// AddPasskeyResponse answers add/finish.
type AddPasskeyResponse struct {
	OK      bool    `json:"ok"`
	Passkey Passkey `json:"passkey"`
	PRFSalt Bytes   `json:"prf_cred_salt,omitzero"`
}

// LabelRequest is the body of PATCH /api/v1/auth/passkeys/{id}.
type LabelRequest struct {
	Label string `json:"label"`
}

package wire

import "time"

// RegisterKeyRequest is the body of POST /api/v1/apikeys/register.
type RegisterKeyRequest struct {
	AuthToken Bytes `json:"auth_token"`
	// Scopes must be empty.
	Scopes string `json:"scopes,omitzero"`
	// Label needs Features.Accounts. It is not encrypted.
	Label string `json:"label,omitzero"`
}

// RegisterKeyResponse answers a [RegisterKeyRequest].
type RegisterKeyResponse struct {
	Prefix    string    `json:"prefix"`
	CreatedAt time.Time `json:"created_at"`
}

// APIKeyList answers GET /api/v1/apikeys.
type APIKeyList struct {
	Keys []APIKey `json:"api_keys"`
}

// APIKey describes a key. It holds nothing secret.
type APIKey struct {
	Prefix    string     `json:"prefix"`
	Label     string     `json:"label"`
	Scopes    string     `json:"scopes"`
	CreatedAt time.Time  `json:"created_at"`
	RevokedAt *time.Time `json:"revoked_at"`
}

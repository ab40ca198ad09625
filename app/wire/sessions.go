package wire

import "time"

// CurrentSession answers GET /api/v1/auth/session. With no session, the rest is null.
type CurrentSession struct {
	Authenticated bool       `json:"authenticated"`
	AccountID     *string    `json:"user_id"`
	Name          *string    `json:"display_name"`
	ExpiresAt     *time.Time `json:"expires_at"`
}

// SessionList answers GET /api/v1/auth/sessions.
type SessionList struct {
	Sessions []Session `json:"sessions"`
}

// Session describes one sign-in.
type Session struct {
	ID        string    `json:"id"`
	Method    string    `json:"method"` // "passkey" or "passphrase"
	Browser   bool      `json:"browser"`
	Current   bool      `json:"current"`
	CreatedAt time.Time `json:"created_at"`
	ExpiresAt time.Time `json:"expires_at"`
}

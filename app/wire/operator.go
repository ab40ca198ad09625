package wire

import "time"

// UserList answers GET /api/v1/operator/users.
type UserList struct {
	Users []User `json:"users"`
}

// User is an account, or someone on the way to one.
type User struct {
	ID string `json:"id"`
	// Status is "requested" (waiting for approval), "pending" (invited or
	// approved, not set up yet), "active" or "suspended".
	Status    string    `json:"status"`
	Name      string    `json:"display_name,omitzero"`
	Contact   string    `json:"contact,omitzero"`
	Operator  bool      `json:"operator"`
	CreatedAt time.Time `json:"created_at"`
}

// InviteRequest is the body of POST /api/v1/operator/invitations.
type InviteRequest struct {
	Contact  string `json:"contact,omitzero"`
	Operator bool   `json:"operator,omitzero"`
}

// InviteResponse answers an [InviteRequest].
type InviteResponse struct {
	ID string `json:"id"`
	// Token goes after "/join#" at the server's address.
	Token     string    `json:"enrollment_claim_token"`
	ExpiresAt time.Time `json:"expires_at"`
}

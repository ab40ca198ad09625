package wire

import "time"

// State is how far a link has come.
type State string

// The states. A link is still there in the first two.
const (
	StateWaiting State = "waiting"
	// StateAnswered is a request whose answer has not been opened.
	StateAnswered State = "answered"
	// StateOpened means that every view is spent.
	StateOpened  State = "opened"
	StateExpired State = "expired"
	StateBurned  State = "burned"
	// StateDestroyed comes of too many wrong passphrases.
	StateDestroyed State = "destroyed"
)

// OwnLink describes a link to its sender. It answers GET /api/v1/secrets/{id} and GET /api/v1/receipts/{id}.
type OwnLink struct {
	ID                  string         `json:"id"`
	ShareURL            string         `json:"share_url"`
	ExpiresAt           time.Time      `json:"expires_at"`
	CreatedAt           time.Time      `json:"created_at"`
	Size                int64          `json:"ciphertext_size"`
	PassphraseProtected bool           `json:"passphrase_protected"`
	Meta                *EncryptedMeta `json:"enc_meta,omitzero"`

	// The rest comes with Features.Receipts.
	Kind         Kind      `json:"kind,omitzero"`
	State        State     `json:"state,omitzero"`
	MaxViews     int       `json:"max_views,omitzero"`
	Views        int       `json:"views"`
	AnsweredAt   time.Time `json:"answered_at,omitzero"`
	OpenedAt     time.Time `json:"opened_at,omitzero"`
	LastOpenedAt time.Time `json:"last_opened_at,omitzero"`
	EndedAt      time.Time `json:"ended_at,omitzero"`
	// RequestKey opens a request's answer, for whoever has the notes key.
	RequestKey *EncryptedMeta `json:"enc_request_key,omitzero"`
}

// LinkChange is the body of PATCH on those two. What is nil stays as it is.
type LinkChange struct {
	// TTLSeconds counts from now.
	TTLSeconds *int64 `json:"ttl_seconds,omitzero"`
	// MaxViews includes the views so far.
	MaxViews *int `json:"max_views,omitzero"`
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

// MailConfirmation is the body of POST /api/v1/mail/code and, with the code, of POST /api/v1/mail/confirm.
type MailConfirmation struct {
	Email string `json:"email"`
	Code  string `json:"code,omitzero"`
}

// MailTicket lets its holder have the server write to an address that they have confirmed.
type MailTicket struct {
	Ticket    string    `json:"notify_ticket"`
	ExpiresAt time.Time `json:"expires_at"`
}

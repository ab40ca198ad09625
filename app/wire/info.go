package wire

import "time"

// Health answers GET /healthz.
type Health struct {
	OK   bool      `json:"ok"`
	Time time.Time `json:"time"`
}

// Info answers GET /api/v1/info.
type Info struct {
	Authenticated bool   `json:"authenticated"`
	AccountID     string `json:"user_id,omitzero"`
	Signup        Signup `json:"signup,omitzero"`
	// RequireAccount means that the public tier is closed.
	RequireAccount bool     `json:"require_account"`
	TTL            TTL      `json:"ttl"`
	Limits         Limits   `json:"limits"`
	ClaimRate      Rate     `json:"claim_rate"`
	Features       Features `json:"features"`
	Site           Site     `json:"site,omitzero"`
	ServerVersion  string   `json:"server_version"`
	// MinCLIVersion is a version of the reference CLI, which reads this field.
	MinCLIVersion string `json:"min_supported_cli_version"`
}

// Site has the rest of the settings that shape the pages, so that a client can tell what those should be.
type Site struct {
	Name    string `json:"name,omitzero"`
	Notice  string `json:"notice,omitzero"`
	HasLogo bool   `json:"has_logo"`
	// URL is the server's own idea of its address. With FixedURL, that is the operator's setting.
	URL             string `json:"url"`
	FixedURL        bool   `json:"fixed_url"`
	Audit           string `json:"audit"`
	Webhooks        bool   `json:"webhooks"`
	RootFingerprint string `json:"root_fingerprint,omitzero"`
}

// TTL bounds the lifetime of a link.
type TTL struct {
	DefaultSeconds int64 `json:"default_seconds"`
	MaxSeconds     int64 `json:"max_seconds"`
}

// Limits holds the limits of each kind of sender.
type Limits struct {
	Public Tier `json:"public"`
	Authed Tier `json:"authed"`
}

// Tier holds one sender's limits. Zero means no limit.
type Tier struct {
	MaxEnvelopeBytes int64 `json:"max_envelope_bytes"`
	MaxSecrets       int64 `json:"max_secrets"`
	MaxTotalBytes    int64 `json:"max_total_bytes"`
	Rate             Rate  `json:"rate"`
	// MaxFileBytes is for one link's files in chunks. Here zero means none.
	MaxFileBytes      int64 `json:"max_file_bytes"`
	MaxFileTotalBytes int64 `json:"max_file_total_bytes"`
}

// Rate describes a token bucket. Zero in either field means no limit.
type Rate struct {
	PerSecond float64 `json:"requests_per_second"`
	Burst     int     `json:"burst"`
}

// Features announces optional parts of the protocol. Servers refuse fields
// that they do not know, so a client uses only what is announced.
type Features struct {
	EncryptedNotes  bool `json:"encrypted_notes"`
	Peek            bool `json:"peek"`
	PassphraseProof bool `json:"passphrase_proof"`
	// Accounts covers invitations, passphrase sign-in, the session list, key
	// labels and the offer step of transfers.
	Accounts bool `json:"accounts"`
	Vaults   bool `json:"vaults"`
	// LinkControls covers view limits, strict tries and allowed networks.
	LinkControls bool `json:"link_controls"`
	// Receipts covers manage tokens, changing a link, and listing those that have ended.
	Receipts bool `json:"receipts"`
	Files    bool `json:"files"`
	Requests bool `json:"requests"`
	// Mail covers allowed mail addresses and mail to senders.
	Mail  bool `json:"mail"`
	Audit bool `json:"audit"`
}

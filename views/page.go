// Package views holds the pages, and all of their wording. Scripts only show,
// hide and fill in what is here.
package views

//go:generate go tool templ generate -log-level=error

import (
	"time"

	"github.com/a-h/templ"

	"secrt/app/wire"
	"secrt/static"
)

// Page is what every template knows about the request.
type Page struct {
	// Root is the site's top as a link from this page, with a final slash.
	Root string
	// BaseURL is the site's full address, with no final slash.
	BaseURL string
	// FixedURL means that the operator has set BaseURL, and passkeys work only there.
	FixedURL              bool
	Notes, Mail, Webhooks bool
	// Name and Notice are the operator's. OwnRoot means that the server is its own certificate authority.
	Name, Notice     string
	HasLogo, OwnRoot bool
	// Audit is the audit trail's mode.
	Audit string
	// Account is zero for a visitor who is not signed in.
	Account Account

	forRecipient, forRequests bool
}

// Account is who is signed in.
type Account struct {
	ID, Name string
	Operator bool
}

func (p Page) signedIn() bool { return p.Account.ID != "" }

// plain leaves accounts out of a page for someone who was only sent a link.
func (p Page) plain() Page {
	p.forRecipient = true
	return p
}

// withRequests gives a page the module that also knows requests.
func (p Page) withRequests() Page {
	p.forRequests = true
	return p
}

func (p Page) audited() bool { return p.Audit != "off" }

// data tells scripts about the page.
func (p Page) data() templ.Attributes {
	data := templ.Attributes{
		"data-root": p.Root, "data-links": p.asset("wasm/links.wasm"), "data-accounts": p.asset("wasm/accounts.wasm"), "data-notes": p.Notes,
		"data-open": p.asset("wasm/open.wasm"), "data-mail": p.Mail, "data-audit": p.audited(),
	}
	if p.forRequests {
		data["data-links"] = p.asset("wasm/requests.wasm")
	}
	if p.signedIn() {
		data["data-account"] = p.Account.ID
	}
	if p.FixedURL {
		data["data-url"] = p.BaseURL
	}
	return data
}

func (p Page) logo() string {
	if p.HasLogo {
		return p.Root + "logo"
	}
	return p.asset("img/icon.svg")
}

func (p Page) asset(name string) string { return p.Root + static.Path(name) }

// SendLimits is what the send page may offer.
type SendLimits struct {
	Expiries      []Expiry
	MaxSeconds    int64
	MaxLifetime   string
	EnvelopeBytes int64
	EnvelopeSize  string
	ContentSize   string
	// FileBytes is zero where files cannot go in chunks. FileAdvice says how to get a higher limit.
	FileBytes            int64
	FileSize, FileAdvice string
}

func (l SendLimits) capacity() string {
	if l.FileBytes > l.EnvelopeBytes {
		return l.FileSize
	}
	return "about " + l.ContentSize
}

// Expiry is a preset lifetime.
type Expiry struct {
	Seconds int64
	Label   string
	Default bool
}

// AccountSettings is what the settings page lists.
type AccountSettings struct {
	HasPassphrase bool
	Passkeys      []Passkey
	Keys          []APIKey
	Sessions      []wire.Session
}

// Passkey is one row of the settings page.
type Passkey struct {
	wire.Passkey
	CredentialID string
}

// APIKey is one row of the settings page.
type APIKey struct {
	Prefix, Label       string
	CreatedAt           time.Time
	Revoked, ReadsNotes bool
}

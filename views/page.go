// Package views holds the pages, and all of their wording. Scripts only show,
// hide and fill in what is here.
package views

//go:generate go tool templ generate -log-level=error

import "secrt/static"

// Page is what every template knows about the request.
type Page struct {
	// Root is the site's top as a link from this page, with a final slash.
	Root string
	// BaseURL is the site's full address, with no final slash.
	BaseURL string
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
}

// Expiry is a preset lifetime.
type Expiry struct {
	Seconds int64
	Label   string
	Default bool
}

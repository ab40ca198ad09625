package notify

import (
	"net/mail"
	"regexp"
	"strings"

	"golang.org/x/net/idna"

	"secrt/app/web"
)

// Address is one plain mail address, in lower case.
type Address string

// No quotes, routes or address literals, and no % or !, by which old relays forward to another host.
var plainAddress = regexp.MustCompile(`^[a-z0-9_][a-z0-9.+_'=&/#-]{0,63}@[a-z0-9][a-z0-9.-]{0,188}$`)

// ParseAddress also takes "Name <address>", as copied from a mail program.
func ParseAddress(text string) (Address, error) {
	if parsed, err := mail.ParseAddress(strings.TrimPrefix(strings.TrimSpace(text), "mailto:")); err == nil {
		local, domain, _ := strings.Cut(parsed.Address, "@")
		domain, err = idna.Lookup.ToASCII(domain)
		if address := strings.ToLower(local) + "@" + domain; err == nil && plainAddress.MatchString(address) {
			return Address(address), nil
		}
	}
	return "", web.BadRequest("%.80q is not a mail address such as name@example.org", text)
}

// mailbox is the same for the spellings that common providers deliver to one place.
func (a Address) mailbox() string {
	local, domain, _ := strings.Cut(string(a), "@")
	local, _, _ = strings.Cut(local, "+")
	return strings.ReplaceAll(local, ".", "") + "@" + domain
}

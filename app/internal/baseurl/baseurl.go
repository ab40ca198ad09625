// Package baseurl checks the address of a server, for both of its ends.
package baseurl

import (
	"errors"
	"net/url"
	"regexp"
	"strings"
)

// Other characters would need escaping, which chat and mail programs mangle.
var plainPath = regexp.MustCompile(`^(/\.*[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*$`)

// Parse reads an address such as "https://host/secrets" and drops any final
// slash. Its errors do not quote the text, which may be a whole link.
func Parse(text string) (*url.URL, error) {
	base, err := url.Parse(strings.TrimRight(strings.TrimSpace(text), "/"))
	switch {
	case err != nil, base.Scheme != "http" && base.Scheme != "https", base.Hostname() == "":
		return nil, errors.New("the address must look like https://host or http://host:8080/path")
	case base.User != nil, strings.ContainsAny(text, "?#"):
		return nil, errors.New("the address must not hold a user name, a query or a fragment")
	case !ValidPath(base.EscapedPath()):
		return nil, errors.New("the address's path may hold only letters, digits and . _ ~ -")
	}
	return base, nil
}

// ValidPath reports whether a server may live under path, which has no final slash.
func ValidPath(path string) bool { return plainPath.MatchString(path) }

// Same ignores only what cannot matter: the case of the host, a default port and a final slash.
func Same(a, b string) bool {
	canonical := func(text string) string {
		base, err := Parse(text)
		if err != nil {
			return ""
		}
		base.Host = strings.TrimSuffix(strings.ToLower(base.Host), map[string]string{"http": ":80", "https": ":443"}[base.Scheme])
		return base.String()
	}
	return canonical(a) != "" && canonical(a) == canonical(b)
}

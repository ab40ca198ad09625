// Package link reads and writes share links, as spec/link.md describes.
package link

import (
	"encoding/base64"
	"errors"
	"strings"

	"secrt/app/crypto/envelope"
)

// Kind says what a link is for.
type Kind int

// The kinds of link.
const (
	// Secret opens a secret.
	Secret Kind = iota
	// Sync carries an account's notes key.
	Sync
	// Request lets someone answer a request, and Inbox lets the asker open that answer.
	Request
	Inbox
	// Receipt shows what became of a link. Its key is the manage token.
	Receipt
)

var markers = [...]string{Secret: "/s/", Sync: "/sync/", Request: "/r/", Inbox: "/inbox/", Receipt: "/receipt/"}

// Errors from [Parse]. None quotes the link.
var (
	ErrNotALink = errors.New("this is not a secrt link; one looks like https://host/s/ID#KEY")
	ErrNoKey    = errors.New("the link is missing its key, the part after #; copy the whole link and try again")
	ErrBadKey   = errors.New("the link's key, the part after #, is cut short or mistyped; copy the whole link and try again")
)

// Link is all that it takes to open a secret, but for its passphrase.
type Link struct {
	// Server is the address before "/s/", such as "https://host/secrets".
	// It is empty for the short form "ID#KEY".
	Server string
	ID     string
	Key    envelope.Key
	Kind   Kind
	// KeyHash is that of a request's public key.
	KeyHash [32]byte
}

// URL returns the link without its key: the part that may be logged.
func (l Link) URL() string {
	if l.Server == "" {
		return l.ID
	}
	return l.Server + markers[l.Kind] + l.ID
}

// Fragment returns the "#" and the key.
func (l Link) Fragment() string { return "#" + base64.RawURLEncoding.EncodeToString(l.keys()) }

func (l Link) keys() []byte {
	if l.Kind == Request {
		return append(l.Key[:], l.KeyHash[:]...)
	}
	return l.Key[:]
}

// String returns the whole link, key included.
func (l Link) String() string { return l.URL() + l.Fragment() }

// Parse finds the link in text as chat and mail programs leave it: between
// punctuation, percent-encoded, wrapped across lines or with tracking parameters.
func Parse(text string) (Link, error) {
	text = unmangle(text)
	failure := ErrNotALink
	// A link may stand twice, as in [label](address), and only one copy be whole.
	for start := 0; start < len(text); {
		address, fragment, found := strings.Cut(text[start:], "#")
		start += len(address) + 1
		l, ok := parseAddress(strings.ReplaceAll(address, " ", ""), found && start == len(address)+1)
		if !ok {
			continue
		}
		var keys []byte
		if keys, failure = parseKey(fragment, len(l.keys())); failure == nil {
			copy(l.KeyHash[:], keys[copy(l.Key[:], keys):])
			return l, nil
		}
	}
	return Link{}, failure
}

// parseAddress reads the server and id from what precedes a "#".
func parseAddress(address string, allowShortForm bool) (Link, bool) {
	marker, kind := lastMarker(address)
	if marker < 0 {
		id := strings.TrimLeftFunc(address, notBase64URL)
		return Link{ID: id}, allowShortForm && id != "" && id == leadingBase64URL(id)
	}
	_, id, _ := strings.Cut(address[marker+1:], "/")
	l := Link{Server: parseServer(address[:marker]), ID: leadingBase64URL(id), Kind: kind}
	return l, l.Server != "" && l.ID != ""
}

// lastMarker finds the "/s/", or another kind's marker, of the innermost address, outside its query.
func lastMarker(address string) (marker int, kind Kind) {
	marker = -1
	for each, text := range markers {
		if at := strings.LastIndex(address, text); at > marker {
			marker, kind = at, Kind(each)
		}
	}
	if marker < 0 {
		return -1, Secret
	}
	start := max(lastScheme(address[:marker]), 0)
	if query := strings.IndexByte(address[start:marker], '?'); query >= 0 {
		return lastMarker(address[:start+query])
	}
	return marker, kind
}

func parseServer(text string) string {
	scheme := "https"
	if start := lastScheme(text); start >= 0 {
		scheme, text, _ = strings.Cut(text[start:], "://")
	} else {
		text = strings.TrimLeftFunc(text, notBase64URL)
	}
	if text == "" || text[0] == '/' || strings.ContainsAny(text, `@\<>"`) || strings.Contains(text, "://") {
		return ""
	}
	return strings.ToLower(scheme) + "://" + strings.TrimRight(text, "/")
}

func lastScheme(text string) int {
	for end := len(text); ; {
		if end = strings.LastIndex(text[:end], "://"); end < 0 {
			return -1
		}
		for _, scheme := range []string{"https", "http"} {
			if start := end - len(scheme); start >= 0 && strings.EqualFold(text[start:end], scheme) {
				return start
			}
		}
	}
}

func parseKey(fragment string, size int) ([]byte, error) {
	encoded, keyChars := "", base64.RawURLEncoding.EncodedLen(size)
	for word := range strings.FieldsSeq(fragment) {
		piece := leadingBase64URL(word)
		// The rest of a wrapped key ends where the key does. A word that runs on is not it.
		if missing := keyChars - len(encoded); encoded != "" && len(strings.TrimRight(piece, "_-")) > missing {
			break
		}
		if encoded += piece; len(encoded) >= keyChars || piece != word {
			break
		}
	}
	if encoded == "" {
		return nil, ErrNoKey
	}
	if len(encoded) < keyChars {
		return nil, ErrBadKey
	}
	key, err := base64.RawURLEncoding.Strict().DecodeString(encoded[:keyChars])
	if err != nil {
		return nil, ErrBadKey
	}
	return key, nil
}

func leadingBase64URL(s string) string {
	if end := strings.IndexFunc(s, notBase64URL); end >= 0 {
		return s[:end]
	}
	return s
}

func notBase64URL(r rune) bool {
	return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') && r != '-' && r != '_'
}

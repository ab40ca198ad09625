// Package notify is all that the server sends out: webhooks to the operator's
// address, and mail through the operator's SMTP server.
package notify

import (
	"encoding/base64"
	"errors"
	"net/url"
	"strings"
)

const secretPrefix = "whsec_"

// Config holds the operator's settings. With neither WebhookURL nor SMTP, nothing is ever sent.
type Config struct {
	WebhookURL    *url.URL
	WebhookSecret []byte
	// WebhookAsText sends a sentence in place of JSON.
	WebhookAsText bool
	SMTP          *SMTP
	// MaxCodesPerHour bounds the mail that strangers can cause. Zero means no limit.
	MaxCodesPerHour int
}

// ParseWebhookURL checks an address. Its errors do not quote it, as it may hold a password.
func ParseWebhookURL(text string) (*url.URL, error) {
	address, err := url.Parse(text)
	if err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Hostname() == "" {
		return nil, errors.New("it must be an address that starts with http:// or https://")
	}
	return address, nil
}

// ParseSecret reads a secret as Standard Webhooks writes them.
func ParseSecret(text string) ([]byte, error) {
	secret, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(text, secretPrefix))
	if err != nil || len(secret) < 24 || len(secret) > 64 {
		return nil, errors.New("it must be " + secretPrefix + " and 24 to 64 bytes in base64")
	}
	return secret, nil
}

// FormatSecret writes what ParseSecret reads.
func FormatSecret(secret []byte) string {
	return secretPrefix + base64.StdEncoding.EncodeToString(secret)
}

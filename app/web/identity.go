package web

import (
	"bytes"
	"errors"
	"net/http"
	"net/mail"
	"net/url"
	"os"
	"strings"
)

const maxLogoBytes = 512 << 10

// Identity is how an operator presents the site.
type Identity struct {
	Name, Notice string
	// Logo is nil for secrt's own.
	Logo *Logo
	// SecurityContact is a URI for security.txt, or empty.
	SecurityContact string
}

// Logo is an image.
type Logo struct {
	MediaType string
	Content   []byte
}

// ReadLogo judges a file by its content.
func ReadLogo(path string) (*Logo, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > maxLogoBytes {
		return nil, errors.New("a logo may have 512 KiB at most")
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	switch mediaType := http.DetectContentType(content); {
	case strings.HasPrefix(mediaType, "image/"):
		return &Logo{mediaType, content}, nil
	case strings.HasPrefix(mediaType, "text/") && bytes.Contains(content, []byte("<svg")) && !bytes.Contains(content, []byte("<html")):
		return &Logo{"image/svg+xml", content}, nil
	}
	return nil, errors.New("a logo must be a PNG, JPEG, GIF or WebP image, or an SVG in UTF-8")
}

// ParseContact takes a mail address, or a mailto:, tel: or https: URI.
func ParseContact(text string) (string, error) {
	if address, err := mail.ParseAddress(text); err == nil && address.Address == text {
		text = "mailto:" + text
	}
	contact, err := url.Parse(text)
	if err != nil || strings.Contains(text, " ") || (contact.Scheme != "https" || contact.Host == "") && (contact.Scheme != "mailto" && contact.Scheme != "tel" || contact.Opaque == "") {
		return "", errors.New("it must be a mail address, or an https://, mailto: or tel: address")
	}
	return text, nil
}

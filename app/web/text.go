package web

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const maxNameLength = 100

// CleanText checks a name or label, which others' pages and terminals will show.
func CleanText(field, text string) (string, error) {
	text = strings.TrimSpace(text)
	if !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsSpace(r) && !unicode.Is(unicode.Cf, r) }) {
		return "", nil // Nothing of it would show.
	}
	misleads := func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }
	if !utf8.ValidString(text) || utf8.RuneCountInString(text) > maxNameLength || strings.ContainsFunc(text, misleads) {
		return "", BadRequest("%s must be one line of at most %d characters", field, maxNameLength)
	}
	return text, nil
}

// CheckSize refuses a field whose length is out of bounds.
func CheckSize(name string, value []byte, least, most int) error {
	switch {
	case len(value) >= least && len(value) <= most:
		return nil
	case least == most:
		return BadRequest("%s must be %d bytes", name, least)
	}
	return BadRequest("%s must be %d to %d bytes", name, least, most)
}

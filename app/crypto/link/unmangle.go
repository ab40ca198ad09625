package link

import (
	"strconv"
	"strings"
	"unicode"
)

// Link-checking services nest: each one encodes the address once more.
const maxEncodings = 3

// unmangle undoes what happens to a link in transit. A link holds no space and
// no "%", so this cannot harm a clean one.
func unmangle(text string) string {
	for range maxEncodings {
		text = percentDecode(text)
	}
	var joined strings.Builder
	for line := range strings.Lines(text) {
		// ">" quotes a mail, and a final "=" is its soft line break.
		line = strings.TrimSuffix(strings.TrimSpace(strings.TrimLeft(line, "> \t")), "=")
		joined.WriteString(strings.Map(plainSpaces, line) + " ")
	}
	// Markdown writers escape these two.
	return strings.ReplaceAll(strings.ReplaceAll(joined.String(), `\_`, "_"), `\-`, "-")
}

// plainSpaces keeps a mark where the text was broken, and drops what cannot be seen.
func plainSpaces(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return ' '
	case unicode.IsControl(r), unicode.Is(unicode.Cf, r):
		return -1
	}
	return r
}

// percentDecode leaves a stray "%" alone, where net/url would give up.
func percentDecode(text string) string {
	decoded := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '%' && i+2 < len(text) {
			if value, err := strconv.ParseUint(text[i+1:i+3], 16, 8); err == nil {
				c = byte(value)
				i += 2
			}
		}
		decoded = append(decoded, c)
	}
	return string(decoded)
}

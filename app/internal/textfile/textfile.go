// Package textfile decodes text files as editors and shells really save them.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode returns data as UTF-8 with no byte-order mark. It reads UTF-8, and
// UTF-16 that has a mark. It refuses anything else: a guessed code page would
// silently change a passphrase.
func Decode(data []byte) (string, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	if err != nil {
		return "", errors.New("not UTF-8 text; save it as UTF-8")
	}
	line := func(at int) int { return 1 + bytes.Count(text[:at], []byte("\n")) }
	if zero := bytes.IndexByte(text, 0); zero >= 0 {
		return "", fmt.Errorf("line %d has a zero byte, so this is not text, or is UTF-16 with no byte-order mark; save it as UTF-8", line(zero))
	}
	// Finds bytes that are not UTF-8, and the decoder's stand-ins for them. In valid UTF-8 the character is meant.
	if bad := bytes.IndexRune(text, utf8.RuneError); bad >= 0 && !utf8.Valid(data) {
		return "", fmt.Errorf("line %d is not UTF-8 text; save the file as UTF-8", line(bad))
	}
	return string(bytes.TrimLeft(text, "\ufeff")), nil
}

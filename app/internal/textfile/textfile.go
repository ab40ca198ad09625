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
	if err != nil || bytes.IndexByte(text, 0) >= 0 {
		return "", errors.New("not UTF-8 text (UTF-16 needs a byte-order mark); save it as UTF-8")
	}
	// Finds bytes that are not UTF-8, and the decoder's stand-ins for them.
	if bad := bytes.IndexRune(text, utf8.RuneError); bad >= 0 {
		return "", fmt.Errorf("line %d is not UTF-8 text; save the file as UTF-8", 1+bytes.Count(text[:bad], []byte("\n")))
	}
	return string(bytes.TrimLeft(text, "\ufeff")), nil
}

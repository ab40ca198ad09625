package textfile_test

import (
	"strings"
	"testing"

	"secrt/app/internal/textfile"
)

func TestEncodingsReadTheSame(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8": "é\r\n", "UTF-8 with a mark": "\xef\xbb\xbfé\r\n",
		"UTF-16LE": "\xff\xfe\xe9\x00\r\x00\n\x00", "UTF-16BE": "\xfe\xff\x00\xe9\x00\r\x00\n",
	} {
		if got, err := textfile.Decode([]byte(data)); got != "é\r\n" {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestNeverGuesses(t *testing.T) {
	for data, want := range map[string]string{
		"a\ncaf\xe9": "line 2", "\xef\xbb\xbfcaf\xe9": "line 1", "a\x00b\x00": "byte-order mark", "\xff\xfea\x00b": "line 1",
	} {
		if got, err := textfile.Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %q, %v", data, got, err)
		}
	}
}

// Package itemfile reads and writes files of secrets: .env, JSON, and the CSV of password managers.
package itemfile

import (
	"errors"
	"fmt"
	"strings"

	"secrt/app/crypto/vault"
	"secrt/app/internal/textfile"
)

// Record is an item and where it was found.
type Record struct {
	vault.Item
	Line int
	// Warning says where the format's rules may not be what its writer meant.
	Warning string
}

// lineError never quotes a value.
func lineError(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %s", line, fmt.Sprintf(format, args...))
}

// Read tells the format by the content.
func Read(data []byte) ([]Record, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	text = withPlainLineEnds(text)
	read := readEnv
	if start := strings.TrimSpace(text); strings.HasPrefix(start, "{") || strings.HasPrefix(start, "[") {
		read = readJSON
	} else if separator := findSeparator(text); separator != 0 {
		read = func(text string) ([]Record, error) { return readCSV(text, separator) }
	}
	records, err := read(text)
	if err != nil {
		return nil, err
	}
	if len(records) == 0 {
		return nil, errors.New("it holds no items")
	}
	lines := map[string]int{}
	for i := range records {
		r := &records[i]
		if r.Name, err = vault.CleanName(r.Name); err != nil {
			return nil, lineError(r.Line, "%v", err)
		}
		if first, repeated := lines[r.Name]; repeated {
			return nil, lineError(r.Line, "%q is on line %d too; keep one", r.Name, first)
		}
		lines[r.Name] = r.Line
	}
	return records, nil
}

// withPlainLineEnds goes by the first line. If that ends in LF, a CR further on is kept as part of a quoted value.
func withPlainLineEnds(text string) string {
	switch at := strings.IndexAny(text, "\r\n"); {
	case at < 0 || text[at] == '\n':
		return text
	case strings.HasPrefix(text[at:], "\r\n"):
		return strings.ReplaceAll(text, "\r\n", "\n")
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
}

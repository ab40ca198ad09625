package itemfile

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"secrt/app/crypto/vault"
)

// columns maps the headings of Bitwarden, KeePassXC and Chrome to fields. "" is
// bookkeeping, which is dropped. Any other column is added to the notes.
var columns = map[string]string{
	"name": "name", "title": "name",
	"password": "value", "login_password": "value",
	"username": "username", "login_username": "username",
	"url": "url", "login_uri": "url",
	"note": "notes", "notes": "notes",
	"folder": "category", "group": "category", "collections": "category",
	"favorite": "", "type": "", "reprompt": "", "icon": "", "last modified": "", "created": "", "archiveddate": "",
}

// separatorHint is what Excel may put first. Its line stays, for the count.
var separatorHint = regexp.MustCompile(`(?i)^"?sep=."?(\n)`)

var carriageReturns = [2]*strings.Replacer{strings.NewReplacer("\r\n", "\n", "\r", "\n"), strings.NewReplacer("\r", "\x00")}

func newReader(text string, separator rune) *csv.Reader {
	// The reader would drop a quoted CR, so that passes as a zero, which no text file holds. Any other ends a row.
	pieces := strings.Split(separatorHint.ReplaceAllString(text, "$1"), `"`)
	for i, piece := range pieces {
		pieces[i] = carriageReturns[i%2].Replace(piece)
	}
	reader := csv.NewReader(strings.NewReader(strings.Join(pieces, `"`)))
	reader.Comma, reader.FieldsPerRecord = separator, -1
	return reader
}

func isBlank(row []string) bool { return strings.TrimSpace(strings.Join(row, "")) == "" }

func nextRow(reader *csv.Reader) ([]string, error) {
	for {
		if row, err := reader.Read(); err != nil || !isBlank(row) {
			return row, err
		}
	}
}

func heading(text string) string { return strings.ToLower(strings.TrimSpace(text)) }

// findSeparator returns the one under which the first row has a password column, or 0.
func findSeparator(text string) rune {
	for _, separator := range ",;\t" {
		header, _ := nextRow(newReader(text, separator))
		if len(header) > 1 && !strings.ContainsAny(header[0], "=#") && slices.ContainsFunc(header, func(h string) bool { return columns[heading(h)] == "value" }) {
			return separator
		}
	}
	return 0
}

func readCSV(text string, separator rune) (records []Record, err error) {
	reader := newReader(text, separator)
	header, _ := nextRow(reader) // findSeparator has read it.
	for heading(header[len(header)-1]) == "" {
		header = header[:len(header)-1]
	}
	if line, _ := reader.FieldPos(0); slices.ContainsFunc(header[1:], func(h string) bool { return h != strings.TrimSpace(h) }) {
		return nil, lineError(line, "there are spaces around the headings, so those around a password would be unclear; remove them from every row")
	}
	least := len(header)
	if heading(header[least-1]) == "note" {
		least-- // Chrome has left an empty one out.
	}
	taken := map[string]bool{}
	for {
		row, err := nextRow(reader)
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if failure, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, lineError(failure.StartLine, "%v", failure.Err)
		}
		line, _ := reader.FieldPos(0)
		if len(row) < least || len(row) > len(header) && !isBlank(row[len(header):]) {
			return nil, lineError(line, "%d fields, where the first row has %d", len(row), len(header))
		}
		if slices.Equal(row, header) {
			return nil, lineError(line, "the headings are repeated")
		}
		record := Record{Item: readRow(header, row), Line: line}
		if record.Name, err = vault.CleanName(record.Name); err != nil {
			return nil, lineError(line, "%v", err)
		}
		if name := freeName(record.Item, taken); name != record.Name {
			record.Name, record.Warning = name, fmt.Sprintf("its title is taken, so it becomes %q", name)
		}
		taken[record.Name], records = true, append(records, record)
	}
}

func readRow(header, row []string) vault.Item {
	fields, extra := map[string]string{}, ""
	for i, cell := range row[:min(len(row), len(header))] {
		cell = strings.ReplaceAll(cell, "\x00", "\r")
		switch field, known := columns[heading(header[i])]; {
		case known && (field == "" || fields[field] == ""):
			fields[field] = cell
		case cell != "":
			extra += "\n" + strings.TrimSpace(header[i]) + ": " + cell
		}
	}
	if fields["notes"] == "" {
		extra = strings.TrimPrefix(extra, "\n")
	}
	return vault.Item{
		Name: cmp.Or(strings.TrimSpace(fields["name"]), fields["url"], fields["username"]), Value: []byte(fields["value"]),
		Category: fields["category"], Username: fields["username"], URL: fields["url"], Notes: fields["notes"] + extra,
	}
}

// freeName tells rows of one title apart, as a site with two logins needs.
func freeName(item vault.Item, taken map[string]bool) string {
	name := item.Name
	if withUser, err := vault.CleanName(name + " (" + item.Username + ")"); taken[name] && item.Username != "" && err == nil {
		name = withUser
	}
	for n := 2; taken[name]; n++ {
		name = fmt.Sprintf("%s (%d)", item.Name, n)
	}
	return name
}

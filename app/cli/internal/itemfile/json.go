package itemfile

import (
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"secrt/app/crypto/vault"
)

// Fields is an item that is more than a text, as JSON has it.
type Fields struct {
	Value    *string `json:"value,omitzero"`
	Binary   []byte  `json:"value_base64,omitzero"`
	Category string  `json:"category,omitzero"`
	Username string  `json:"username,omitzero"`
	URL      string  `json:"url,omitzero"`
	Notes    string  `json:"notes,omitzero"`
}

// FieldsOf returns all of an item but its name.
func FieldsOf(item vault.Item) Fields {
	fields := Fields{Category: item.Category, Username: item.Username, URL: item.URL, Notes: item.Notes, Binary: item.Value}
	if utf8.Valid(item.Value) {
		fields.Value, fields.Binary = new(string(item.Value)), nil
	}
	return fields
}

func readJSON(text string) (records []Record, err error) {
	decoder := jsontext.NewDecoder(strings.NewReader(text), jsontext.AllowDuplicateNames(true))
	line, counted := 1, 0
	lineAt := func(offset int64) int {
		end := min(max(int(offset), counted), len(text))
		line, counted = line+strings.Count(text[counted:end], "\n"), end
		return line
	}
	invalid := func(err error) error {
		if failure, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
			return lineError(lineAt(failure.ByteOffset), "invalid JSON")
		}
		return lineError(lineAt(decoder.InputOffset()), "expected one JSON object of names and values")
	}
	if token, err := decoder.ReadToken(); err != nil || token.Kind() != '{' {
		return nil, invalid(err)
	}
	for {
		name, err := decoder.ReadToken()
		if err != nil {
			return nil, invalid(err)
		}
		if name.Kind() == '}' {
			break
		}
		record := Record{Item: vault.Item{Name: name.String()}, Line: lineAt(decoder.InputOffset())}
		value, err := decoder.ReadValue()
		if err != nil {
			return nil, invalid(err)
		}
		if !readValue(value, &record.Item) {
			return nil, lineError(record.Line, `a value must be a text, a number, true, false, or an object with "value"`)
		}
		records = append(records, record)
	}
	if _, err := decoder.ReadToken(); !errors.Is(err, io.EOF) {
		return nil, invalid(err)
	}
	return records, nil
}

func readValue(value jsontext.Value, item *vault.Item) bool {
	var fields Fields
	switch value.Kind() {
	case '0', 't', 'f':
		fields.Value = new(string(value)) // As written, so that 1.10 stays 1.10.
	case '"':
		_ = json.Unmarshal(value, &fields.Value) // The decoder has checked it.
	case '{':
		if json.Unmarshal(value, &fields, json.RejectUnknownMembers(true)) != nil {
			return false
		}
	}
	item.Value, item.Category, item.Username, item.URL, item.Notes = fields.Binary, fields.Category, fields.Username, fields.URL, fields.Notes
	if fields.Value != nil {
		item.Value = []byte(*fields.Value)
	}
	return (fields.Value == nil) != (fields.Binary == nil)
}

// WriteJSON writes an object that is flat wherever an item is only a text.
func WriteJSON(items []vault.Item) (string, error) {
	object := map[string]any{}
	for _, item := range items {
		fields := FieldsOf(item)
		if object[item.Name] = fields; fields.Value != nil && item.Size() == len(item.Value) {
			object[item.Name] = fields.Value
		}
	}
	data, err := json.Marshal(object, json.Deterministic(true), jsontext.WithIndent("  "))
	return string(data) + "\n", err
}

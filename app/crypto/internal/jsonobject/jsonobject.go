// Package jsonobject reads and writes the small JSON objects of the formats.
package jsonobject

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// Object reads the members of a JSON object and remembers the first problem.
// It stands on jsontext because a decoder that uses reflection would add over
// 100 KB to the WASM download.
type Object struct {
	members map[string]jsontext.Value
	problem *error // shared with nested objects
}

// Read parses an object.
func Read(data []byte) Object {
	o := Object{problem: new(error)}
	return o.parse(data, "the JSON")
}

func (o Object) parse(data []byte, name string) Object {
	members, ok := splitMembers(data)
	o.Check(ok, name, "a valid object")
	return Object{members: members, problem: o.problem}
}

func splitMembers(data []byte) (map[string]jsontext.Value, bool) {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(data))
	if open, err := decoder.ReadToken(); err != nil || open.Kind() != '{' {
		return nil, false
	}
	members := map[string]jsontext.Value{}
	for {
		token, err := decoder.ReadToken()
		if err != nil {
			return nil, false
		}
		if token.Kind() == '}' {
			_, err := decoder.ReadToken()
			return members, errors.Is(err, io.EOF)
		}
		name := token.String()
		value, err := decoder.ReadValue()
		if err != nil {
			return nil, false
		}
		members[name] = value.Clone()
	}
}

// Check notes a problem unless ok.
func (o Object) Check(ok bool, name, want string) {
	if !ok && *o.problem == nil {
		*o.problem = errors.New(name + " must be " + want)
	}
}

// Err returns the first problem as an error of the given kind, or nil.
func (o Object) Err(kind error) error {
	if *o.problem == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", kind, *o.problem)
}

// Has reports whether a member is there, and not null.
func (o Object) Has(name string) bool {
	value, ok := o.members[name]
	return ok && value.Kind() != 'n'
}

// Object returns a nested object.
func (o Object) Object(name string) Object { return o.parse(o.members[name], name) }

// Raw returns a member as it is written.
func (o Object) Raw(name string) []byte { return o.members[name] }

// Text returns a string.
func (o Object) Text(name string) string {
	text, err := jsontext.AppendUnquote(nil, o.members[name])
	o.Check(err == nil, name, "a string")
	return string(text)
}

// OptionalText returns a string, or "" if there is none.
func (o Object) OptionalText(name string) string {
	if !o.Has(name) {
		return ""
	}
	return o.Text(name)
}

// Constant checks a string.
func (o Object) Constant(name, want string) { o.Check(o.Text(name) == want, name, want) }

// Number returns a whole number within bounds.
func (o Object) Number(name string, least, most int) int {
	n, err := strconv.Atoi(string(o.members[name]))
	want := strconv.Itoa(least)
	if least != most {
		want = "from " + want + " to " + strconv.Itoa(most)
	}
	o.Check(err == nil && n >= least && n <= most, name, want)
	return n
}

// Bytes returns what a string holds in base64url, within bounds.
func (o Object) Bytes(name string, least, most int) []byte {
	text := o.Text(name)
	data, err := base64.RawURLEncoding.Strict().DecodeString(text)
	// The decoder skips line breaks, which the format does not allow.
	o.Check(err == nil && base64.RawURLEncoding.EncodedLen(len(data)) == len(text), name, "base64url")
	o.Check(len(data) >= least && len(data) <= most, name, "of the specified length")
	return data
}

// Quote returns s as a JSON string, with U+FFFD for bytes that are not UTF-8.
func Quote(s string) string {
	quoted, _ := jsontext.AppendQuote(nil, s)
	return string(quoted)
}

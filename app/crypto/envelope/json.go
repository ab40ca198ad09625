package envelope

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
)

// object reads the members of a JSON object and remembers the first problem.
// It stands on jsontext because a decoder that uses reflection would add over
// 100 KB to the WASM download.
type object struct {
	members map[string]jsontext.Value
	problem *error // shared with nested objects
}

func readObject(data []byte) object {
	o := object{problem: new(error)}
	return o.parse(data, "the JSON")
}

func (o object) parse(data []byte, name string) object {
	members, ok := splitMembers(data)
	o.check(ok, name, "a valid object")
	return object{members: members, problem: o.problem}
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

func (o object) check(ok bool, name, want string) {
	if !ok && *o.problem == nil {
		*o.problem = errors.New(name + " must be " + want)
	}
}

// err returns the first problem as an error of the given kind, or nil.
func (o object) err(kind error) error {
	if *o.problem == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", kind, *o.problem)
}

func (o object) has(name string) bool {
	value, ok := o.members[name]
	return ok && value.Kind() != 'n'
}

func (o object) object(name string) object { return o.parse(o.members[name], name) }

func (o object) text(name string) string {
	text, err := jsontext.AppendUnquote(nil, o.members[name])
	o.check(err == nil, name, "a string")
	return string(text)
}

func (o object) optionalText(name string) string {
	if !o.has(name) {
		return ""
	}
	return o.text(name)
}

func (o object) constant(name, want string) { o.check(o.text(name) == want, name, want) }

func (o object) number(name string, least, most int) int {
	n, err := strconv.Atoi(string(o.members[name]))
	want := strconv.Itoa(least)
	if least != most {
		want = "from " + want + " to " + strconv.Itoa(most)
	}
	o.check(err == nil && n >= least && n <= most, name, want)
	return n
}

func (o object) bytes(name string, least, most int) []byte {
	text := o.text(name)
	data, err := base64url.DecodeString(text)
	// The decoder skips line breaks, which the format does not allow.
	o.check(err == nil && base64url.EncodedLen(len(data)) == len(text), name, "base64url")
	o.check(len(data) >= least && len(data) <= most, name, "of the specified length")
	return data
}

// quote returns s as a JSON string, with U+FFFD for bytes that are not UTF-8.
func quote(s string) string {
	quoted, _ := jsontext.AppendQuote(nil, s)
	return string(quoted)
}

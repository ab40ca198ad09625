package web

import (
	"bytes"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"secrt/app/internal/size"
	"secrt/app/wire"
)

const (
	// smallBody is the limit for requests that carry no ciphertext.
	smallBody = 8 << 10

	maxNesting = 16
)

// Body says what a request's body may be.
type Body struct {
	MaxBytes int64
	// TooLarge, if set, replaces the general refusal of a body over MaxBytes.
	TooLarge error
	// WrongType replaces, by member name, the general refusal of a mistyped value.
	WrongType map[string]error
}

// ReadJSON reads a small request.
func ReadJSON[T any](w http.ResponseWriter, r *http.Request) (request T, err error) {
	err = Body{MaxBytes: smallBody}.Read(w, r, &request)
	return request, err
}

// ReadLimited spends one of the caller's tokens before it reads a small request.
func ReadLimited[T any](w http.ResponseWriter, r *http.Request, limiter *Limiter, caller string, now time.Time) (request T, err error) {
	if err := limiter.Take(caller, now); err != nil {
		return request, err
	}
	return ReadJSON[T](w, r)
}

// Read decodes the request's JSON object into value. It refuses unknown,
// repeated and miscased members, trailing data and deep nesting.
func (b Body) Read(w http.ResponseWriter, r *http.Request, value any) error {
	// Other sites cannot send this type without a preflight, which we never grant.
	if !isJSON(r.Header.Get("Content-Type")) {
		return BadRequest("content-type must be application/json")
	}
	data, err := b.bytes(w, r)
	if err != nil {
		return err
	}
	if err := checkShape(data); err != nil {
		return err
	}
	err = json.Unmarshal(data, value, json.RejectUnknownMembers(true))
	failure, ok := errors.AsType[*json.SemanticError](err)
	if !ok {
		return syntaxError(err)
	}
	name := failure.JSONPointer.LastToken()
	switch {
	case errors.Is(err, json.ErrUnknownName):
		return BadRequest("unknown field %.40q", name)
	case b.WrongType[name] != nil:
		return b.WrongType[name]
	}
	return BadRequest("field %.40q has the wrong type or encoding", name)
}

func isJSON(contentType string) bool {
	mediaType, _, _ := strings.Cut(contentType, ";")
	return strings.EqualFold(strings.TrimSpace(mediaType), "application/json")
}

func (b Body) bytes(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	if r.ContentLength <= b.MaxBytes {
		data, err := readWithinBudget(w, r, b.MaxBytes)
		if err == nil || errors.Is(err, errBusy) {
			return data, err
		}
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); !tooLarge {
			return nil, BadRequest("the request body did not arrive whole")
		}
	}
	if b.TooLarge != nil {
		return nil, b.TooLarge
	}
	return nil, Errorf(http.StatusBadRequest, wire.CodeTooLarge, "the request body is larger than %s", size.Format(b.MaxBytes))
}

func checkShape(data []byte) error {
	if jsontext.Value(data).Kind() != '{' {
		return BadRequest("the request body must be a JSON object")
	}
	if bytes.Count(data, []byte("{"))+bytes.Count(data, []byte("[")) <= maxNesting {
		return nil
	}
	for decoder := jsontext.NewDecoder(bytes.NewBuffer(data)); ; {
		if _, err := decoder.ReadToken(); err != nil || decoder.StackDepth() == 0 {
			return syntaxError(err)
		}
		if decoder.StackDepth() > maxNesting {
			return BadRequest("the JSON is nested more than %d deep", maxNesting)
		}
	}
}

func syntaxError(err error) error {
	if errors.Is(err, jsontext.ErrDuplicateName) {
		return BadRequest("the JSON repeats a field")
	}
	if failure, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return BadRequest("invalid JSON at byte %d", failure.ByteOffset)
	}
	return err
}

// WriteJSON answers with value.
func WriteJSON(w http.ResponseWriter, status int, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	WriteRawJSON(w, status, data)
	return nil
}

// Reply answers 200 with value, unless err is what happened.
func Reply(w http.ResponseWriter, value any, err error) error {
	if err != nil {
		return err
	}
	return WriteJSON(w, http.StatusOK, value)
}

// OK answers {"ok": true}, unless err is what happened.
func OK(w http.ResponseWriter, err error) error { return Reply(w, wire.OK{OK: true}, err) }

// WriteRawJSON answers with JSON that is encoded already.
func WriteRawJSON(w http.ResponseWriter, status int, data []byte) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Content-Length", strconv.Itoa(len(data)))
	w.WriteHeader(status)
	_, _ = w.Write(data) // There is no one left to tell.
}

package client

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"secrt/app/crypto/envelope"
	"secrt/app/wire"
)

var (
	// ErrGone means that a link opens nothing. The server does not say why.
	ErrGone = errors.New("this secret was already opened or has expired; ask the sender for a new link")
	// ErrDestroyed means that the passphrase just tried was the last wrong one allowed.
	ErrDestroyed = errors.New("too many wrong passphrases, so the secret is destroyed; ask the sender for a new link")
	// ErrUnauthorized means that the API key or session is unknown, revoked, expired or suspended.
	ErrUnauthorized = errors.New("the server does not accept this credential; it may be revoked, expired or suspended")
	// ErrCodeRequired means that a link opens only with [Incoming.UseCode].
	ErrCodeRequired = errors.New("this link needs a code, which is mailed to its recipient")
	// ErrWrongCode means that a mailed code is mistyped, used or expired.
	ErrWrongCode = errors.New("wrong code")
	// ErrNotAnswered means that a request still waits for its answer.
	ErrNotAnswered = errors.New("the request has not been answered yet")
	// ErrNoSuchLink means that the caller has no waiting link of that id.
	ErrNoSuchLink = errors.New("you have no such link; it may have been opened, have expired, or belong to another key")
)

// Error is a refusal by the server, or by a proxy in front of it. With
// [errors.Is] it matches [ErrUnauthorized], [ErrStale], [ErrRotated], [ErrWrongCode],
// [envelope.ErrWrongPassphrase] and [envelope.ErrTooLarge].
type Error struct {
	Status int
	// Code is empty unless the server named the cause.
	Code wire.Code
	// Message may be the server's own words: escape it before display.
	Message    string
	RetryAfter time.Duration

	fromProxy bool
	triesLeft int
}

// TriesLeft says how many more wrong codes or passphrases are allowed, after one.
func (e *Error) TriesLeft() int { return e.triesLeft }

func (e *Error) Error() string { return e.Message }

// Is supports [errors.Is].
func (e *Error) Is(target error) bool {
	return errors.Is(target, envelope.ErrWrongPassphrase) && e.Code == wire.CodeWrongPassphrase ||
		errors.Is(target, envelope.ErrTooLarge) && e.Code == wire.CodeTooLarge ||
		errors.Is(target, ErrWrongCode) && e.Code == wire.CodeWrongCode ||
		errors.Is(target, ErrStale) && e.Code == wire.CodeStaleVersion ||
		errors.Is(target, ErrRotated) && e.Code == wire.CodeRotated ||
		errors.Is(target, ErrUnauthorized) && e.unauthorized()
}

func (e *Error) unauthorized() bool {
	return e.Status == http.StatusUnauthorized && !e.fromProxy && e.Code != wire.CodeAccountRequired
}

func newError(response *http.Response, data []byte) *Error {
	failure := &Error{Status: response.StatusCode}
	if seconds, err := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 31); err == nil {
		failure.RetryAfter = time.Duration(seconds) * time.Second
	}
	var body wire.Error
	if json.Unmarshal(data, &body) != nil || body.Message == "" {
		failure.Message, failure.fromProxy = explainStatus(response), true
		return failure
	}
	failure.Code, failure.Message = body.Code, fmt.Sprintf("%.500s", body.Message)
	if failure.unauthorized() {
		failure.Message = ErrUnauthorized.Error()
	}
	if body.TriesLeft != nil {
		failure.triesLeft = *body.TriesLeft
	}
	return failure
}

// explainStatus speaks for a proxy, whose own page is HTML or nothing.
func explainStatus(response *http.Response) string {
	status := fmt.Sprintf("%d %s", response.StatusCode, http.StatusText(response.StatusCode))
	if target, err := response.Location(); err == nil {
		return fmt.Sprintf("the server redirects to %s://%s (%s); use the address that it really has", target.Scheme, target.Host, status)
	}
	switch response.StatusCode {
	case http.StatusRequestEntityTooLarge:
		return "a proxy in front of the server refused the upload as too large (" + status + "); its operator can raise the proxy's limit"
	case http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return "the server is not answering its proxy (" + status + "); try again later"
	}
	return "a proxy or another site answered instead of the server (" + status + "); check the address"
}

// unsupportedError matches [errors.ErrUnsupported].
type unsupportedError struct{ what string }

func unsupported(what string) error { return unsupportedError{what} }

func (e unsupportedError) Error() string {
	return "this server does not offer " + e.what + "; do without, or ask its operator"
}
func (unsupportedError) Unwrap() error { return errors.ErrUnsupported }

// ifNotFound reads a 404 as meaning only if the server itself sent it.
func ifNotFound(meaning, err error) error {
	if failure, ok := errors.AsType[*Error](err); ok && failure.Status == http.StatusNotFound && !failure.fromProxy {
		return meaning
	}
	return err
}

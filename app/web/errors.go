// Package web holds what handlers share: JSON in and out, error mapping, the
// client's address and rate limits.
package web

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"strconv"
	"time"

	"secrt/app/wire"
	"secrt/store"
)

// statusClientGone is nginx's code for a client that hung up. Only the log sees it.
const statusClientGone = 499

// Handler answers a request, or returns an error for [WriteError] to answer with.
type Handler func(http.ResponseWriter, *http.Request) error

// Error is a failure that the client may be told about.
type Error struct {
	Status     int
	Body       wire.Error
	RetryAfter time.Duration
}

func (e *Error) Error() string { return e.Body.Message }

// Errorf returns an [Error] with a formatted message.
func Errorf(status int, code wire.Code, format string, args ...any) *Error {
	return &Error{Status: status, Body: wire.Error{Code: code, Message: fmt.Sprintf(format, args...)}}
}

// BadRequest returns a 400 with a formatted message.
func BadRequest(format string, args ...any) *Error {
	return Errorf(http.StatusBadRequest, wire.CodeBadRequest, format, args...)
}

// Retry returns the error with a Retry-After.
func (e Error) Retry(after time.Duration) *Error {
	e.RetryAfter = after
	return &e
}

// ErrNotFound is the one answer for everything that is missing or not the caller's.
var ErrNotFound = Errorf(http.StatusNotFound, wire.CodeNotFound, "not found")

// WriteError answers with err and returns the status that it chose. The cause
// of an unexpected error stays private.
func WriteError(w http.ResponseWriter, err error) int {
	failure := publicError(err)
	if failure.RetryAfter > 0 {
		w.Header().Set("Retry-After", strconv.Itoa(int(math.Ceil(failure.RetryAfter.Seconds()))))
	}
	_ = WriteJSON(w, failure.Status, failure.Body) // These bodies always encode.
	return failure.Status
}

func publicError(err error) *Error {
	if failure, ok := errors.AsType[*Error](err); ok {
		return failure
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		return ErrNotFound
	case errors.Is(err, store.ErrBusy), errors.Is(err, store.ErrClosed):
		return Errorf(http.StatusServiceUnavailable, wire.CodeBusy, "the server is busy; try again in a moment").Retry(time.Second)
	case errors.Is(err, store.ErrDiskFull):
		return Errorf(http.StatusInsufficientStorage, wire.CodeStorageFull, "the server's disk is full; tell its operator")
	case errors.Is(err, context.Canceled):
		return Errorf(statusClientGone, wire.CodeBadRequest, "the request was cancelled")
	}
	return Errorf(http.StatusInternalServerError, wire.CodeInternal, "internal error; the server's log has the cause")
}

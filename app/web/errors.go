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

// WithTries returns the error with how many tries are left.
func (e Error) WithTries(left int) *Error {
	e.Body.TriesLeft = &left
	return &e
}

// ErrNotFound is the one answer for everything that is missing or not the caller's.
var ErrNotFound = Errorf(http.StatusNotFound, wire.CodeNotFound, "not found")

// ErrUnauthorized is the one answer for every credential that is missing or does not hold.
var ErrUnauthorized = Errorf(http.StatusUnauthorized, wire.CodeUnauthorized, "unauthorized")

// refusals are the store's errors that mean the same on every route.
var refusals = map[error]*Error{
	store.ErrNotFound: ErrNotFound,
	store.ErrExists:   Errorf(http.StatusConflict, wire.CodeConflict, "that exists already"),
	store.ErrBusy:     errBusy,
	store.ErrClosed:   errBusy,
	store.ErrDiskFull: Errorf(http.StatusInsufficientStorage, wire.CodeStorageFull, "the server's disk is full; tell its operator"),
	context.Canceled:  Errorf(statusClientGone, wire.CodeBadRequest, "the request was cancelled"),

	store.ErrSuspended:  Errorf(http.StatusForbidden, wire.CodeSuspended, "this account is suspended; ask the server's operator"),
	store.ErrInvitation: Errorf(http.StatusForbidden, wire.CodeInvitationInvalid, "this invitation was used, withdrawn or has expired; ask for a new one"),
	store.ErrTooManyApplications: Errorf(http.StatusTooManyRequests, wire.CodeRateLimited,
		"too many requests for an account are waiting; try again later").Retry(time.Hour),
	store.ErrLastWayIn:       Errorf(http.StatusBadRequest, wire.CodeLastWayIn, "cannot revoke last active passkey; add another, or a passphrase, first"),
	store.ErrTooManyPasskeys: BadRequest("this account has too many passkeys; revoke one first"),
	store.ErrRevoked:         BadRequest("key already revoked"),

	store.ErrRole:       Errorf(http.StatusForbidden, wire.CodeForbidden, "your role in this vault does not allow that"),
	store.ErrRotated:    Errorf(http.StatusConflict, wire.CodeRotated, "the vault's key has been rotated; open the vault again"),
	store.ErrStale:      Errorf(http.StatusPreconditionFailed, wire.CodeStaleVersion, "someone else has changed it since it was read, so nothing was written"),
	store.ErrIncomplete: Errorf(http.StatusConflict, wire.CodeConflict, "the upload is incomplete or was overtaken by another, so nothing was written"),
	store.ErrTooMany:    BadRequest("an account has at most 100 vaults, and a vault 100 members and 100 machine credentials"),
	store.ErrVaultFull:  Errorf(http.StatusRequestEntityTooLarge, wire.CodeVaultFull, "the vault has as many items as this server allows (--vault-max-items)"),
	store.ErrAccountFull: Errorf(http.StatusRequestEntityTooLarge, wire.CodeVaultFull,
		"the owner's vaults are full (--vault-max-account-bytes); history and deleted items count, so purge some"),

	store.ErrWrongNetwork:  Errorf(http.StatusForbidden, wire.CodeWrongNetwork, "this link opens only from the networks that its sender chose; it has not been used"),
	store.ErrCodeRequired:  Errorf(http.StatusForbidden, wire.CodeCodeRequired, "this link needs a code that is mailed to its recipient; open it in a browser. It has not been used"),
	store.ErrProofRequired: Errorf(http.StatusForbidden, wire.CodeProofRequired, "this link needs a client that proves its passphrase; open it in a browser. It has not been used"),
	store.ErrWrongKind:     Errorf(http.StatusConflict, wire.CodeWrongKind, "this link is of a kind that this client or route does not handle; open it in a browser. It has not been used"),
	store.ErrChangedOften:  BadRequest("a link can be changed 50 times; make a new one"),
	store.ErrViewsSpent:    BadRequest("the views in all must be more than the views so far; to end the link, burn it"),

	store.ErrOtherNotesKey: Errorf(http.StatusConflict, wire.CodeOtherNotesKey, "this account already has a different notes key"),
}

var errBusy = Errorf(http.StatusServiceUnavailable, wire.CodeBusy, "the server is busy; try again in a moment").Retry(time.Second)

// WriteError answers with err and returns what it said. The cause of an unexpected error stays private.
func WriteError(w http.ResponseWriter, err error) *Error {
	failure := publicError(err)
	if failure.RetryAfter > 0 {
		w.Header().Set("Retry-After", strconv.Itoa(int(math.Ceil(failure.RetryAfter.Seconds()))))
	}
	_ = WriteJSON(w, failure.Status, failure.Body) // These bodies always encode.
	return failure
}

func publicError(err error) *Error {
	if failure, ok := errors.AsType[*Error](err); ok {
		return failure
	}
	for cause, refusal := range refusals {
		if errors.Is(err, cause) {
			return refusal
		}
	}
	return Errorf(http.StatusInternalServerError, wire.CodeInternal, "internal error; the server's log has the cause")
}

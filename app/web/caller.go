package web

import (
	"cmp"
	"context"
	"net/http"

	"secrt/store"
)

type callerKey struct{}

// WithCaller records who made a request, once that has been checked.
func WithCaller(r *http.Request, caller store.Caller) *http.Request {
	origin := store.OriginOf(r.Context())
	origin.AccountID, origin.Credential = caller.Account.ID, cmp.Or(caller.Credential(), origin.Credential)
	return r.WithContext(context.WithValue(r.Context(), callerKey{}, caller))
}

// Caller returns who made a request. It is the zero value for nobody, and on routes that do not ask.
func Caller(r *http.Request) store.Caller {
	caller, _ := r.Context().Value(callerKey{}).(store.Caller)
	return caller
}

// AccountID returns the caller's, or "".
func AccountID(r *http.Request) string { return Caller(r).Account.ID }

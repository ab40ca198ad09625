package server

import (
	"net/http"
	"net/url"
	"strings"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
	"secrt/views"
)

// access says who may use a route. Every route must name one, so a handler cannot forget to check.
type access int

const (
	// anyone may, and is not identified even if they carry a credential.
	anyone access = iota + 1
	// whoever may, and is identified if they can be.
	whoever
	keyOrSession
	// machineOrSession leaves API keys out: one must never lead to a vault.
	machineOrSession
	session
	// operator needs a session too: an API key never acts as one.
	operator
)

var errNotOperator = web.Errorf(http.StatusForbidden, wire.CodeForbidden, "only an operator may do this")

func (a access) check(caller store.Caller) error {
	switch {
	case a == machineOrSession && caller.Machine != "":
		return nil
	case a >= keyOrSession && caller.Account.ID == "", a >= machineOrSession && caller.Session.ID == "":
		return web.ErrUnauthorized
	case a == operator && !caller.Account.Operator:
		return errNotOperator
	}
	return nil
}

func (s *Server) guard(route route) web.Handler {
	if route.access == anyone {
		return route.handler
	}
	return func(w http.ResponseWriter, r *http.Request) error {
		isPage := !isAPI(r.URL.Path) && (r.Method == http.MethodGet || r.Method == http.MethodHead)
		caller, err := s.accounts.Identify(r, isPage)
		if err == nil && caller.Account.ID == "" && route.access == machineOrSession {
			caller.Machine, err = s.vaults.IdentifyMachine(r)
		}
		if err != nil {
			return err
		}
		r = web.WithCaller(r, caller)
		switch refusal := route.access.check(caller); {
		case refusal == nil:
			return route.handler(w, r)
		case !isPage:
			return refusal
		case caller.Session.ID != "":
			return web.WritePage(w, r, http.StatusForbidden, views.OperatorsOnly(s.site.Page(r)))
		}
		s.site.Redirect(w, r, "login?next="+url.QueryEscape(returnPath(r)))
		return nil
	}
}

// returnPath is where to come back to after signing in. A mangled link's key stays out of it.
func returnPath(r *http.Request) string {
	path, _, _ := strings.Cut(r.URL.Path[1:], "#")
	if code := r.URL.Query().Get("code"); code != "" {
		return path + "?code=" + url.QueryEscape(code)
	}
	return path
}

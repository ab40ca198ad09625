package web

import (
	"bytes"
	"cmp"
	"net/http"

	"github.com/a-h/templ"

	"secrt/views"
)

// Page returns what every template needs to know about the request.
func (s Site) Page(r *http.Request) views.Page {
	account := Caller(r).Account
	return views.Page{
		Root: s.Root(r), BaseURL: s.BaseURL(r), FixedURL: s.URL != nil, Notes: s.Notes,
		Name: cmp.Or(s.Name, "secrt"), Notice: s.Notice, HasLogo: s.Logo != nil, OwnRoot: s.RootFingerprint != "",
		Mail: s.Mail, Webhooks: s.Webhooks, Audit: string(s.Audit),
		Account: views.Account{ID: account.ID, Name: account.Name, Operator: account.Operator},
	}
}

// WritePage answers with a rendered page, whole or not at all.
func WritePage(w http.ResponseWriter, r *http.Request, status int, page templ.Component) error {
	var html bytes.Buffer
	if err := page.Render(r.Context(), &html); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = html.WriteTo(w) // There is no one left to tell.
	return nil
}

// Redirect sends the browser to a path given from the site's top.
func (s Site) Redirect(w http.ResponseWriter, r *http.Request, path string) {
	// http.Redirect would resolve a relative address against the path that a proxy has stripped.
	w.Header().Set("Location", s.Root(r)+path)
	w.WriteHeader(http.StatusSeeOther)
}

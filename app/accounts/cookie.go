package accounts

import (
	"cmp"
	"encoding/hex"
	"net/http"
	"strings"
	"time"

	"secrt/app/web"
	"secrt/app/wire"
)

var errCrossSite = web.Errorf(http.StatusForbidden, wire.CodeCrossSite,
	"refused a request that another site made; if a proxy is in front of this server, its operator should set --url")

// cookieName differs between servers, because browsers share cookies across a host's ports and paths.
func (a *Accounts) cookieName() string {
	return "secrt_" + hex.EncodeToString(keyedHash(a.secrets.Decoy, "cookie")[:4])
}

// fromBrowser holds because browsers send Origin with every POST, and other clients do not.
func fromBrowser(r *http.Request) bool { return r.Header.Get("Origin") != "" }

// setCookie gives pages their session. A lifetime of zero takes it away.
func (a *Accounts) setCookie(w http.ResponseWriter, r *http.Request, token string, lifetime time.Duration) {
	if !fromBrowser(r) {
		return
	}
	//nolint:gosec // Secure would lock plain-HTTP sites out.
	http.SetCookie(w, &http.Cookie{
		Name: a.cookieName(), Value: token, Path: a.site.Prefix(r) + "/", MaxAge: cmp.Or(int(lifetime.Seconds()), -1),
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(r.Header.Get("Origin"), "https://"),
	})
}

var crossOrigin = http.NewCrossOriginProtection()

func (a *Accounts) isCrossSite(r *http.Request) bool {
	// Under plain HTTP behind a proxy that rewrites Host, only this tells: another
	// site cannot send the header without a preflight, which we never grant.
	if r.Header.Get("Sec-Fetch-Site") == "" && r.Header.Get("X-Account-Id") != "" {
		return false
	}
	// The check lets every GET through, and the API needs none from elsewhere.
	asPost := *r
	asPost.Method = http.MethodPost
	return crossOrigin.Check(&asPost) != nil && r.Header.Get("Origin") != a.site.Origin(r)
}

package server

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"
	"time"

	"secrt/app/crypto/apikey"
	"secrt/app/internal/random"
	"secrt/app/internal/testkit"
	"secrt/app/wire"
	"secrt/static"
	"secrt/store"
)

// world is an account with one of everything, and every kind of caller.
type world struct {
	*site
	box *testkit.MailServer
	// token goes with the next request, in every header that takes one.
	token                string
	owner, ownKey, other caller
	ownPrefix            string
	x                    passphrase
	// The machines are of the owner's vault, of the stranger's, and revoked.
	vaultID  string
	stranger caller
	machines [3]caller
	// callers are in the order of a row's statuses, but for nobody's, which the first five share.
	callers []caller
}

var callerNames = []string{"nobody", "a revoked key", "an ended session", "a suspended account's key", "a suspended account's session",
	"another account's key", "another account", "an operator", "the owner's key", "the owner"}

const withoutCredential = 5

func newWorld(t *testing.T) *world {
	box := testkit.StartMailServer(t)
	w := &world{box: box, site: newSite(t, noRateLimits, withMail(box), func(c *Config) { c.Accounts.KeyQuota = store.KeyQuota{} }), x: passphrase{7}}
	w.owner, w.other = w.joinWithPassphrase(w.x), w.join()
	w.ownKey, w.ownPrefix = w.owner.newKey()
	otherKey, _ := w.other.newKey()

	revoked, prefix := w.owner.newKey()
	w.owner.do("POST /api/v1/apikeys/"+prefix+"/revoke", "").expect(200)
	ended, suspended := w.join(), w.joinWith(newAuthenticator("ES256"), w.invite(true))
	ended.do("POST /api/v1/auth/logout", "").expect(200)
	suspendedKey, _ := suspended.newKey()
	if err := w.admin().Suspend(t.Context(), suspended.accountID); err != nil {
		t.Fatal(err)
	}
	w.callers = []caller{w.nobody(), revoked, ended, suspendedKey, suspended, otherKey, w.other, w.joinWith(newAuthenticator("ES256"), w.invite(true)), w.ownKey, w.owner}

	w.vaultID, w.stranger = w.owner.newVault(), w.joinWithPassphrase(w.x)
	var id string
	w.machines[0], _ = w.owner.newMachine(newMachineRequest(w.vaultID, wire.RoleModify))
	w.machines[1], _ = w.stranger.newMachine(newMachineRequest(w.stranger.newVault(), wire.RoleModify))
	w.machines[2], id = w.owner.newMachine(newMachineRequest(w.vaultID, wire.RoleModify))
	w.owner.do("DELETE /v1/credentials/machine/"+id, "").expect(200)
	return w
}

func (w *world) dress(c caller) caller {
	for _, name := range []string{"X-Claim-Token", "X-Manage-Token", "X-Upload-Token", "X-Lease"} {
		c = c.with(name + ": " + w.token)
	}
	return c.with("X-Vault-Id: " + w.vaultID)
}

// target is a valid request about something of the owner's: its path's wildcard or query, and its body.
type target func(w *world) (id string, body any)

func with(body any) target { return func(*world) (string, any) { return "", body } }

func ownLink(body any) target {
	return func(w *world) (string, any) { return w.ownKey.newLink(), body }
}

func ownPasskey(body any) target {
	return func(w *world) (string, any) {
		return fmt.Sprint(w.owner.addPasskey(newAuthenticator("ES256")).ID), body
	}
}

func ownCredential(body any) target {
	return func(w *world) (string, any) {
		a := newAuthenticator("ES256")
		w.owner.addPasskey(a)
		return base64.RawURLEncoding.EncodeToString(a.id), body
	}
}

func ownPoll(w *world) (string, any) {
	return "", wire.PairPollRequest{PollToken: w.owner.startPairing().PollToken}
}

func applicant(w *world) (string, any) { return w.enroll().ID, "" }

func bystander(w *world) (string, any) { return w.join().accountID, "" }

// Statuses are for: no valid credential, another account's key, another account,
// an operator, the owner's key, the owner.
const (
	open          = "200 200 200 200 200 200"
	openCreated   = "201 201 201 201 201 201"
	anyAccount    = "401 200 200 200 200 200"
	anySession    = "401 401 200 200 401 200"
	ownerOrKey    = "401 404 404 404 200 200"
	ownerOnly     = "401 401 404 404 401 200"
	ownPairing    = "401 401 403 403 401 200"
	operatorsOnly = "401 401 403 200 401 403"
	memberPage    = "303 303 200 200 303 200"
)

var none, claimBody = with(""), `{"claim":"` + token("right") + `"}`

type accessRow struct {
	statuses string
	target   target
}

var accessTable = map[string]accessRow{
	"GET /healthz":                    {open, none},
	"GET /api/v1/info":                {open, none},
	"POST /api/v1/public/secrets":     {openCreated, with(createBody(plainEnvelope, ""))},
	"POST /api/v1/secrets/{id}/peek":  {open, ownLink(claimBody)},
	"POST /api/v1/secrets/{id}/claim": {open, ownLink(claimBody)},
	"POST /api/v1/secrets":            {"401 201 201 201 201 201", with(createBody(plainEnvelope, ""))},
	"GET /api/v1/secrets":             {anyAccount, none},
	"GET /api/v1/secrets/check":       {anyAccount, none},
	"GET /api/v1/secrets/{id}":        {ownerOrKey, ownLink("")},
	"POST /api/v1/secrets/{id}/burn":  {ownerOrKey, ownLink("")},
	"PUT /api/v1/secrets/{id}/meta":   {ownerOrKey, ownLink(note(20))},

	"POST /v1/enroll":              {openCreated, with(wire.EnrollRequest{Contact: "me"})},
	"GET /v1/enroll/{id}":          {open, applicant},
	"POST /api/v1/auth/invitation": {open, func(w *world) (string, any) { return "", wire.InvitationRequest{Token: w.invite(false)} }},
	"POST /v1/accounts/init": {openCreated, func(w *world) (string, any) {
		return "", wire.InitRequest{AddPassphraseRequest: w.x.first(), Token: w.invite(false)}
	}},
	"POST /v1/auth/srp/start":  {open, with(wire.SRPStartRequest{AccountID: "any", A: []byte{7}})},
	"POST /v1/auth/srp/finish": {open, func(w *world) (string, any) { return "", w.startSRP(w.owner.accountID, w.x) }},
	// The owner has a passphrase already, and the others signed in without one.
	"POST /v1/account/passphrase":        {"401 401 201 201 401 409", with(passphrase{8}.first())},
	"POST /v1/account/rotate-passphrase": {"401 401 403 403 401 200", with(passphrase{8}.stored())},

	"POST /api/v1/auth/passkeys/register/start": {open, func(w *world) (string, any) { return "", wire.RegisterStartRequest{Token: w.invite(false)} }},
	"POST /api/v1/auth/passkeys/register/finish": {open, func(w *world) (string, any) {
		return "", newAuthenticator("ES256").attest(w.startRegister(w.invite(false)))
	}},
	"POST /api/v1/auth/passkeys/login/start": {open, with("{}")},
	"POST /api/v1/auth/passkeys/login/finish": {open, func(w *world) (string, any) {
		a := newAuthenticator("ES256")
		w.owner.addPasskey(a)
		return "", a.assert(w.site)
	}},
	"POST /api/v1/auth/passkeys/add/start": {anySession, none},
	"POST /api/v1/auth/passkeys/add/finish": {"401 401 401 401 401 200", func(w *world) (string, any) {
		return "", newAuthenticator("ES256").attest(w.owner.do("POST "+passkeysPath+"/add/start", ""))
	}},
	"GET /api/v1/auth/passkeys":                     {anySession, none},
	"PATCH /api/v1/auth/passkeys/{id}":              {ownerOnly, ownPasskey(wire.LabelRequest{Label: "x"})},
	"POST /api/v1/auth/passkeys/{id}/revoke":        {ownerOnly, ownPasskey("")},
	"PUT /api/v1/auth/passkeys/{id}/prf-wrapper":    {ownerOnly, ownCredential(wrapper("k"))},
	"DELETE /api/v1/auth/passkeys/{id}/prf-wrapper": {ownerOnly, ownCredential("")},

	"GET /api/v1/auth/session":  {open, none},
	"POST /api/v1/auth/logout":  {anySession, none},
	"GET /api/v1/auth/sessions": {anySession, none},
	"POST /api/v1/auth/sessions/{id}/revoke": {ownerOnly, func(w *world) (string, any) {
		return decode[wire.SessionList](w.owner.do("GET /api/v1/auth/sessions", "")).Sessions[0].ID, ""
	}},
	"PATCH /api/v1/auth/account":  {anySession, with(wire.RenameRequest{Name: "x"})},
	"DELETE /api/v1/auth/account": {anySession, none},

	"POST /api/v1/apikeys/register":        {"401 401 201 201 401 201", with(wire.RegisterKeyRequest{AuthToken: random.Bytes(32)})},
	"GET /api/v1/apikeys":                  {anySession, none},
	"POST /api/v1/apikeys/{prefix}/revoke": {ownerOnly, func(w *world) (string, any) { return w.ownPrefix, "" }},
	"POST /api/v1/auth/device/start":       {open, with(wire.DeviceStartRequest{AuthToken: random.Bytes(32)})},
	"POST /api/v1/auth/device/poll": {open, func(w *world) (string, any) {
		return "", wire.DevicePollRequest{DeviceCode: w.startDevice(apikey.New()).DeviceCode}
	}},
	"GET /api/v1/auth/device/challenge": {anySession, func(w *world) (string, any) { return "?user_code=" + w.startDevice(apikey.New()).UserCode, "" }},
	"POST /api/v1/auth/device/offer": {anySession, func(w *world) (string, any) {
		return "", wire.OfferRequest{UserCode: w.startDevice(apikey.New()).UserCode, PublicKey: random.Bytes(65)}
	}},
	"POST /api/v1/auth/device/approve": {anySession, func(w *world) (string, any) { return "", approval(w.startDevice(apikey.New()).UserCode) }},

	"GET /api/v1/amk/exists":  {anyAccount, none},
	"POST /api/v1/amk/commit": {anySession, with(wire.CommitRequest{Commitment: random.Bytes(32)})},
	"DELETE /api/v1/amk":      {anySession, none},
	"GET /api/v1/amk/wrapper": {ownerOrKey, func(w *world) (string, any) {
		w.ownKey.do("PUT /api/v1/amk/wrapper", wrapper("k")).expect(200)
		return "?key_prefix=" + w.ownPrefix, ""
	}},
	"PUT /api/v1/amk/wrapper": {ownerOrKey, func(w *world) (string, any) {
		return "", wire.PutKeyWrapperRequest{PutWrapperRequest: wrapper("k"), KeyPrefix: w.ownPrefix}
	}},
	"GET /api/v1/amk/wrappers":        {anySession, none},
	"PUT /api/v1/amk/account-wrapper": {ownerOnly, with(wrapper("k"))}, // The others have no account key.

	"POST /api/v1/auth/pair/start":    {anySession, with(wire.PairStartRequest{PublicKey: random.Bytes(65)})},
	"POST /api/v1/auth/pair/poll":     {ownPairing, ownPoll},
	"POST /api/v1/auth/pair/cancel":   {ownPairing, ownPoll},
	"GET /api/v1/auth/pair/challenge": {ownPairing, func(w *world) (string, any) { return "?user_code=" + w.owner.startPairing().UserCode, "" }},
	"POST /api/v1/auth/pair/offer": {ownPairing, func(w *world) (string, any) {
		return "", wire.OfferRequest{UserCode: w.owner.startPairing().UserCode, PublicKey: random.Bytes(65)}
	}},
	"POST /api/v1/auth/pair/approve": {ownPairing, func(w *world) (string, any) { return "", approval(w.owner.startPairing().UserCode) }},

	"GET /api/v1/operator/users":               {operatorsOnly, none},
	"POST /api/v1/operator/invitations":        {"401 401 403 201 401 403", with("{}")},
	"POST /api/v1/operator/users/{id}/approve": {operatorsOnly, applicant},
	"POST /api/v1/operator/users/{id}/decline": {operatorsOnly, applicant},
	"POST /api/v1/operator/users/{id}/suspend": {operatorsOnly, bystander},
	"POST /api/v1/operator/users/{id}/resume":  {operatorsOnly, bystander},

	"GET /{$}":                 {open, none},
	"GET /s/{id}":              {open, ownLink("")},
	"GET /s/{id}/{mangled...}": {open, ownLink("")},
	"GET /how-it-works":        {open, none},
	"GET /privacy":             {open, none},
	"GET /login":               {open, none},
	"GET /join":                {open, none},
	"GET /robots.txt":          {open, none},
	"GET /dashboard":           {memberPage, none},
	"GET /settings":            {memberPage, none},
	"GET /device":              {memberPage, none},
	"GET /pair":                {memberPage, none},
	"GET /sync/{id}":           {memberPage, ownLink("")},
	"GET /operator":            {"303 303 403 200 303 403", none},

	"GET /static/{version}/{folder}/{name}": {open, none},
	anythingElse:                            {"404 404 404 404 404 404", none},
}

func requestLine(pattern, id string) string {
	switch {
	case pattern == anythingElse:
		return "GET /nowhere"
	case strings.Contains(pattern, "/static/"):
		return "GET /" + static.Path("css/base.css")
	case strings.HasPrefix(id, "?"):
		return pattern + id
	}
	return strings.NewReplacer("{vault}/share/{id}", id, "{key_ref}/links/{id}", id, "{vault}", id, "{key_ref}", id, "{id}", id, "{prefix}", id, "{number}", "0", "{$}", "", "{mangled...}", "x").Replace(pattern)
}

func TestEveryRouteAgainstEveryCaller(t *testing.T) {
	routes := newSite(t).routes()
	if len(routes) != len(accessTable) {
		t.Errorf("%d routes, %d rows", len(routes), len(accessTable))
	}
	for _, route := range routes {
		t.Run(route.pattern, func(t *testing.T) {
			t.Parallel()
			row, listed := accessTable[route.pattern]
			if !listed {
				t.Fatal("this route has no row in accessTable")
			}
			w, statuses := newWorld(t), strings.Fields(row.statuses)
			for i, as := range w.machines {
				want := statuses[0]
				if len(statuses) > 6 {
					want = []string{statuses[6], "404", want}[i]
				}
				w.peer = fmt.Sprintf("198.51.100.%d:1", i) // leaves the quotas of one address to the others
				id, body := row.target(w)
				if got := w.dress(as).do(requestLine(route.pattern, id), body); fmt.Sprint(got.status) != want {
					t.Errorf("machine %d got %d, want %s: %.200s", i, got.status, want, got.body)
				}
			}
			w.peer = stranger
			for i, as := range w.callers {
				id, body := row.target(w)
				w.clock = w.clock.Add(time.Second) // refills the polling bucket
				got := w.dress(as).do(requestLine(route.pattern, id), body)
				if want := statuses[max(i-withoutCredential+1, 0)]; fmt.Sprint(got.status) != want {
					t.Errorf("%s got %d, want %s: %.200s", callerNames[i], got.status, want, got.body)
				}
				// A list that is open to all must still hold nothing of the owner's.
				if as.accountID != w.owner.accountID && route.access != operator && id == "" && !strings.Contains(route.pattern, "finish") {
					if strings.Contains(got.body, w.owner.accountID) || strings.Contains(got.body, w.ownPrefix) {
						t.Errorf("%s saw the owner's data: %.300s", callerNames[i], got.body)
					}
				}
			}
		})
	}
}

// inBrowser signs in as a page would, and returns the cookie's header line.
func (s *site) inBrowser(origin string) (setCookie, cookie string) {
	x := passphrase{7}
	finish := s.startSRP(s.joinWithPassphrase(x).accountID, x)
	setCookie = s.post("/v1/auth/srp/finish", asJSON(finish), "Origin: "+origin).expect(200).header.Get("Set-Cookie")
	value, _, _ := strings.Cut(setCookie, ";")
	return setCookie, "Cookie: " + value
}

func TestCrossSiteRequestsWithTheCookieAreRefused(t *testing.T) {
	s := newSite(t)
	_, cookie := s.inBrowser("http://example.com")
	for _, route := range s.routes() {
		if _, path, _ := strings.Cut(route.pattern, " "); route.access == anyone || !isAPI(path) {
			continue
		}
		for _, from := range [][]string{
			{"Sec-Fetch-Site: cross-site"}, {"Sec-Fetch-Site: same-site", "Origin: http://other.example.com"},
			{"Origin: http://example.com:9000"}, {"Origin: null"}, // Over plain HTTP, browsers send only this.
		} {
			caller{site: s, headers: append(from, cookie)}.do(strings.NewReplacer("{vault}", "x", "{key_ref}", "x", "{id}", "x", "{prefix}", "x").Replace(route.pattern), "{}").expect(403, "cross_site")
		}
	}
	for _, from := range []string{"Sec-Fetch-Site: same-origin", "Origin: http://example.com"} {
		caller{site: s, headers: []string{from, cookie}}.do("PATCH /api/v1/auth/account", wire.RenameRequest{Name: "x"}).expect(200)
	}
	s.get("/dashboard", cookie, "Sec-Fetch-Site: cross-site").expect(200)
}

func TestTheCookie(t *testing.T) {
	plain, _ := newSite(t).inBrowser("http://example.com")
	if !strings.HasSuffix(plain, "; Path=/; Max-Age=86400; HttpOnly; SameSite=Lax") {
		t.Error(plain)
	}
	// A TLS proxy is in front, and sends a Host of its own.
	s := newSite(t, withURL(t, "https://public.example/secrets/"))
	secure, cookie := s.inBrowser("https://public.example")
	if !strings.HasSuffix(secure, "; Path=/secrets/; Max-Age=86400; HttpOnly; Secure; SameSite=Lax") || strings.Split(secure, "=")[0] == strings.Split(plain, "=")[0] {
		t.Error(secure)
	}
	if cleared := s.post("/secrets/api/v1/auth/logout", "", cookie, "Origin: https://public.example").expect(200); !strings.Contains(cleared.header.Get("Set-Cookie"), "Max-Age=0") {
		t.Error(cleared.header)
	}
	equal(s, s.get("/secrets/device?code=AB-CD", cookie).expect(303).header.Get("Location"), "/secrets/login?next=device%3Fcode%3DAB-CD")
	equal(s, s.finishRegister(newAuthenticator("ES256").attest(s.startRegister(s.invite(false)))).header.Get("Set-Cookie"), "")
}

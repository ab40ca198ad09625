package server

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"secrt/app/wire"
)

func withSignup(mode wire.Signup) func(*Config) { return func(c *Config) { c.Accounts.Signup = mode } }

func TestSignupModes(t *testing.T) {
	for mode, want := range map[wire.Signup]struct{ uninvited, enroll int }{
		wire.SignupOpen: {201, 201}, wire.SignupApproval: {403, 201}, wire.SignupClosed: {403, 403},
	} {
		s := newSite(t, withSignup(mode))
		s.initAccount("", passphrase{7}).expect(want.uninvited)
		equal(s, s.startRegister("").status == 200, mode == wire.SignupOpen)
		enrolled := s.post("/v1/enroll", `{"contact":"me"}`).expect(want.enroll)
		equal(s, strings.Contains(enrolled.body, "enrollment_claim_token"), mode == wire.SignupOpen)
		s.initAccount("made up", passphrase{7}).expect(403, "invitation_invalid")
		s.join().do("GET /api/v1/operator/users", "").expect(403)
		s.get("/api/v1/info").expect(200, `"signup":"`+string(mode))
	}
}

func TestTheSetupLinkMakesTheOneOperator(t *testing.T) {
	s := newSite(t, withSignup(wire.SignupOpen))
	setupToken := func() string {
		_, token, _ := strings.Cut(must(s.accounts.Publish(t.Context(), "http://host")), "http://host/join#")
		return token
	}
	s.joinWith(newAuthenticator("ES256"), "").do("GET /api/v1/operator/users", "").expect(403)
	stale, current := setupToken(), setupToken()
	s.startRegister(stale).expect(403)
	s.joinWith(newAuthenticator("ES256"), current).do("GET /api/v1/operator/users", "").expect(200, `"operator":true`)
	s.startRegister(current).expect(403)
	equal(s, setupToken(), "")

	s = newSite(t)
	unused := setupToken()
	s.joinWith(newAuthenticator("ES256"), s.invite(true))
	s.startRegister(unused).expect(403)
}

func TestEnrolment(t *testing.T) {
	s := newSite(t)
	operator, application := s.joinWith(newAuthenticator("ES256"), s.invite(true)), s.enroll()
	equal(s, s.get("/v1/enroll/"+application.ID).body, `{"application_id":"`+application.ID+`","status":"pending"}`)
	// The applicant can work the token out, and it is still worth nothing.
	s.initAccount(token("secrt:v1:application:"+application.ID), passphrase{7}).expect(403)

	listed := decode[wire.UserList](operator.do("GET /api/v1/operator/users", "").expect(200, `"status":"requested","contact":"someone@example.org"`)).Users[0]
	s.get("/v1/enroll/" + listed.ID).expect(404)
	operator.do("POST /api/v1/operator/users/"+listed.ID+"/approve", "").expect(200)
	approved := decode[wire.Application](s.get("/v1/enroll/"+application.ID).expect(200, "approved"))
	equal(s, approved.Token, token("secrt:v1:application:"+application.ID))
	s.initAccount(approved.Token, passphrase{7}).expect(201, "active")
	s.get("/v1/enroll/" + application.ID).expect(404)

	account := decode[wire.UserList](operator.do("GET /api/v1/operator/users", "")).Users[1]
	if account.Contact != "someone@example.org" || !regexp.MustCompile(`^[A-Z][a-z]+ [A-Z][a-z]+$`).MatchString(account.Name) {
		t.Errorf("%+v", account)
	}
	for _, contact := range []string{"", "two\nlines", "\u202eright to left", strings.Repeat("x", 101)} {
		s.nobody().do("POST /v1/enroll", wire.EnrollRequest{Contact: contact}).expect(400, "contact")
	}
}

func TestApplicationsAreBounded(t *testing.T) {
	for _, signup := range []wire.Signup{wire.SignupApproval, wire.SignupOpen} {
		s := newSite(t, noRateLimits, func(c *Config) { c.Accounts.Signup = signup })
		equal(s, successes(15, func(int) answer { return s.post("/v1/enroll", `{"contact":"me"}`) }), 10)
		for i := range 200 {
			s.peer = fmt.Sprintf("198.51.100.%d:1", i)
			s.post("/v1/enroll", `{"contact":"me"}`).expect(map[bool]int{true: 201, false: 429}[i < 190])
		}
		s.join()
	}
}

func TestInvitationsLapseWithTheirOperator(t *testing.T) {
	s := newSite(t, noRateLimits)
	invite := func() (caller, string) {
		operator := s.joinWith(newAuthenticator("ES256"), s.invite(true))
		return operator, decode[wire.InviteResponse](operator.do("POST /api/v1/operator/invitations", wire.InviteRequest{Operator: true})).Token
	}
	suspended, first := invite()
	deleted, second := invite()
	_, third := invite()
	must(0, s.admin().Suspend(t.Context(), suspended.accountID))
	deleted.do("DELETE /api/v1/auth/account", "").expect(200)
	for token, status := range map[string]int{first: 403, second: 403, third: 200} {
		s.startRegister(token).expect(status)
	}
}

func TestAnInvitationWorksOnceEvenWhenRaced(t *testing.T) {
	s := newSite(t, noRateLimits)
	invitation := s.invite(false)
	var started []wire.Attestation
	for range 10 {
		started = append(started, newAuthenticator("ES256").attest(s.startRegister(invitation)))
	}
	equal(s, successes(20, func(i int) answer {
		if i%2 == 0 {
			return s.finishRegister(started[i/2])
		}
		return s.initAccount(invitation, passphrase{7})
	}), 1)
	equal(s, len(must(s.admin().Users(t.Context()))), 1)
}

func TestAnInvitationSurvivesAFailureButNotAWeek(t *testing.T) {
	s, taken := newSite(t), newAuthenticator("ES256")
	s.joinWith(taken, s.invite(false))
	invitation := s.invite(false)
	s.finishRegister(taken.attest(s.startRegister(invitation))).expect(409)
	s.nobody().do("POST /v1/accounts/init", wire.InitRequest{Token: invitation}).expect(400)
	s.startRegister(invitation).expect(200)
	s.clock = s.clock.Add(7 * 24 * time.Hour)
	s.startRegister(invitation).expect(403)
}

func TestRequireAccount(t *testing.T) {
	s := newSite(t, func(c *Config) { c.Links.RequireAccount = true })
	s.post(createPath, createBody(plainEnvelope, "")).expect(401, "account_required")
	s.get("/").expect(200, "Sign in to send")
	member := s.join()
	member.do("GET /", "").expect(200, ">2 GiB<", "about 767 KiB")
	s.claim(member.newLink()).expect(200)
}

func TestSuspensionTakesEffectAtOnceAndCanBeUndone(t *testing.T) {
	s, x, passkey := newSite(t), passphrase{7}, newAuthenticator("ES256")
	operator, member := s.joinWith(newAuthenticator("ES256"), s.invite(true)), s.joinWithPassphrase(x)
	member.addPasskey(passkey)
	key, _ := member.newKey()
	link, underWay := key.newLink(), s.startSRP(member.accountID, x)

	operator.do("POST /api/v1/operator/users/"+operator.accountID+"/suspend", "").expect(400)
	operator.do("POST /api/v1/operator/users/"+member.accountID+"/suspend", "").expect(200)
	equal(s, member.isSignedIn() || key.isSignedIn(), false)
	s.finishSRP(underWay).expect(403, "suspended")
	s.finishLogin(passkey.assert(s)).expect(403, "suspended")
	s.finishSRP(s.startSRP(member.accountID, passphrase{8})).expect(401)
	s.claim(link).expect(200)

	operator.do("POST /api/v1/operator/users/"+member.accountID+"/resume", "").expect(200)
	equal(s, [3]bool{member.isSignedIn(), key.isSignedIn(), s.signIn(member.accountID, x).isSignedIn()}, [3]bool{false, true, true})
}

func TestDeletingAnAccountTakesAllThatIsItsOwn(t *testing.T) {
	s, passkey := newSite(t), newAuthenticator("ES256")
	member, other := s.joinWith(passkey, s.invite(false)), s.join()
	key, _ := member.newKey()
	mine, byKey, theirs := member.newLink(), key.newLink(), other.newLink()
	member.do("DELETE /api/v1/auth/account", "").expect(200, `"secrets_burned":2,"keys_revoked":1`)
	equal(s, member.isSignedIn() || key.isSignedIn(), false)
	s.claim(mine).expect(404)
	s.claim(byKey).expect(404)
	s.finishLogin(passkey.assert(s)).expect(401)
	s.claim(theirs).expect(200)
}

func TestNamesStayText(t *testing.T) {
	s := newSite(t)
	operator := s.joinWith(newAuthenticator("ES256"), s.invite(true))
	operator.do("PATCH /api/v1/auth/account", wire.RenameRequest{Name: " "}).expect(400)
	operator.do("PATCH /api/v1/auth/account", wire.RenameRequest{Name: "\u200b \u200b"}).expect(400)
	operator.do("PATCH /api/v1/auth/account", wire.RenameRequest{Name: ` "><script>x `}).expect(200)
	for _, page := range []string{"/settings", "/operator", "/device", "/sync/x"} {
		equal(s, strings.Contains(operator.do("GET "+page, "").expect(200, "&#34;&gt;&lt;script&gt;x").body, "<script>x"), false)
	}
}

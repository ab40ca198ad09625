package server

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"secrt/app/wire"
)

func TestAHandshakeIsUsedOnce(t *testing.T) {
	s, x := newSite(t, noRateLimits), passphrase{7}
	id := s.joinWithPassphrase(x).accountID
	finish := s.startSRP(id, x)
	equal(s, successes(10, func(int) answer { return s.finishSRP(finish) }), 1)

	finish = s.startSRP(id, x)
	s.finishSRP(wire.SRPFinishRequest{AccountID: id, HandshakeID: finish.HandshakeID, M1: []byte{1}}).expect(401)
	s.finishSRP(finish).expect(401)

	// Two at once do not disturb each other, and the id may be left out for the latest.
	first, second := s.startSRP(id, x), s.startSRP(id, x)
	second.HandshakeID = ""
	s.peer = "198.51.100.77:1"
	s.finishSRP(second).expect(401)
	s.peer = stranger
	s.finishSRP(second).expect(200)
	s.finishSRP(first).expect(200)

	finish = s.startSRP(id, x)
	s.clock = s.clock.Add(10 * time.Minute)
	s.finishSRP(finish).expect(401)
	s.post("/v1/auth/srp/start", `{"account_id":"`+id+`","A":"00"}`).expect(400)
}

func TestAnUnknownAccountLooksLikeARealOne(t *testing.T) {
	s, x := newSite(t), passphrase{7}
	start := func(id string) (wire.SRPStartResponse, int) {
		started := s.nobody().do("POST /v1/auth/srp/start", wire.SRPStartRequest{AccountID: id, A: []byte{7}}).expect(200)
		return decode[wire.SRPStartResponse](started), len(started.body)
	}
	known := s.joinWithPassphrase(x).accountID
	genuine, genuineLength := start(known)
	for _, id := range []string{"00000000-0000-4000-8000-000000000000", s.join().accountID} {
		first, length := start(id)
		second, _ := start(id)
		if length != genuineLength || first.KDF != genuine.KDF || !slices.Equal(first.SRPSalt, second.SRPSalt) || !slices.Equal(first.KDFSalt, second.KDFSalt) ||
			slices.Equal(first.B, second.B) || slices.Equal(first.SRPSalt, first.KDFSalt) {
			t.Errorf("%+v\n%+v", first, second)
		}
		equal(s, s.finishSRP(s.startSRP(id, x)).body, s.finishSRP(s.startSRP(known, passphrase{8})).expect(401).body)
	}
}

func TestSignInIsRateLimited(t *testing.T) {
	for line, body := range map[string]string{
		"POST /v1/auth/srp/start": `{"account_id":"x","A":"07"}`, "POST /v1/auth/srp/finish": `{}`, "POST /v1/accounts/init": `{}`, "POST /v1/enroll": `{}`,
		"POST " + passkeysPath + "/login/start": `{}`, "POST " + passkeysPath + "/login/finish": `{}`, "POST " + passkeysPath + "/register/start": `{}`,
		"POST /api/v1/auth/device/start": `{}`,
	} {
		s := newSite(t, func(c *Config) { c.Accounts.SignInRate.Burst = 2 })
		for i := range 3 {
			equal(s, s.nobody().do(line, body).status == 429, i == 2)
		}
	}
}

func TestChangingThePassphraseEndsTheOtherSessions(t *testing.T) {
	s, old, next := newSite(t, noRateLimits), passphrase{7}, passphrase{8}
	stale := s.joinWithPassphrase(old)
	key, _ := stale.newKey()
	s.clock = s.clock.Add(11 * time.Minute)
	stale.do("POST /v1/account/rotate-passphrase", next.stored()).expect(403, "sign in with the current passphrase")

	fresh, underWay := s.signIn(stale.accountID, old), s.startSRP(stale.accountID, old)
	weak := next.stored()
	weak.KDF = wire.KDF{MemoryKiB: 8, Passes: 1, Lanes: 1}
	fresh.do("POST /v1/account/rotate-passphrase", weak).expect(400, "kdf")
	fresh.do("POST /v1/account/rotate-passphrase", next.stored()).expect(200, "rotated")
	equal(s, [3]bool{stale.isSignedIn(), fresh.isSignedIn(), key.isSignedIn()}, [3]bool{false, true, true})
	s.finishSRP(underWay).expect(401)
	s.finishSRP(s.startSRP(stale.accountID, old)).expect(401)
	s.signIn(stale.accountID, next)
}

func TestSessions(t *testing.T) {
	s, passkey := newSite(t), newAuthenticator("ES256")
	first := s.joinWith(passkey, s.invite(false))
	s.clock = s.clock.Add(time.Hour)
	second, third := s.sessionOf(s.finishLogin(passkey.assert(s))), s.sessionOf(s.finishLogin(passkey.assert(s)))
	listed := decode[wire.SessionList](second.do("GET /api/v1/auth/sessions", "")).Sessions
	equal(s, [3]bool{listed[0].Current, listed[1].Current, listed[2].Current}, [3]bool{false, true, false})
	second.do("POST /api/v1/auth/sessions/"+listed[0].ID+"/revoke", "").expect(200)
	equal(s, third.isSignedIn(), false)
	equal(s, s.bearer("", "uss_"+listed[1].ID+"."+token("guess")).isSignedIn(), false)

	s.clock = s.clock.Add(23*time.Hour - time.Millisecond)
	first.do("GET /api/v1/auth/session", "").expect(200, `"authenticated":true`)
	s.clock = s.clock.Add(time.Millisecond)
	first.do("GET /api/v1/auth/session", "").expect(200, `"authenticated":false,"user_id":null`)
	equal(s, second.isSignedIn(), true)
}

func TestPasskeyAlgorithms(t *testing.T) {
	s := newSite(t, noRateLimits)
	for _, algorithm := range []string{"ES256", "RS256", "EdDSA"} {
		passkey := newAuthenticator(algorithm)
		id := s.joinWith(passkey, s.invite(false)).accountID
		equal(s, s.sessionOf(s.finishLogin(passkey.assert(s))).accountID, id)
		forged := passkey.assert(s)
		forged.Signature[len(forged.Signature)-2] ^= 1
		s.finishLogin(forged).expect(401)
	}
	s.finishRegister(newAuthenticator("RS1").attest(s.startRegister(s.invite(false)))).expect(401)
}

func TestAChallengeWorksOnceAndForOnePurpose(t *testing.T) {
	s, passkey := newSite(t, noRateLimits, withSignup(wire.SignupOpen)), newAuthenticator("ES256")
	attestation := passkey.attest(s.startRegister(""))
	equal(s, successes(10, func(int) answer { return s.finishRegister(attestation) }), 1)
	assertion := passkey.assert(s)
	equal(s, successes(10, func(int) answer { return s.finishLogin(assertion) }), 1)

	assertion = passkey.assert(s)
	s.finishLogin(wire.Assertion{Attestation: assertion.Attestation, Signature: []byte{1}}).expect(401)
	s.finishLogin(assertion).expect(401)
	s.finishRegister(newAuthenticator("ES256").attest(s.post(passkeysPath+"/login/start", "{}"))).expect(401)

	renamed := newAuthenticator("ES256").attest(s.startRegister(""))
	renamed.CredentialID = []byte("another")
	s.finishRegister(renamed).expect(401)
}

func TestAClonedPasskeyIsRefused(t *testing.T) {
	s, passkey := newSite(t, noRateLimits), newAuthenticator("ES256")
	passkey.counter = 5
	s.joinWith(passkey, s.invite(false))
	s.finishLogin(passkey.assert(s)).expect(401)
	passkey.counter++
	var clones []wire.Assertion
	for range 10 {
		clones = append(clones, passkey.assert(s))
	}
	equal(s, successes(10, func(i int) answer { return s.finishLogin(clones[i]) }), 1)
}

func TestPasskeysAreCheckedAgainstTheConfiguredAddress(t *testing.T) {
	s, passkey := newSite(t, withURL(t, "https://public.example/secrets")), newAuthenticator("ES256")
	s.post(passkeysPath+"/register/finish", asJSON(passkey.attest(s.startRegister(s.invite(false)))), "Origin: http://example.com").expect(401)
	passkey.host, passkey.origin = "public.example", "https://public.example"
	s.joinWith(passkey, s.invite(false))
}

func TestTheLastWayInCannotBeRevoked(t *testing.T) {
	s, first, second := newSite(t, noRateLimits), newAuthenticator("ES256"), newAuthenticator("ES256")
	member := s.joinWith(first, s.invite(false))
	revoke := func(id int64) answer { return member.do(fmt.Sprintf("POST %s/%d/revoke", passkeysPath, id), "") }
	remaining := func() []wire.Passkey { return decode[wire.PasskeyList](member.do("GET "+passkeysPath, "")).Passkeys }
	revoke(remaining()[0].ID).expect(400, "last_way_in")

	added := member.addPasskey(second)
	member.do(fmt.Sprintf("PATCH %s/%d", passkeysPath, added.ID), wire.LabelRequest{Label: " Laptop "}).expect(200)
	equal(s, remaining()[1].Label, "Laptop")
	bySecond := s.sessionOf(s.finishLogin(second.assert(s)))
	revoke(added.ID).expect(200)
	equal(s, bySecond.isSignedIn(), false)
	s.finishLogin(second.assert(s)).expect(401)

	member.addPasskey(second)
	both := remaining()
	equal(s, successes(2, func(i int) answer { return revoke(both[i].ID) }), 1)
	member.do("POST /v1/account/passphrase", passphrase{7}.first()).expect(201)
	revoke(remaining()[0].ID).expect(200)
	s.signIn(member.accountID, passphrase{7})
}

func TestAddingAPassphraseNeedsARecentSignIn(t *testing.T) {
	s, passkey := newSite(t), newAuthenticator("ES256")
	member := s.joinWith(passkey, s.invite(false))
	s.clock = s.clock.Add(11 * time.Minute)
	member.do("POST /v1/account/passphrase", passphrase{7}.first()).expect(403)
	s.sessionOf(s.finishLogin(passkey.assert(s))).do("POST /v1/account/passphrase", passphrase{7}.first()).expect(201)
}

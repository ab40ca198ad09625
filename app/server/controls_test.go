package server

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"secrt/app/wire"
)

const lockedEnvelope = `{"enc":"ciphertext","kdf":` + lockedKDF + `}`

var (
	withProofHash          = `,"passphrase_proof_hash":"` + hashOf("passphrase") + `"`
	rightProof, wrongProof = `,"passphrase_proof":"` + token("passphrase") + `"`, `,"passphrase_proof":"` + token("typo") + `"`
)

func (c caller) createPath() string {
	if c.headers == nil {
		return "POST " + createPath
	}
	return "POST /api/v1/secrets"
}

func (c caller) linkWith(envelope, more string) (id, manageToken string) {
	c.site.t.Helper()
	created := decode[struct {
		ID    string
		Token string `json:"manage_token"`
	}](c.do(c.createPath(), createBody(envelope, `,"receipt":true`+more)).expect(201))
	return created.ID, created.Token
}

func (c caller) newRequest(more ...string) string {
	c.site.t.Helper()
	id, _ := c.linkWith(`{"public_key":"k"}`, `,"kind":"request","asker_hash":"`+hashOf("asker")+`"`+strings.Join(more, ""))
	return id
}

func (s *site) answer(id, envelope string) answer {
	return s.post("/api/v1/requests/"+id+"/answer", `{"envelope":`+envelope+`}`, "X-Claim-Token: "+token("right"))
}

func (s *site) byReceipt(method, id, manageToken, body string) answer {
	s.t.Helper()
	return s.request(method, "/api/v1/receipts/"+id, body, "X-Manage-Token: "+manageToken)
}

func (s *site) reap() {
	s.t.Helper()
	if err := s.reapOnce(s.t.Context()); err != nil {
		s.t.Fatal(err)
	}
}

func TestViewsCountDown(t *testing.T) {
	s := newSite(t, noRateLimits)
	id := s.create(plainEnvelope, `,"max_views":2`)
	s.peek(id).expect(200, `"kind":"secret","views_left":2`)
	s.claim(id).expect(200, `"views_left":1`)
	equal(s, strings.Contains(s.claim(id).expect(200, "ciphertext").body, "views_left"), false)
	s.claim(id).expect(404)
}

func TestBadControlsAreNamed(t *testing.T) {
	s := newSite(t, noRateLimits)
	for more, want := range map[string]string{
		`"max_views":0`: "1 to 100", `"max_views":101`: "1 to 100", `"max_views":1.5`: "1 to 100", `"strict_tries":11`: "1 to 10",
		`"strict_tries":3`: "needs a passphrase", `"allowed_networks":["10.0.0.0/33"]`: "10.0.0.0/33", `"allowed_networks":[""]`: "not an address",
		`"allowed_networks":[` + strings.Repeat(`"::1",`, 20) + `"::1"]`: "at most 20", `"allowed_emails":["a@example.org"]`: "sends no mail",
		`"kind":"answer"`: "kind must be", `"kind":"request"`: "asker_hash", `"kind":"request","max_views":2`: "a request has no",
	} {
		s.post(createPath, createBody(plainEnvelope, ","+more)).expect(400, want)
	}
}

func TestAStrictLinkGivesNothingWithoutItsProof(t *testing.T) {
	s := newSite(t, noRateLimits)
	id, receipt := s.nobody().linkWith(lockedEnvelope, withProofHash+`,"strict_tries":3,"max_views":2`)
	for range 5 {
		s.claim(id).expect(403, "proof_required")
	}
	s.ask("claim", id, token("thief"), wrongProof).expect(404)
	s.ask("claim", id, token("right"), wrongProof).expect(403, `"tries_left":2`)
	s.peek(id).expect(200, `"tries_left":2,"strict":true`, `"views_left":2`)
	s.ask("claim", id, token("right"), rightProof).expect(200)

	guesses := successes(100, func(int) answer {
		guessed := s.ask("claim", id, token("right"), wrongProof)
		if guessed.status == 403 {
			guessed.status = 200
		}
		return guessed
	})
	equal(s, guesses, 2)
	s.ask("claim", id, token("right"), rightProof).expect(404)
	s.byReceipt("GET", id, receipt, "").expect(200, `"state":"destroyed"`, `"views":1`)
}

func TestAllowedNetworks(t *testing.T) {
	s := newSite(t, noRateLimits)
	id := s.create(lockedEnvelope, withProofHash+`,"max_views":3,"allowed_networks":["10.1.2.3/16"," 2001:db8::/32","::ffff:198.51.100.7"]`)
	s.peek(id).expect(403, "wrong_network")
	s.ask("claim", id, token("right"), wrongProof).expect(403, "wrong_network")
	s.ask("claim", id, token("thief"), "").expect(404)
	s.post("/api/v1/secrets/"+id+"/claim", claimBody, "X-Forwarded-For: 10.1.0.1").expect(403)
	s.peer = loopback
	s.post("/api/v1/secrets/"+id+"/claim", claimBody, "X-Forwarded-For: 10.1.0.1, 10.2.0.1").expect(403)

	for i, peer := range []string{"[::ffff:10.1.255.1]:1", "[2001:db8::1]:1", "198.51.100.7:1"} {
		s.peer = peer
		s.peek(id).expect(200, `"tries_left":10`, fmt.Sprintf(`"views_left":%d`, 3-i))
		s.claim(id).expect(200)
	}
}

func TestAReceiptFollowsItsLink(t *testing.T) {
	s := newSite(t, noRateLimits)
	id, receipt := s.nobody().linkWith(plainEnvelope, "")
	other, otherReceipt := s.nobody().linkWith(plainEnvelope, "")
	for _, wrong := range []string{"", otherReceipt, token("right")} {
		s.byReceipt("GET", id, wrong, "").expect(404)
		s.byReceipt("POST", id+"/burn", wrong, "").expect(404)
	}
	s.ask("claim", id, receipt, "").expect(404)
	s.byReceipt("GET", s.create(plainEnvelope, ""), "", "").expect(404)

	s.byReceipt("PATCH", id, receipt, `{"max_views":3,"ttl_seconds":172800}`).expect(200, `"expires_at":"2030-01-03T12:00:00Z"`, `"state":"waiting"`)
	s.byReceipt("POST", other+"/burn", otherReceipt, "").expect(200)
	s.claim(other).expect(404)
	s.byReceipt("GET", other, otherReceipt, "").expect(200, `"state":"burned"`)

	s.clock = s.clock.Add(25 * time.Hour)
	s.claim(id).expect(200, `"views_left":2`)
	for body, want := range map[string]string{`{"max_views":1}`: "more than the views so far", `{"ttl_seconds":31536000}`: "at most 365 days", `{}`: "give", `{"ttl_seconds":0}`: "from 1"} {
		s.byReceipt("PATCH", id, receipt, body).expect(400, want)
	}
	s.byReceipt("PATCH", id, receipt, `{"max_views":2}`).expect(200)
	s.clock = s.clock.Add(time.Hour)
	s.claim(id).expect(200)
	s.byReceipt("GET", id, receipt, "").expect(200, `"state":"opened"`, `"opened_at":"2030-01-02T13:00:00Z","last_opened_at":"2030-01-02T14:00:00Z"`)
	s.byReceipt("PATCH", id, receipt, `{"max_views":5}`).expect(404)

	s.clock = s.clock.Add(30*24*time.Hour - time.Second)
	s.reap()
	s.byReceipt("GET", id, receipt, "").expect(200)
	s.byReceipt("GET", other, otherReceipt, "").expect(404)
}

func TestAnAccountListsLinksThatHaveEnded(t *testing.T) {
	s := newSite(t, noRateLimits)
	member := s.join()
	expired, receipt := member.linkWith(plainEnvelope, `,"ttl_seconds":5`)
	member.do("PUT /api/v1/secrets/"+expired+"/meta", note(20)).expect(200)
	opened, burned, waiting := member.newLink(), member.newLink(), member.newLink()
	s.claim(opened).expect(200)
	member.do("POST /api/v1/secrets/"+burned+"/burn", "").expect(200)
	s.clock = s.clock.Add(5 * time.Second)
	for range 2 { // before and after it is reaped
		for state, want := range map[string][]string{
			"": {waiting}, "claimed": {opened}, "burned": {burned}, "expired": {expired}, "ended": {burned, opened, expired}, "all": {waiting, burned, opened, expired},
		} {
			equal(s, state+member.listed("?state="+state), state+strings.Join(want, " "))
		}
		member.do("GET /api/v1/secrets/"+expired, "").expect(404)
		member.do("GET /api/v1/secrets/"+expired+"?state=all", "").expect(200, "enc_meta", `"ended_at":"2030-01-01T12:00:05Z"`)
		member.do("PATCH /api/v1/secrets/"+expired+"?state=all", `{"ttl_seconds":60}`).expect(404)
		s.reap()
	}
	equal(s, strings.Contains(s.byReceipt("GET", expired, receipt, "").expect(200).body, "enc_meta"), false)
}

func TestARequestIsAnsweredOnceAndOpenedOnce(t *testing.T) {
	s := newSite(t, noRateLimits)
	member := s.join()
	id := member.newRequest(`,"ttl_seconds":600`)
	asAsker := func(kind string) answer { return s.ask("claim", id, token("asker"), `,"kind":"`+kind+`"`) }
	s.get("/api/v1/requests/"+id, "X-Claim-Token: "+token("right")).expect(200, `"request":{"public_key":"k"}`, `"max_answer_bytes":1048576`)
	s.get("/api/v1/requests/" + id).expect(404)
	s.claim(id).expect(409, "wrong_kind")
	s.ask("claim", id, token("right"), `,"kind":"request"`).expect(400)
	asAsker("answer").expect(404)
	s.answer(s.create(plainEnvelope, ""), "{}").expect(409)
	s.answer(id, envelopeOfSize(1<<20+1)).expect(400, "1 MiB")
	s.answer(id, `{"filename":"x"}`).expect(400)

	s.clock = s.clock.Add(9 * time.Minute)
	equal(s, successes(20, func(int) answer { return s.answer(id, envelopeOfSize(300<<10)) }), 1)
	s.byReceipt("GET", id, token("asker"), "").expect(200, `"state":"answered"`, `"expires_at":"2030-01-01T12:19:00Z"`, "/r/"+id)
	s.byReceipt("PATCH", id, token("asker"), `{"max_views":2}`).expect(400)
	s.ask("claim", id, token("right"), `,"kind":"answer"`).expect(404)
	asAsker("secret").expect(409)
	s.clock = s.clock.Add(9 * time.Minute)
	equal(s, successes(20, func(int) answer { return asAsker("answer") }), 1)
	equal(s, decode[wire.OwnLink](s.byReceipt("GET", id, token("asker"), "")).State, wire.StateOpened)
}

func TestAnAnswerCountsAgainstItsAsker(t *testing.T) {
	s := newSite(t, noRateLimits, func(c *Config) { c.Links.Public.MaxTotalBytes = 1000 })
	first, second := s.nobody().newRequest(), s.nobody().newRequest()
	s.peer = "198.51.100.1:1"
	s.answer(first, envelopeOfSize(900)).expect(200)
	s.answer(second, envelopeOfSize(900)).expect(413, "whoever asked")
	s.answer(second, envelopeOfSize(90)).expect(200)
}

func TestAReceiptCannotChangeItsLinkWithoutEnd(t *testing.T) {
	s := newSite(t, noRateLimits)
	id, receipt := s.nobody().linkWith(plainEnvelope, "")
	equal(s, successes(60, func(int) answer { return s.byReceipt("PATCH", id, receipt, `{"max_views":2}`) }), 50)
}

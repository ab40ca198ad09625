package server

import (
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"testing"
	"time"

	"secrt/app/wire"
)

func TestAnEnvelopeComesBackOnceByteForByte(t *testing.T) {
	s := newSite(t)
	envelope := "{ \"z\": 1.50e1,\n\t\"a\": \"<\\u00e9é\\/>\", \"nested\": {\"type\": [ ]} }"
	id := s.create(envelope, "")
	s.claim(id).expect(200, `"envelope":`+envelope+`,`, `"expires_at":"2030-01-02T12:00:00Z"`)
	s.claim(id).expect(404)
}

func TestFailedClaimsLookAlike(t *testing.T) {
	s := newSite(t, noRateLimits)
	claimed, expired, waiting, locked := s.create(plainEnvelope, ""), s.create(plainEnvelope, `,"ttl_seconds":1`), s.create(plainEnvelope, ""), s.createLocked()
	s.claim(claimed).expect(200)
	s.clock = s.clock.Add(time.Second)

	want := s.claim("neverExisted").expect(404)
	want.header.Del("X-Request-Id")
	for name, got := range map[string]answer{
		"claimed":                  s.claim(claimed),
		"expired":                  s.claim(expired),
		"wrong token":              s.ask("claim", waiting, token("wrong"), ""),
		"the hash as a token":      s.ask("claim", waiting, hashOf("right"), ""),
		"short token":              s.ask("claim", waiting, "abcd", ""),
		"not base64":               s.ask("claim", waiting, "!", ""),
		"odd id":                   s.claim("%27%20OR%201=1"),
		"wrong token with a proof": s.ask("claim", locked, token("wrong"), proof("typo")),
		"peek, claimed":            s.peek(claimed),
		"peek, expired":            s.peek(expired),
		"peek, wrong token":        s.ask("peek", waiting, token("wrong"), ""),
	} {
		if got.header.Del("X-Request-Id"); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v, want %+v", name, got, want)
		}
	}
	s.claim(waiting).expect(200)
	s.peek(locked).expect(200, `"tries_left":10`)
}

func TestLookingConsumesNothing(t *testing.T) {
	s := newSite(t)
	id := s.create(plainEnvelope, "")
	page := s.get("/s/" + id).expect(200)
	if s.get("/s/neverExisted").body != page.body {
		t.Error("the page tells whether a link exists")
	}
	s.request(http.MethodHead, "/s/"+id, "").expect(200)
	if refused := s.get("/api/v1/secrets/" + id + "/claim").expect(405); refused.header.Get("Allow") != "POST" {
		t.Error(refused.header)
	}
	if peeked := s.peek(id).expect(200); peeked.body != `{"expires_at":"2030-01-02T12:00:00Z","kind":"secret","views_left":1}` {
		t.Error(peeked.body)
	}
	s.claim(id).expect(200)
}

func proof(passphrase string) string { return `,"passphrase_proof":"` + token(passphrase) + `"` }

func TestPassphraseProof(t *testing.T) {
	s := newSite(t, noRateLimits)
	guess := func(id string, times int) {
		for i := 1; i <= times; i++ {
			if refused := s.ask("claim", id, token("right"), proof("typo")).expect(403, fmt.Sprintf(`"tries_left":%d`, 10-i)); strings.Contains(refused.body, "ciphertext") {
				t.Fatal(refused.body)
			}
		}
	}

	survivor := s.createLocked()
	guess(survivor, 9)
	if peeked := s.peek(survivor).expect(200, `"kdf":`+lockedKDF, `"tries_left":1`); strings.Contains(peeked.body, "ciphertext") {
		t.Error(peeked.body)
	}
	s.ask("claim", survivor, token("right"), `,"passphrase_proof":"short"`).expect(400, "passphrase_proof")
	s.ask("claim", survivor, token("right"), proof("passphrase")).expect(200, "ciphertext")

	destroyed := s.createLocked()
	guess(destroyed, 10)
	s.ask("claim", destroyed, token("right"), proof("passphrase")).expect(404)

	// The reference clients know nothing of proofs, in either direction.
	s.claim(s.createLocked()).expect(200)
	unchecked := s.create(`{"kdf":`+lockedKDF+`}`, "")
	if peeked := decode[wire.PeekResponse](s.peek(unchecked)); peeked.KDF == nil || peeked.TriesLeft != 0 {
		t.Error(peeked)
	}
	s.ask("claim", unchecked, token("right"), proof("typo")).expect(200)
}

func TestLifetimes(t *testing.T) {
	s := newSite(t, noRateLimits)
	for _, ttl := range []string{"0", "-1", "1.5", "9223372036854775808", "31536001", "1e400", `"60"`} {
		s.post(createPath, createBody(plainEnvelope, `,"ttl_seconds":`+ttl)).expect(400, "from 1 to 31536000")
	}
	for ttl, want := range map[string]string{"1": "2030-01-01T12:00:01Z", "31536000": "2031-01-01T12:00:00Z", "null": "2030-01-02T12:00:00Z"} {
		s.post(createPath, createBody(plainEnvelope, `,"ttl_seconds":`+ttl)).expect(201, want)
	}

	brief := newSite(t, func(c *Config) { c.Links.DefaultTTL, c.Links.MaxTTL = 10*time.Minute, time.Hour })
	brief.post(createPath, createBody(plainEnvelope, `,"ttl_seconds":3601`)).expect(400, "from 1 to 3600")
	brief.post(createPath, createBody(plainEnvelope, "")).expect(201, "12:10:00Z")
	if page := brief.get("/").expect(200, `value="600" checked`, `value="3600">`); strings.Contains(page.body, "1 day") {
		t.Error("the page offers a lifetime that the server refuses")
	}
}

func TestBadRequestsNameTheirCause(t *testing.T) {
	s := newSite(t, noRateLimits)
	nested := func(depth int) string { return `{"a":` + strings.Repeat("[", depth) + strings.Repeat("]", depth) + `}` }
	for body, want := range map[string]string{
		``:                                      "JSON object",
		`[]`:                                    "JSON object",
		`null`:                                  "JSON object",
		`{"envelope":`:                          "invalid JSON",
		createBody(plainEnvelope, "") + `{}`:    "invalid JSON",
		createBody("{\"a\":\"\xff\"}", ""):      "invalid JSON",
		createBody(plainEnvelope, `,"views":2`): `unknown field \"views\"`,
		createBody(plainEnvelope, `,"TTL_seconds":2`):                           "unknown field",
		createBody(plainEnvelope, `,"envelope":{}`):                             "repeats a field",
		createBody(nested(15), ""):                                              "nested more than 16",
		createBody(nested(100_000), ""):                                         "nested more than 16",
		createBody(`"text"`, ""):                                                "envelope must be a JSON object",
		createBody(`null`, ""):                                                  "envelope must be a JSON object",
		`{}`:                                                                    "envelope must be a JSON object",
		createBody(`{"hint":null}`, ""):                                         "inside the ciphertext",
		createBody(`{"filename":"a"}`, ""):                                      "inside the ciphertext",
		createBody(`{"mime":"a"}`, ""):                                          "inside the ciphertext",
		createBody(`{"t\u0079pe":"file"}`, ""):                                  "inside the ciphertext",
		createBody(`{"kdf":`+envelopeOfSize(2000)+`}`, ""):                      "kdf",
		`{"envelope":{}}`:                                                       "claim_hash must be 32 bytes",
		`{"envelope":{},"claim_hash":"abcd"}`:                                   "claim_hash must be 32 bytes",
		`{"envelope":{},"claim_hash":7}`:                                        "wrong type",
		createBody(plainEnvelope, `,"passphrase_proof_hash":"ab"`):              "passphrase_proof_hash must be 32 bytes",
		createBody(plainEnvelope, `,"passphrase_proof_hash":"`+hashOf("p")+`"`): "has a passphrase",
	} {
		s.post(createPath, body).expect(400, want)
	}
	s.post(createPath, createBody(plainEnvelope, ""), "Content-Type: text/plain").expect(400, "application/json")
	s.post(createPath, createBody(nested(14), ""), "Content-Type: application/json; charset=utf-8").expect(201)
	s.ask("claim", "any", "", "").expect(400, "claim is required")
	s.ask("claim", "any", strings.Repeat("a", 9000), "").expect(400, "larger than 8 KiB")
}

func TestTheReaperRemovesWhatHasExpired(t *testing.T) {
	s := newSite(t)
	brief, lasting := s.create(plainEnvelope, `,"ttl_seconds":1`), s.create(plainEnvelope, "")
	s.clock = s.clock.Add(time.Second)
	if err := s.links.Reap(t.Context()); err != nil {
		t.Fatal(err)
	}
	s.clock = s.clock.Add(-time.Second)
	s.claim(brief).expect(404)
	s.claim(lasting).expect(200)
}

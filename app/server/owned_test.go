package server

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"secrt/app/crypto/apikey"
	"secrt/app/internal/random"
	"secrt/app/wire"
	"secrt/store"
)

func (c caller) listed(query string) string {
	var ids []string
	for _, link := range decode[wire.LinkList](c.do("GET /api/v1/secrets"+query, "").expect(200)).Links {
		ids = append(ids, link.ID)
	}
	return strings.Join(ids, " ")
}

func TestListing(t *testing.T) {
	s := newSite(t)
	member := s.join()
	key, prefix := member.newKey()
	s.join().newLink()
	s.create(plainEnvelope, "")
	a := member.newLink()
	s.clock = s.clock.Add(time.Second)
	b := decode[wire.CreateResponse](key.do("POST /api/v1/secrets", createBody(`{"kdf":`+lockedKDF+`}`, `,"ttl_seconds":60`))).ID
	c := member.newLink()
	for query, want := range map[string][]string{
		"": {c, b, a}, "?order=asc": {a, b, c}, "?sort=expires_at": {b, a, c}, "?sort=expires_at&order=desc": {c, a, b},
		"?limit=1&offset=1": {b}, "?limit=0&offset=-1": {c}, "?offset=9": {}, "?state=active": {c, b, a}, "?state=claimed": {},
	} {
		equal(s, query+member.listed(query), query+strings.Join(want, " "))
	}
	for _, query := range []string{"?limit=many", "?sort=id", "?order=1;DROP", "?state=gone"} {
		member.do("GET /api/v1/secrets"+strings.ReplaceAll(query, ";", "%3B"), "").expect(400)
	}
	member.do("GET /api/v1/secrets?limit=99999", "").expect(200, `"total":3,"limit":20000`)
	member.do("GET /api/v1/secrets/"+b, "").expect(200, `"ciphertext_size":38,"passphrase_protected":true`)
	equal(s, key.listed(""), b)
	key.do("POST /api/v1/secrets/"+a+"/burn", "").expect(404)

	member.do("POST /api/v1/apikeys/"+prefix+"/revoke", "").expect(200)
	member.do("POST /api/v1/apikeys/"+prefix+"/revoke", "").expect(400, "already revoked")
	equal(s, member.listed(""), c+" "+b+" "+a)
	s.clock = s.clock.Add(time.Minute)
	member.do("POST /api/v1/secrets/"+c+"/burn", "").expect(200)
	s.claim(c).expect(404)
	equal(s, member.listed(""), a)
}

func TestTheChecksumFollowsLinksAndNotes(t *testing.T) {
	member, seen := newSite(t).join(), map[string]bool{}
	check := func() string { return member.do("GET /api/v1/secrets/check", "").body }
	equal(member.site, check(), `{"count":0,"checksum":""}`)
	id := member.newLink()
	for range 3 {
		seen[check()], seen[check()] = true, true
		member.do("PUT /api/v1/secrets/"+id+"/meta", note(20)).expect(200)
	}
	equal(member.site, len(seen), 3)
}

func TestAnAccountsKeysShareItsTier(t *testing.T) {
	s := newSite(t, func(c *Config) { c.Links.Authed.MaxSecrets, c.Links.Authed.MaxTotalBytes = 2, 1<<20+1000 })
	member := s.join()
	key, _ := member.newKey()
	member.do("POST /api/v1/secrets", createBody(envelopeOfSize(1<<20+1), "")).expect(400, "1 MiB")
	key.do("POST /api/v1/secrets", createBody(envelopeOfSize(1<<20), "")).expect(201)
	id := member.newLink()
	key.do("POST /api/v1/secrets", createBody(plainEnvelope, "")).expect(429, "max 2 active")

	member.do("PUT /api/v1/secrets/"+id+"/meta", note(2000)).expect(413)
	for range 5 {
		member.do("PUT /api/v1/secrets/"+id+"/meta", note(400)).expect(200)
	}
	member.do("PUT /api/v1/secrets/"+id+"/meta", note(8193)).expect(400)
}

func TestKeyQuotas(t *testing.T) {
	register := func(c caller) answer {
		return c.do("POST /api/v1/apikeys/register", wire.RegisterKeyRequest{AuthToken: random.Bytes(32)})
	}
	s := newSite(t, noRateLimits)
	member, other := s.join(), s.join()
	for hour := range 4 {
		s.peer = fmt.Sprintf("192.0.2.%d:1", hour)
		equal(s, successes(10, func(int) answer { return register(member) }), 5)
		register(other).expect(429, "max 5 in 1 hour") // the address's share
		s.clock = s.clock.Add(time.Hour)
	}
	equal(s, register(member).expect(429, "max 20 in 1 day").header.Get("Retry-After"), "72000")

	s = newSite(t, noRateLimits, func(c *Config) { c.Accounts.KeyQuota = store.KeyQuota{ClientPerDay: 1} })
	register(s.join()).expect(201)
	s.clock = s.clock.Add(23 * time.Hour)
	member = s.join()
	register(member).expect(429)
	member.do("POST /api/v1/auth/device/approve", approval(s.startDevice(apikey.New()).UserCode)).expect(429)
	member.do("POST /api/v1/apikeys/register", wire.RegisterKeyRequest{AuthToken: random.Bytes(32), Scopes: "read"}).expect(400, "scopes")
}

func TestAnAccountHasOneNotesKey(t *testing.T) {
	s, x, passkey := newSite(t, noRateLimits), passphrase{7}, newAuthenticator("ES256")
	member := s.joinWithPassphrase(x)
	member.addPasskey(passkey)
	key, prefix := member.newKey()
	member.do("GET /api/v1/amk/exists", "").expect(200, `{"exists":false}`)
	equal(s, successes(10, func(i int) answer { return key.do("PUT /api/v1/amk/wrapper", wrapper(fmt.Sprint(i))) }), 1)

	mine := wrapper("")
	mine.Commitment = decode[wire.NotesKeyStatus](key.do("GET /api/v1/amk/exists", "")).Commitment
	passkeyPath := "PUT " + passkeysPath + "/" + string(must(wire.Bytes(passkey.id).MarshalText())) + "/prf-wrapper"
	for _, line := range []string{"PUT /api/v1/amk/account-wrapper", passkeyPath} {
		member.do(line, wrapper("other")).expect(409, "other_notes_key")
		member.do(line, mine).expect(200)
	}
	stored := string(must(mine.Ciphertext.MarshalText()))
	s.finishSRP(s.startSRP(member.accountID, x)).expect(200, stored)
	s.finishLogin(passkey.assert(s)).expect(200, stored, "cred_salt")

	member.do("GET /api/v1/amk/wrappers", "").expect(200, prefix)
	member.do("POST /api/v1/apikeys/"+prefix+"/revoke", "").expect(200)
	member.do("GET /api/v1/amk/wrapper?key_prefix="+prefix, "").expect(404)

	id := member.newLink()
	member.do("PUT /api/v1/secrets/"+id+"/meta", note(20)).expect(200)
	member.do("DELETE /api/v1/amk", "").expect(200)
	equal(s, member.isSignedIn(), false)
	member = s.signIn(member.accountID, x)
	equal(s, strings.Contains(member.do("GET /api/v1/secrets/"+id, "").expect(200).body+s.finishLogin(passkey.assert(s)).body, "nonce"), false)
	member.do(passkeyPath, wrapper("other")).expect(200)
}

func TestNotesCanBeSwitchedOff(t *testing.T) {
	s := newSite(t)
	member := s.join()
	id := member.newLink()
	member.do("PUT /api/v1/secrets/"+id+"/meta", note(20)).expect(200)
	member.do("GET /api/v1/secrets", "").expect(200, "enc_meta")
	s.Close()

	member.site = newSite(t, func(c *Config) { c.Data, c.Site.Notes = s.config.Data, false })
	member.do("GET /api/v1/info", "").expect(200, `"encrypted_notes":false`)
	for _, line := range []string{"PUT /api/v1/secrets/" + id + "/meta", "GET /api/v1/amk/exists", "POST /api/v1/auth/pair/start", "GET /pair"} {
		member.do(line, "{}").expect(404)
	}
	equal(s, strings.Contains(member.do("GET /api/v1/secrets", "").expect(200, id).body, "enc_meta"), false)
	equal(s, strings.Contains(member.do("GET /", "").body, `id="note"`), false)
}

func TestADeviceCodeWorksOnceEvenWhenRaced(t *testing.T) {
	s, key := newSite(t), apikey.New()
	member, started := s.join(), s.startDevice(key)
	poll := func(int) answer {
		return s.nobody().do("POST /api/v1/auth/device/poll", wire.DevicePollRequest{DeviceCode: started.DeviceCode})
	}
	equal(s, poll(0).body, `{"status":"authorization_pending"}`)
	typed := strings.ToLower(strings.Replace(started.UserCode, "-", " ", 1))
	member.do("POST /api/v1/auth/device/offer", wire.OfferRequest{UserCode: typed, PublicKey: random.Bytes(65)}).expect(200)
	poll(0).expect(200, "ecdh_public_key")

	equal(s, successes(8, func(int) answer { return member.do("POST /api/v1/auth/device/approve", approval(started.UserCode)) }), 1)
	equal(s, successes(8, func(i int) answer {
		polled := poll(i)
		if polled.status == 200 {
			key.Prefix = decode[wire.PollResponse](polled.expect(200, "complete", "amk_transfer")).Prefix
		}
		return polled
	}), 1)
	equal(s, len(decode[wire.APIKeyList](member.do("GET /api/v1/apikeys", "")).Keys), 1)
	s.bearer("", key.Credential()).do("GET /api/v1/info", "").expect(200, member.accountID)

	started = s.startDevice(key)
	s.clock = s.clock.Add(10 * time.Minute)
	poll(0).expect(400, `"error":"expired_token"`)
	member.do("POST /api/v1/auth/device/approve", approval(started.UserCode)).expect(400)
}

func TestAPairingWorksOnceEvenWhenRaced(t *testing.T) {
	s := newSite(t)
	member := s.join()
	started := member.startPairing()
	poll := wire.PairPollRequest{PollToken: started.PollToken}
	equal(s, successes(8, func(int) answer { return member.do("POST /api/v1/auth/pair/approve", approval(started.UserCode)) }), 1)
	member.do("GET /api/v1/auth/pair/challenge?user_code="+started.UserCode, "").expect(409, `"state":"approved"`)
	member.do("POST /api/v1/auth/pair/poll", poll).expect(200, "amk_transfer")
	equal(s, member.do("POST /api/v1/auth/pair/poll", poll).body, `{"status":"expired"}`)

	started = member.startPairing()
	member.do("POST /api/v1/auth/pair/cancel", wire.PairPollRequest{PollToken: started.PollToken}).expect(200)
	member.do("POST /api/v1/auth/pair/approve", approval(started.UserCode)).expect(409, "cancelled")
}

package server

import (
	"encoding/csv"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"secrt/app/internal/testkit"
	"secrt/app/wire"
	"secrt/store"
	"secrt/views"
)

const trailPath = "GET /api/v1/operator/audit"

func auditing(mode store.AuditMode) func(*Config) { return func(c *Config) { c.Site.Audit = mode } }

func (s *site) operator() caller { return s.joinWith(newAuthenticator("ES256"), s.invite(true)) }

// trail returns entries oldest first.
func (c caller) trail(line string) []wire.AuditEntry {
	c.site.t.Helper()
	entries := decode[wire.AuditPage](c.do(line, "").expect(200)).Entries
	slices.Reverse(entries)
	return entries
}

func actions(entries []wire.AuditEntry) string {
	var names []string
	for _, e := range entries {
		names = append(names, e.Action)
	}
	return strings.Join(names, " ")
}

// since returns a function that gives the entries made since it was last called.
func (c caller) since() func() []wire.AuditEntry {
	seen := len(c.trail(trailPath + "?limit=1000"))
	return func() []wire.AuditEntry {
		c.site.t.Helper()
		all := c.trail(trailPath + "?limit=1000")
		fresh := all[seen:]
		seen = len(all)
		return fresh
	}
}

func TestEachModeRecordsWhatItSays(t *testing.T) {
	const life = "SECRET_SHARED ACCESS_DENIED SHARED_SECRET_ACCESSED SHARED_SECRET_DESTROYED"
	for mode, want := range map[store.AuditMode][3]string{
		store.AuditOff: {"", "", "adds nothing"}, store.AuditPrivate: {life, "", "no network address"}, store.AuditFull: {life, life + " ACCESS_DENIED ACCOUNT_REQUESTED", "full audit trail"},
	} {
		s := newSite(t, auditing(mode))
		operator := s.operator()
		fresh := operator.since()
		use := func(id string) {
			s.ask("claim", id, token("thief"), "").expect(404)
			s.post("/api/v1/secrets/"+id+"/claim", claimBody, "User-Agent: a browser").expect(200)
		}
		use(operator.newLink())
		equal(s, actions(fresh()), want[0])
		use(s.create(plainEnvelope, ""))
		s.get("/api/v1/secrets").expect(401)
		s.enroll()
		equal(s, actions(fresh()), want[1])
		equal(s, s.holds("192.0.2.1") || s.holds("a browser"), mode == store.AuditFull)
		s.get("/privacy").expect(200, want[2])
	}
}

func TestALinksTrailAndTheHeaders(t *testing.T) {
	s := newSite(t, auditing(store.AuditFull))
	member := s.join()
	key, prefix := member.newKey()
	id, receipt := key.linkWith(lockedEnvelope, withProofHash)
	s.ask("claim", id, token("right"), wrongProof).expect(403)
	s.byReceipt("PATCH", id, receipt, `{"max_views":2}`).expect(200)
	claimed := s.claim(id).expect(200)
	member.do("POST /api/v1/secrets/"+id+"/burn", "").expect(200)

	trail := member.trail("GET /api/v1/secrets/" + id + "/audit")
	equal(s, actions(trail), "SECRET_SHARED ACCESS_DENIED SHARE_UPDATED SHARED_SECRET_ACCESSED SHARE_REVOKED")
	equal(s, trail[0].Credential+trail[0].ActorID+trail[1].Status+trail[3].ActorID+trail[3].Address, "api_key:"+prefix+member.accountID+"denied")
	equal(s, claimed.header.Get("X-Audit-ID")+claimed.header.Get("X-Log-Hash"), fmt.Sprintf("%d%x", trail[3].ID, []byte(trail[3].Hash)))
	equal(s, regexp.MustCompile(`^{"destruction_hash":"[0-9a-f]{64}","reason":"burned"}$`).Match(trail[4].Details), true)
	equal(s, s.claim(id).header.Get("X-Audit-ID")+s.get("/healthz").header.Get("X-Audit-ID"), "")
}

func TestAnItemsTrail(t *testing.T) {
	s, x := newSite(t, noRateLimits), passphrase{7}
	owner, outsider := s.joinWithPassphrase(x), s.joinWithPassphrase(x)
	vault := owner.newVault()
	owner.newItem()
	ref, link := owner.newItem(), owner.newLink()
	viewer, item := owner.shareWithNew(vault, wire.RoleView), "/v1/secrets/"+ref
	machine, _ := owner.newMachine(newMachineRequest(vault, wire.RoleView))
	owner.do("PUT "+item, content(20)).expect(200)
	viewer.do("GET /v1/secrets", "").expect(200) // Titles alone are no reading.
	viewer.do("GET "+item, "").expect(200)
	viewer.do("POST "+item+"/copied", "").expect(200)
	machine.do("GET /v1/secrets?include=values", "").expect(200)
	viewer.do("DELETE "+item, "").expect(403)
	outsider.with("X-Vault-Id: "+vault).do("GET "+item, "").expect(404)
	owner.with(`If-Match: "1"`).do("PUT "+item, content(20)).expect(412)
	owner.do("PUT "+item+"/links/"+link, "").expect(200)
	owner.do("DELETE "+item, "").expect(200)

	path := "GET /v1/vaults/" + vault + "/audit"
	trail := owner.trail(path + "?key_ref=" + ref)
	equal(s, actions(trail), "SECRET_CREATED SECRET_UPDATED SECRET_VIEWED SECRET_COPIED SECRET_VIEWED SECRET_SHARED SHARE_REVOKED SECRET_DELETED")
	equal(s, fmt.Sprintf("%x %s %s", []byte(trail[1].ItemRef), trail[1].Details, trail[2].ActorID), ref+` {"previous_version":1,"version":2} `+viewer.accountID)
	denials := owner.trail(path + "?action=ACCESS_DENIED")
	equal(s, fmt.Sprint(len(denials), denials[0].ActorID, denials[1].ActorID), fmt.Sprint(2, viewer.accountID, outsider.accountID))
	answer{t: t, body: actions(owner.trail(path))}.expect(0, "VAULT_CREATED", "MEMBER_SET MACHINE_CREATED SIGNED_IN", "SHARE_REVOKED")
	viewer.do(path, "").expect(403)
}

func TestOnlyGivingUpTheHistoryIsRecordedAsErasingIt(t *testing.T) {
	s := newSite(t)
	owner := s.joinWithPassphrase(passphrase{7})
	vault := "/v1/vaults/" + owner.newVault()
	owner.do("PATCH "+vault, `{"keeps_history":false}`).expect(200)
	owner.do("PATCH "+vault, `{}`).expect(200)
	trail := owner.trail("GET " + vault + "/audit?action=VAULT_CHANGED")
	equal(s, fmt.Sprintf("%s %s", trail[0].Details, trail[1].Details), `{"history_erased":true} {}`)
}

func TestAccountAndOperatorEvents(t *testing.T) {
	s, x := newSite(t, noRateLimits), passphrase{7}
	operator := s.operator()
	fresh := operator.since()
	member := s.joinWithPassphrase(x)
	key, prefix := member.newKey()
	member.do("POST /api/v1/apikeys/"+prefix+"/revoke", "")
	equal(s, actions(fresh()), "INVITATION_CREATED ACCOUNT_CREATED SIGNED_IN API_KEY_CREATED API_KEY_REVOKED")

	key.do("GET /api/v1/info", "").expect(200)
	s.finishSRP(s.startSRP(member.accountID, passphrase{8})).expect(401)
	s.finishSRP(s.startSRP("nobody", x)).expect(401)
	member.do(trailPath, "").expect(403)
	denials := fresh()
	equal(s, actions(denials), "ACCESS_DENIED ACCESS_DENIED ACCESS_DENIED")
	equal(s, denials[0].Credential+denials[1].ResourceID+denials[2].ActorID, "api_key:"+prefix+member.accountID+member.accountID)

	for _, action := range []string{"suspend", "resume"} {
		operator.do("POST /api/v1/operator/users/"+member.accountID+"/"+action, "").expect(200)
	}
	member = s.signIn(member.accountID, x)
	member.newLink()
	member.do("DELETE /api/v1/auth/account", "").expect(200)
	equal(s, actions(fresh()), "ACCOUNT_SUSPENDED ACCOUNT_RESUMED SIGNED_IN SECRET_SHARED SHARE_REVOKED ACCOUNT_DELETED")
	equal(s, actions(operator.trail(trailPath+"?action=signed_in&account="+member.accountID)), "SIGNED_IN SIGNED_IN")
	equal(s, actions(operator.trail(trailPath+"?until=2029-12-31")), "")
	operator.do(trailPath+"?since=yesterday", "").expect(400, "since must be")
	operator.do("POST /api/v1/operator/audit/verify", "{}").expect(200, `"ok":true`)
}

func TestDenialsCannotFillTheDisk(t *testing.T) {
	s := newSite(t, noRateLimits)
	operator, member := s.operator(), s.join()
	var ids []string
	for range 20 {
		ids = append(ids, member.newLink())
	}
	fresh := operator.since()
	for i := range 500 {
		s.ask("claim", ids[i/25], token("thief"), "").expect(404)
	}
	equal(s, len(fresh()), 60)
	for range 100 {
		member.do(trailPath, "").expect(403)
	}
	equal(s, len(fresh()), 10)
	s.clock = s.clock.Add(time.Hour)
	s.reap()
	member.do(trailPath, "")
	last := fresh()
	equal(s, actions(last)+string(last[0].Details), `DENIALS_OMITTED ACCESS_DENIED{"count":530,"since":"2030-01-01T12:00:00Z"}`)
}

func TestExportsAreSafeInASpreadsheet(t *testing.T) {
	s := newSite(t, auditing(store.AuditFull))
	operator := s.operator()
	operator.with("User-Agent:  @x;-2+3\t=1").do("PATCH /api/v1/auth/account", wire.RenameRequest{Name: `=HYPERLINK("a","é")`}).expect(200)
	rows := must(csv.NewReader(strings.NewReader(operator.do(trailPath+"?format=csv", "").expect(200).body)).ReadAll())
	last := rows[len(rows)-1]
	equal(s, last[5]+last[12], `'=HYPERLINK("a","é") '@x;'-2+3 =1`)
	lines := strings.Split(strings.TrimSpace(operator.do(trailPath+"?format=jsonl", "").expect(200).body), "\n")
	equal(s, len(lines), len(rows)-1)
	equal(s, decode[wire.AuditEntry](answer{t: t, body: lines[len(lines)-1]}).ActorName, `=HYPERLINK("a","é")`)
}

func TestEveryActionHasWordsAndIsSpecified(t *testing.T) {
	read := func(name string) string { return string(must(os.ReadFile(testkit.ProjectFile(name)))) }
	found := regexp.MustCompile(`Action = "(\w+)"`).FindAllStringSubmatch(read("store/audit_actions.go"), -1)
	if len(found) != len(views.ActionWords) {
		t.Errorf("%d actions, and words for %d", len(found), len(views.ActionWords))
	}
	for _, action := range found {
		if !strings.Contains(fmt.Sprint(views.ActionWords), "["+action[1]+" ") || !strings.Contains(read("spec/audit.md"), "`"+action[1]+"`") {
			t.Errorf("%s lacks its words, or its place in the specification", action[1])
		}
	}
}

package server

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"secrt/app/internal/testkit"
	"secrt/app/notify"
	"secrt/app/wire"
)

const reader = "reader@example.org"

func withMail(box *testkit.MailServer) func(*Config) {
	return func(c *Config) { c.Notify.SMTP = must(notify.ParseSMTP("smtp://"+box.Address, "secrt@example.org")) }
}

func (s *site) askCode(id, email string) answer {
	return s.ask("code", id, token("right"), fmt.Sprintf(`,"email":%q`, email))
}

func withCode(email, code string) string { return fmt.Sprintf(`,"email":%q,"code":%q`, email, code) }

func (s *site) ticket(box *testkit.MailServer) string {
	s.post("/api/v1/mail/code", asJSON(wire.MailConfirmation{Email: reader})).expect(200)
	confirmed := s.post("/api/v1/mail/confirm", asJSON(wire.MailConfirmation{Email: reader, Code: box.Code()})).expect(200)
	return `,"notify_ticket":"` + decode[wire.MailTicket](confirmed).Ticket + `"`
}

func (s *site) deliver(byMail bool) {
	s.t.Helper()
	if err := s.courier.DeliverDue(s.t.Context(), byMail); err != nil {
		s.t.Fatal(err)
	}
}

// holds reports whether any file in the data folder, or the log, has the text.
func (s *site) holds(text string) bool {
	all := s.logs.String()
	for _, name := range must(filepath.Glob(filepath.Join(s.config.Data, "*"))) {
		all += string(must(os.ReadFile(name)))
	}
	return strings.Contains(all, text)
}

func TestALinkForMailAddresses(t *testing.T) {
	box := testkit.StartMailServer(t)
	s := newSite(t, noRateLimits, withMail(box))
	body := withProofHash + `,"max_views":2,"allowed_emails":["A Reader <Reader@Example.org>","other@bücher.example"]`
	id, twin := s.create(lockedEnvelope, body), s.create(lockedEnvelope, body)
	claim := func(more string) answer { return s.ask("claim", id, token("right"), more) }
	s.peek(id).expect(200, `"needs_code":true`)
	claim(wrongProof).expect(403, "code_required")
	s.askCode(id, "stranger@example.org").expect(403, "wrong_recipient")
	s.ask("code", id, token("thief"), `,"email":"`+reader+`"`).expect(404)
	s.askCode(s.create(plainEnvelope, ""), reader).expect(403)
	equal(s, len(box.Take()), 0)

	s.askCode(id, " READER@example.org ").expect(200)
	code := box.Code()
	s.ask("claim", twin, token("right"), withCode(reader, code)).expect(403, "wrong_code")
	claim(withCode("other@bücher.example", code)).expect(403, "wrong_code")
	claim(withCode(reader, "x")+wrongProof).expect(403, "wrong_code", `"tries_left":4`)
	s.peek(id).expect(200, `"tries_left":10`, `"views_left":2`)
	claim(withCode(reader, code)+wrongProof).expect(403, "wrong_passphrase")
	equal(s, successes(10, func(int) answer { return claim(withCode(reader, code[:3]+" "+code[3:]) + rightProof) }), 1)

	s.askCode(id, reader).expect(200)
	code = box.Code()
	successes(5, func(int) answer { return claim(withCode(reader, "wrong")) })
	claim(withCode(reader, code)).expect(403, `"tries_left":0`)
	s.askCode(id, reader).expect(200)
	s.clock = s.clock.Add(10 * time.Minute)
	claim(withCode(reader, box.Code())).expect(403, "expired")
	s.peek(id).expect(200, `"views_left":1`)
	equal(s, s.holds("example.org"), false)
}

func TestNobodyCanFloodAMailbox(t *testing.T) {
	box := testkit.StartMailServer(t)
	s := newSite(t, noRateLimits, withMail(box), func(c *Config) { c.Notify.MaxCodesPerHour = 30 })
	mail := func(address string) answer {
		return s.post("/api/v1/mail/code", asJSON(wire.MailConfirmation{Email: address}))
	}
	for range 8 {
		s.ticket(box) // Codes that are used do not count.
	}
	for i := range 20 {
		s.peer = fmt.Sprintf("198.51.100.%d:1", i)
		mail(fmt.Sprintf("Rea.der+%d@example.org", i))
	}
	equal(s, len(box.Take()), 5)
	equal(s, successes(30, func(i int) answer { return mail(fmt.Sprint("n", i, "@example.org")) }), 9) // This address has asked once before.
	for i := range 20 {
		s.peer = fmt.Sprintf("203.0.113.%d:1", i)
		mail(fmt.Sprint("m", i, "@example.org"))
	}
	equal(s, len(box.Take()), 30-8-5)

	s.clock = s.clock.Add(time.Hour)
	for range 30 {
		s.ticket(box)
	}
	mail(reader).expect(429)
	s.peer = stranger
	s.askCode(s.create(plainEnvelope, `,"allowed_emails":["x@example.org"]`), "x@example.org").expect(200)

	for _, address := range []string{"", "a@b.example, c@d.example", "a@b.example\r\nBcc: c@d.example", "a%c.example@b.example", "a@[10.0.0.1]", `"a b"@c.example`} {
		mail(address).expect(400, "not a mail address")
	}
	s.post(createPath, createBody(plainEnvelope, `,"notify_ticket":"`+reader+`"`)).expect(400, "bad_ticket")
}

func TestASenderWhoOptsInIsTold(t *testing.T) {
	box := testkit.StartMailServer(t)
	s := newSite(t, noRateLimits, withMail(box))
	ticket := s.ticket(box)
	opened, expired, asked := s.create(plainEnvelope, ticket+`,"max_views":2`), s.create(plainEnvelope, ticket), s.nobody().newRequest(ticket)
	burned, receipt := s.nobody().linkWith(plainEnvelope, ticket)
	s.claim(opened)
	s.claim(s.create(plainEnvelope, ""))
	s.answer(asked, "{}")
	s.ask("claim", asked, token("asker"), `,"kind":"answer"`).expect(200)
	s.byReceipt("POST", burned+"/burn", receipt, "").expect(200)
	s.clock = s.clock.Add(24 * time.Hour)
	s.reap()
	equal(s, s.holds(reader), false)

	s.deliver(true)
	mails := box.Take()
	equal(s, len(mails), 3)
	for i, want := range []string{opened + " was opened on 1 January 2030 at 12:00 UTC. Views left: 1.", asked + " was answered", expired + " expired"} {
		if mails[i].To != reader || !strings.Contains(mails[i].Body, want) {
			t.Errorf("%+v, want %q", mails[i], want)
		}
	}
	s.clock = s.clock.Add(365 * 24 * time.Hour)
	s.post(createPath, createBody(plainEnvelope, ticket)).expect(400, "bad_ticket")
}

func TestMailIsRetriedUnlessRefusedForGood(t *testing.T) {
	box := testkit.StartMailServer(t)
	s := newSite(t, noRateLimits, withMail(box))
	ticket := s.ticket(box)
	for code, want := range map[int]int{451: 1, 550: 0} {
		box.Answer(func() error { return &smtp.SMTPError{Code: code, Message: "not for " + reader} })
		s.claim(s.create(plainEnvelope, ticket)).expect(200)
		s.deliver(true)
		s.post("/api/v1/mail/code", asJSON(wire.MailConfirmation{Email: reader})).expect(map[int]int{451: 502, 550: 400}[code], "mail_failed")
		box.Answer(nil)
		s.deliver(true)
		equal(s, len(box.Take()), 0)
		s.clock = s.clock.Add(2 * time.Second)
		s.deliver(true)
		equal(s, len(box.Take()), want)
	}
	equal(s, s.holds(reader), false)
}

type receiver struct {
	sync.Mutex
	status      int
	ids, bodies []string
}

func (h *receiver) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h.Lock()
	defer h.Unlock()
	h.ids, h.bodies = append(h.ids, r.Header.Get("Webhook-Id")), append(h.bodies, string(must(io.ReadAll(r.Body))))
	w.Header().Set("Location", "/elsewhere")
	w.WriteHeader(h.status)
}

func withWebhook(t *testing.T, h *receiver) func(*Config) {
	listener := httptest.NewServer(h)
	t.Cleanup(listener.Close)
	return func(c *Config) { c.Notify.WebhookURL = must(notify.ParseWebhookURL(listener.URL + "/private-topic")) }
}

func TestWebhooksTellOfEveryEnd(t *testing.T) {
	hook := &receiver{status: 204}
	s := newSite(t, noRateLimits, withWebhook(t, hook))
	member := s.join()
	opened, burned, expired := s.create(plainEnvelope, ""), member.newLink(), s.create(plainEnvelope, "")
	destroyed, asked := s.create(lockedEnvelope, withProofHash+`,"strict_tries":1`), s.nobody().newRequest(`,"ttl_seconds":99999`)
	s.ask("claim", opened, token("thief"), "").expect(404)
	s.claim(opened)
	member.do("POST /api/v1/secrets/"+burned+"/burn", "")
	s.ask("claim", destroyed, token("right"), wrongProof)
	s.answer(asked, "{}")
	s.enroll()
	s.clock = s.clock.Add(24 * time.Hour)
	s.reap()
	s.deliver(false)
	equal(s, len(hook.bodies), 6)
	equal(s, hook.bodies[0], `{"type":"link.opened","timestamp":"2030-01-01T12:00:00Z","data":{"id":"`+opened+`","views_left":0}}`)
	for i, want := range [][2]string{{"link.burned", member.accountID}, {"link.destroyed", destroyed}, {"request.answered", asked}, {"account.requested", ""}, {"link.expired", expired}} {
		answer{t: t, body: hook.bodies[i+1]}.expect(0, want[:]...)
	}
}

func TestAWebhookBacksOffAndGivesUpAfterADay(t *testing.T) {
	hook := &receiver{status: http.StatusTemporaryRedirect}
	s := newSite(t, withWebhook(t, hook))
	s.claim(s.create(plainEnvelope, ""))
	var tries []int
	for _, wait := range []time.Duration{0, time.Second, time.Second, 9 * time.Second, time.Second} {
		s.clock = s.clock.Add(wait)
		s.deliver(false)
		tries = append(tries, len(hook.ids))
	}
	equal(s, fmt.Sprint(tries), "[1 1 2 2 3]")
	for range 48 {
		s.clock = s.clock.Add(time.Hour)
		s.deliver(false)
	}
	equal(s, strings.Join(hook.ids, ""), strings.Repeat(hook.ids[0], 10))
	equal(s, s.holds("giving up on a webhook") && !s.holds("private-topic"), true)
}

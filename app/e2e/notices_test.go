package e2e

import (
	"crypto/tls"
	"encoding/pem"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	webhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"secrt/app/internal/testkit"
)

const readerAddress = "reader@example.org"

func mailFlags(box *testkit.MailServer) []string {
	return []string{"--smtp-url", "smtp://" + box.Address, "--smtp-from", "secrt <secrt@example.org>"}
}

func (u *user) confirmAddress(box *testkit.MailServer) {
	u.run("", "notify", readerAddress)
	u.run("", "notify", readerAddress, "--code", box.Code())
}

type delivery struct {
	header http.Header
	body   string
}

func receive(t *testing.T, deliveries chan delivery) delivery {
	t.Helper()
	select {
	case d := <-deliveries:
		return d
	case <-time.After(patience):
		t.Fatal("no webhook came")
		return delivery{}
	}
}

func TestNoticesOutlastReceiversThatHangAndACrash(t *testing.T) {
	t.Parallel()
	box, deliveries, stuck := testkit.StartMailServer(t), make(chan delivery, 100), make(chan struct{})
	var hanging atomic.Bool
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		hang := hanging.Load()
		if deliveries <- (delivery{r.Header, string(body)}); hang {
			<-stuck
		}
	}))
	defer hook.Close()
	defer close(stuck)
	flags := append(mailFlags(box), "--webhook-url", hook.URL)
	s := startServer(t, flags...)
	u := s.user()
	u.confirmAddress(box)
	var mailTries atomic.Int64
	hanging.Store(true)
	box.Answer(func() error { mailTries.Add(1); <-stuck; return io.EOF })

	link := u.send("the content", "--notify", readerAddress)
	u.get(link)
	first := receive(t, deliveries)
	// Both receivers hang now, and claims go on. Each try is given up on, and made again.
	equal(t, u.get(u.send("meanwhile")), "meanwhile")
	eventually(t, "a second try at the mail", func() bool { return mailTries.Load() >= 2 })
	s.kill()
	contains(t, s.log.String(), "cannot deliver a mail yet", "cannot deliver a webhook yet")
	for hanging.Store(false); len(deliveries) > 0; {
		<-deliveries
	}
	box.Answer(nil)

	s = startServerIn(t, s.data, flags...)
	verifier, err := webhooks.NewWebhook(s.admin("webhook-secret"))
	check(t, err)
	again := receive(t, deliveries)
	if again.body != first.body {
		again = receive(t, deliveries)
	}
	check(t, verifier.Verify([]byte(again.body), again.header))
	equal(t, verifier.Verify([]byte(again.body+" "), again.header) != nil, true)
	equal(t, again.header.Get("Webhook-Id"), first.header.Get("Webhook-Id"))
	mail, l := box.Next(), parseLink(t, link)
	contains(t, again.body+mail.Body, `"link.opened"`, l.ID+" was opened")
	equal(t, strings.Contains(again.body+mail.Body, l.Fragment()[1:]), false)
}

func TestAPlainTextWebhook(t *testing.T) {
	t.Parallel()
	deliveries := make(chan delivery, 1)
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		deliveries <- delivery{r.Header, string(body)}
	}))
	defer hook.Close()
	const secret = "whsec_YSBzZWNyZXQgZm9yIHRoaXMgdGVzdCBvbmx5"
	u := startServer(t, "--webhook-url", strings.Replace(hook.URL, "//", "//:token@", 1), "--webhook-format", "text", "--webhook-secret", secret).user()
	u.get(u.send("x"))
	got := receive(t, deliveries)
	contains(t, got.body+got.header.Get("Title")+got.header.Get("Authorization"), " was opened on ", "secrt: a link was opened", "Basic OnRva2Vu")
	verifier, _ := webhooks.NewWebhook(secret)
	check(t, verifier.Verify([]byte(got.body), got.header))
}

func TestCodesByMailOverTLS(t *testing.T) {
	t.Parallel()
	site := httptest.NewTLSServer(nil) // It lends its certificate for 127.0.0.1.
	defer site.Close()
	box := testkit.StartMailServer(t, &tls.Config{Certificates: site.TLS.Certificates})
	flags := []string{"--smtp-url", "smtps://" + url.UserPassword(testkit.MailUser, testkit.MailPassword).String() + "@" + box.Address, "--smtp-from", "a@example.org"}
	contains(t, startServer(t, flags...).user().fail(1, "notify", readerAddress), "could not send mail")

	roots := filepath.Join(t.TempDir(), "roots.pem")
	check(t, os.WriteFile(roots, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: site.Certificate().Raw}), 0o600))
	u := startServerWith(t, []string{"SSL_CERT_FILE=" + roots}, t.TempDir(), flags...).user()
	contains(t, u.fail(2, "send", "--text", "x", "--notify", readerAddress), "secrt notify")
	link := u.send("for you", "--allow-email", readerAddress)
	contains(t, u.fail(1, "get", link), "--email")
	contains(t, u.fail(1, "get", link, "--email", "other@example.org"), "did not name")
	contains(t, u.fail(1, "get", link, "--email", readerAddress), "--code")
	mail := box.Next()
	equal(t, mail.SignedIn && mail.OverTLS, true)
	contains(t, u.fail(1, "get", link, "--email", readerAddress, "--code", "x"), "not the code")
	equal(t, u.get(link, "--email", readerAddress, "--code", mail.Body[len("Your code is "):][:6]), "for you")
}

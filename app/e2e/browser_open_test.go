package e2e

import (
	"bytes"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"secrt/app/crypto/envelope"
)

func TestBrowserClaimsNothingUntilAClick(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	link := s.user().send("x")
	for _, visit := range []func(string) (*http.Response, error){httpClient.Get, httpClient.Head} {
		response, err := visit(link)
		check(t, err)
		response.Body.Close()
	}
	// The countdown shows once the page has done all that it does by itself.
	newTab(t).visit(link).see("Expires in").press("\r")
	equal(t, s.user().get(link), "x")
}

func TestBrowserClaimsNothingBeforeTheModuleIsReady(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	p.intercept(".wasm", htmlError(502))
	link := newUser(t).send("x", "--base-url", p.url)
	b := newTab(t).visit(link).see("encryption code did not start").click("#claim").see("encryption code did not start")
	equal(t, p.count("/claim"), 0)
	p.intercept(".wasm", nil)
	b.click("#claim").see("Here is your secret")
}

func TestBrowserRetriesAPassphrase(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	b := newTab(t)
	link := b.visit(p.url).fill("#text", "x").fill("#passphrase", "right one").createLink()
	b.visit(link).see("The sender added one").click("#claim").see("Enter the passphrase")
	b.fill("#passphrase", "typo").click("#claim").see("not right", "Tries left: 9")
	equal(t, s.isWaiting(link), true)
	equal(t, eval[string](b, `location.href`), link)
	equal(t, eval[string](b.click("#show-passphrase"), `document.querySelector("#passphrase").type`), "text")
	equal(t, b.fill("#passphrase", "right one").press("\r").see("Here is your secret").click("#reveal").text("#secret"), "x")
	equal(t, p.count("right one")+p.count("typo"), 0)
}

func TestBrowserRetriesWithoutASecondClaimWhenThereIsNoProof(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	link := strings.Replace(s.uploadWithoutProof(text("x"), "right"), s.url, p.url, 1)
	b := newTab(t).visit(link).see("The sender added one").click("#claim").see("Enter the passphrase")
	equal(t, s.isWaiting(link), true)
	b.fill("#passphrase", "typo").click("#claim").see("keep this page open")
	equal(t, b.fill("#passphrase", "right").click("#claim").see("Here is your secret").click("#reveal").text("#secret"), "x")
	equal(t, p.count("/claim"), 1)
}

func TestBrowserCountsDownToDestruction(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	link := s.upload(seal(t, text("x"), "right"))
	b := newTab(t).visit(link)
	for left := 9; left > 0; left-- {
		b.fill("#passphrase", "typo").click("#claim").see(fmt.Sprint("Tries left: ", left))
	}
	b.click("#claim").see("Too many wrong passphrases")
	equal(t, s.isWaiting(link), false)
}

func TestBrowserOpensMangledLinks(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	for _, pattern := range []string{
		"%s?fbclid=x#%s%s", "%s#%s%s&utm_source=x", "%s#%s%s).", "%s%%23%s%s", "%s#%s%%0D%%0A%%20%s", "%s/#%s%s%%3E",
	} {
		address, key, _ := strings.Cut(s.user().send(pattern), "#")
		b := newTab(t)
		equal(t, b.openText(fmt.Sprintf(pattern, address, key[:20], key[20:]), ""), pattern)
		equal(t, eval[string](b, `location.href`), address)
	}
}

func TestBrowserAsksForTheWholeLink(t *testing.T) {
	s := startServer(t)
	link := s.user().send("x")
	address, _, _ := strings.Cut(link, "#")
	b := newTab(t).visit(address).see("incomplete", "is missing")
	b.fill("#whole-link", "hello").click("#paste button").see("does not look like a link")
	b.fill("#whole-link", "<"+link[:40]+"\n"+link[40:]+">").click("#paste button").see("Expires in")

	b = newTab(t).visit(link[:len(link)-1]).see("incomplete", "cut short")
	equal(t, s.isWaiting(link), true)
	eval[any](b, `location.href = %s`, link)
	b.see("Expires in").click("#claim").see("Here is your secret")
}

func TestBrowserSaysTheSameForEveryDeadLink(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	u := s.user()
	expired, claimed, wrongKey := u.send("x", "--ttl", "1"), u.send("x"), parseLink(t, u.send("x"))
	b := newTab(t).visit(claimed).see("Expires in")
	u.get(claimed)
	want := eval[string](b.click("#claim").see("already opened, or it has expired"), `document.body.innerText`)
	wrongKey.Key[0]++
	eventually(t, "expiry", func() bool { return !s.isWaiting(expired) })
	for _, link := range []string{expired, claimed, wrongKey.String()} {
		equal(t, eval[string](newTab(t).visit(link).see("no longer here"), `document.body.innerText`), want)
	}
	// Hidden states included: none speaks of the protocol's insides.
	equal(t, regexp.MustCompile(`(?i)claim|token|hash|envelope|404`).FindString(b.text("body")), "")
}

func TestBrowserExplainsWhyOpeningFailed(t *testing.T) {
	t.Parallel()
	s := startServer(t, "--claim-rate", "0.001", "--claim-burst", "4")
	altered := func(passphrase, from, to string) string {
		sealed := seal(t, text("x"), passphrase)
		sealed.Envelope = bytes.Replace(sealed.Envelope, []byte(from), []byte(to), 1)
		return s.upload(sealed)
	}
	newTab(t).visit(altered("", `"ciphertext":"`, `"ciphertext":"AAAA`)).click("#claim").see("is damaged")
	newTab(t).visit(altered("", `"v":1`, `"v":2`)).click("#claim").see("cannot be read here")
	newTab(t).visit(altered("p", `19456`, `99999999`)).fill("#passphrase", "p").click("#claim").see("cannot be read here")

	p := startProxy(t).forward(s, "")
	link := newUser(t).send("x", "--base-url", p.url)
	b := newTab(t).visit(link)
	p.intercept("/claim", htmlError(502))
	b.click("#claim").see("replied with error 502")
	p.intercept("/claim", hangUp)
	b.click("#claim").see("could not be reached")
	newTab(t).visit(link).see("too many requests")
	p.intercept("/claim", nil)
	b.click("#claim").see("Here is your secret")
}

func TestBrowserWarnsBeforeAnUnsavedSecretIsLost(t *testing.T) {
	s := startServer(t)
	b := newTab(t)
	b.openText(s.user().send("x"), "")
	run(b, chromedp.Reload())
	b.see("already opened, or it has expired")
	equal(t, len(b.dialogs), 1)
	equal(t, <-b.dialogs, "beforeunload")

	b.openText(s.user().send("x"), "")
	run(b.click("#copy").see("Copied."), chromedp.Reload())
	equal(t, len(b.see("already opened").dialogs), 0)
}

func TestBrowserShowsFileNamesAsTextAndSavesThemSafely(t *testing.T) {
	t.Parallel()
	s, b := startServer(t), newTab(t)
	const page = "<script>alert(1)</script>"
	for name, want := range safeNames {
		link := s.upload(seal(t, envelope.Secret{Type: envelope.File, Filename: name, MIME: "text/html", Content: []byte(page)}, ""))
		saved, content := b.visit(link).click("#claim").see("Here is your file", name, want).download("#download-file")
		equal(t, saved, want)
		equal(t, content, page)
	}
	equal(t, len(b.dialogs), 0)
}

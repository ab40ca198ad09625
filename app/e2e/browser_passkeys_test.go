package e2e

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"secrt/app/crypto/account"

	"github.com/chromedp/cdproto/webauthn"
)

func TestBrowserPasskeyFromSetUpToTheCLI(t *testing.T) {
	t.Parallel()
	s, first := startServer(t), newTab(t).plugIn(prfAlways)
	site, setup := onLocalhost(s.url), s.setupLink()
	first.visit(onLocalhost(setup)).see("This account will be an operator").review("join")
	first.click("#use-passkey").see("Nothing is waiting", "People").review("dashboard-empty")
	first.leaveBy("#sign-out").see("Sign in with a passkey").review("login")
	first.visit(onLocalhost(setup)).see("This link no longer works")
	first.visit(site + "/settings").see("Sign in with a passkey").click("#use-passkey").see("Can unlock your notes")

	key := first.fill("#key-label", "<b>deploy</b>").click("#create-key").shownOnce("Your new API key")
	first.review("new-key")
	first.leaveBy(closeOnce).see("<b>deploy</b>", "Reads notes", "This browser has the key").review("settings")
	first.visit(site).review("send-signed-in")
	first.sendWithNote(site, "from the <i>browser</i>")
	script := s.user("SECRT_API_KEY=" + key)
	script.send("x", "--note", "from the script")
	contains(t, script.run("", "list"), "from the script")

	second := first.copyTo(newTab(t).plugIn(prfNever))
	second.visit(site+"/login").click("#use-passkey").see("cannot read your notes yet", "Encrypted note").review("dashboard-locked")
	code := second.leaveBy("#notes-locked a").see("Get the key to your notes").text(`[data-slot="code"]`)
	second.review("pair-waiting")
	first.visit(site+"/pair").fill("#code", "AAAA-AAAA").click("#look-up").see("No device is waiting").review("pair-code")
	digits := first.fill("#code", strings.ToLower(code)).click("#look-up").see("Do the digits match?").text("#comparison")
	second.see("Compare the digits", digits)
	first.review("pair-confirm")
	first.click("#approved").see("The key is on its way")
	second.see("This browser can read your notes").visit(site+"/dashboard").see("from the <i>browser</i>", "from the script")

	terminal := newUser(t, "SECRT_BASE_URL="+site)
	login := terminal.startLogin()
	digits = second.visit(login.lineWith(site)).see("Connect this terminal?").text("#comparison .digits")
	second.review("device")
	contains(t, login.lineWith("digits"), digits)
	second.click("#approved").see("The terminal is connected")
	login.finish()
	id := parseLink(t, terminal.send("x", "--note", "from the terminal")).ID
	second.visit(site+"/dashboard").see("from the terminal").click(`[data-part="edit"]`).fill("#note", "edited").click("#save-note").see("edited")
	contains(t, terminal.run("", "info", id), "edited")

	second.visit(site + "/settings").click(`[data-confirm="key"]`).leaveBy("#confirmed").see("Revoked")
	equal(t, strings.Count(terminal.run("", "auth", "status")+script.run("", "auth", "status"), "does not accept it"), 1)
}

func TestBrowserPasskeyUnlocksNotesInAnEmptyBrowser(t *testing.T) {
	t.Parallel()
	for name, kind := range map[string]webauthn.VirtualAuthenticatorOptions{"built in": prfAlways, "security key": prfWhenUsed} {
		t.Run(name, func(t *testing.T) {
			s, b := startServer(t), newTab(t).plugIn(kind)
			site := onLocalhost(s.url)
			b.registerPasskey(s.setupLink()).sendWithNote(site, "by the passkey alone")
			b.clearStorage(site).visit(site + "/dashboard").see("Sign in with a passkey").click("#use-passkey").see("by the passkey alone")
		})
	}
}

func TestBrowserManagesWaysIn(t *testing.T) {
	t.Parallel()
	s, b := startServer(t), newTab(t).plugIn(prfNever)
	site := onLocalhost(s.url)
	b.registerPasskey(s.setupLink()).sendWithNote(site, "before the passphrase")
	b.visit(site + "/settings").click(`[data-confirm="passkey"]`).click("#confirmed").see("This is your only way in").review("last-way-in")
	b.click("#confirm [data-closes]").click("#add-passkey").see("already holds a passkey")
	b.click("[data-renames]").fill("#label", "Old laptop").leaveBy("#save-label").see("Old laptop")
	b.fill("#name", "<u>Renamed</u>").click("#rename button").see("Saved.")

	b.unplug()
	b.plugIn(prfAlways).leaveBy("#add-passkey").see("Can unlock your notes")
	b.click("#edit-passphrase").choosePassphrase(accountPassphrase).review("add-passphrase")
	kit := b.click("#save-passphrase").saveKit()
	b.see("Change your passphrase").click(`li:has([data-label="Old laptop"]) [data-confirm]`).leaveBy("#confirmed")
	equal(t, b.shows("Old laptop"), false)

	newTab(t).signIn(site, kit).see("before the passphrase")
	contains(t, s.admin("users"), "<u>Renamed</u>")
}

func TestBrowserSyncLink(t *testing.T) {
	t.Parallel()
	s, first := startServer(t), newTab(t).plugIn(prfNever)
	site := onLocalhost(s.url)
	first.registerPasskey(s.setupLink()).sendWithNote(site, "synced note")
	makeLink := func() string {
		return first.visit(site + "/settings").click("#make-sync-link").shownOnce("Your sync link")
	}

	link, second := makeLink(), first.copyTo(newTab(t).plugIn(prfNever))
	stranger := newTab(t).plugIn(prfNever).registerPasskey(s.admin("invite"))
	stranger.visit(link).click("#start-import").see("another account’s")
	second.visit(link).see("Sign in with a passkey").click("#use-passkey").see("Import the key to your notes").review("sync")
	key := second.visit(site + "/settings").see("does not have the key").click("#create-key").shownOnce("Your new API key")
	second.visit(site).fill("#text", "x").fill("#note", "cannot be encrypted").click("#create").see("does not have the key to your notes yet")
	second.visit(link).click("#start-import").see("This browser can read your notes").visit(site + "/dashboard").see("synced note")
	second.visit(link).click("#start-import").see("already used")

	u := newUser(t, "SECRT_BASE_URL="+site, "SECRT_API_KEY="+key)
	contains(t, u.fail(1, "send", "--text", "x", "--note", "too early"), "secrt sync")
	contains(t, u.run("", "list", "--json"), `"total":0`)
	u.run("", "sync", makeLink())
	u.send("x", "--note", "after syncing")
	first.visit(site + "/dashboard").see("after syncing")

	first.visit(site + "/settings").click("#reset-notes").leaveBy("#confirmed").see("Sign in with a passkey")
	contains(t, u.fail(1, "send", "--text", "x", "--note", "under the old key"), "secrt sync")
	planted := strings.Replace(newUser(t).send(strings.Repeat("k", 32), "--base-url", site), "/s/", "/sync/", 1)
	contains(t, u.fail(1, "sync", planted), "another account's")
	equal(t, strings.Contains(u.run("", "list"), "after syncing"), false)
}

func TestBrowserAddingAPassphraseSurvivesSetbacks(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	site, forward := onLocalhost(p.url), p.next
	b := newTab(t).plugIn(prfNever).registerPasskey(strings.Replace(s.setupLink(), s.url, site, 1))
	b.sendWithNote(site, "a note")

	// The server first finds the session too old, and then its answer is lost.
	p.intercept("/account/passphrase", func(w http.ResponseWriter, _ *http.Request) {
		p.intercept("/account/passphrase", func(w http.ResponseWriter, r *http.Request) {
			forward.ServeHTTP(httptest.NewRecorder(), r)
			htmlError(http.StatusBadGateway)(w, r)
		})
		http.Error(w, `{"error":"sign in again","code":"forbidden"}`, http.StatusForbidden)
	})
	b.visit(site + "/settings").click("#edit-passphrase").choosePassphrase(accountPassphrase).click("#save-passphrase")
	kit, err := account.ParseKit(b.see("Save your Emergency Kit").text("#kit-text"))
	check(t, err)
	equal(t, p.count("/account/passphrase"), 0)
	b.click("#kit-saved").click("#kit-done").see("502")
	equal(t, p.count("login/finish"), 1)
	p.intercept("/account/passphrase", nil)
	b.leaveBy("#kit-done").see("Change your passphrase")
	newTab(t).signIn(site, kit).see("a note")
}

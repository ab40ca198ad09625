package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestBrowserPassphraseOnPlainHTTP(t *testing.T) {
	t.Parallel()
	s, first := startServer(t), newTab(t)
	site := onLAN(s.url)
	first.visit(onLAN(s.setupLink()) + ").").see("Passkeys need HTTPS")
	equal(t, eval[bool](first, `isSecureContext`), false)
	first.choosePassphrase("short").click("#use-passphrase").see("at least 8 characters")
	first.fill("#new-passphrase", accountPassphrase).click("#use-passphrase").see("are not the same").review("join-problem")
	first.choosePassphrase(accountPassphrase).click("#use-passphrase").see("Save your Emergency Kit").review("kit")
	kit := first.saveKit()
	equal(t, kit.Server, site)
	first.see("Your links").sendWithNote(site, "on any device")

	first.leaveBy("#sign-out").fill("#passphrase", "not the passphrase").click("#use-passphrase").see("do not belong together").review("login-problem")
	first.fill("#passphrase", "co\u0308rrect horse battery").click("#use-passphrase").see("on any device")

	u, second := s.user("SECRT_ACCOUNT_PASSPHRASE="+accountPassphrase), newTab(t)
	saved := u.write("kit.txt", asUTF16(strings.ReplaceAll(kit.Text(), "\n", "\r\n")))
	second.visit(site+"/login").upload("#kit-file", u.write("other.txt", "shopping list")).see("not an Emergency Kit").upload("#kit-file", saved)
	eventually(t, "the kit", func() bool {
		return eval[string](second, `document.querySelector("#account-id").value`) == kit.AccountID
	})
	second.click("#remember").fill("#passphrase", accountPassphrase).click("#use-passphrase").see("on any device")
	equal(t, eval[int](second, `localStorage.length`), 0)
	u.run("", "account", "login", "--kit", saved, "--base-url", s.url)
	contains(t, u.run("", "list"), "on any device")

	first.visit(site+"/settings").see("Terminal or program").click("#edit-passphrase").fill("#passphrase", accountPassphrase).choosePassphrase("a whole new one")
	first.review("change-passphrase")
	first.click("#save-passphrase").see("Your passphrase is changed").leaveBy("#changed button").see("This one")
	contains(t, u.fail(1, "list"), "session has ended")
	second.visit(site+"/dashboard").see("Sign in with a passkey").typeKit(kit, "a whole new one").see("on any device")

	first.visit(site + "/settings").leaveBy(`[data-request*="sessions"]`)
	second.visit(site + "/dashboard").see("Sign in with a passkey")
	first.click("#delete-account").review("delete-account")
	first.leaveBy("#confirmed").see("Send a secret that opens once", "Sign in")
	equal(t, eval[int](first, `localStorage.length`), 0)
	equal(t, strings.Contains(s.admin("users"), kit.AccountID), false)
}

func TestBrowserEnrolmentAndTheOperator(t *testing.T) {
	t.Parallel()
	s := startServer(t, "--require-account")
	site, boss := onLocalhost(s.url), join(t, s.setupLink())
	operator, newcomer := newTab(t).signIn(site, boss.kit), newTab(t).plugIn(prfNever)
	newcomer.visit(site).review("send-needs-account")
	equal(t, newcomer.shows("Create link"), false)
	equal(t, newcomer.openText(boss.send("for anyone"), ""), "for anyone")

	newcomer.visit(site + "/join").click("#send-request").see("Say who you are").review("join-ask")
	newcomer.fill("#contact", "<img src=x> next door").click("#send-request").see("Your request is waiting").review("join-waiting")
	invitation := operator.visit(site + "/operator").click("#make-invitation").shownOnce("The invitation link")
	operator.leaveBy(closeOnce).see("<img src=x> next door", "Has not set up yet").review("operator")
	operator.leaveBy(`[data-request$="approve"]`)
	newcomer.see("Create your account").click("#use-passkey").see("Your links").visit(site + "/operator").see("This page is for operators")

	operator.visit(site + "/operator").leaveBy(`[data-request$="decline"]`)
	contains(t, s.user().fail(1, "account", "init", invitation), "invitation")
	operator.click(`[data-request$="suspend"]`).leaveBy("#confirmed").see("Suspended")
	newcomer.visit(site + "/dashboard").click("#use-passkey").see("This account is suspended")
	operator.leaveBy(`[data-request$="resume"]`)
	newcomer.click("#use-passkey").see("Your links")
}

func TestBrowserAccountsUnderASubPath(t *testing.T) {
	t.Parallel()
	for name, site := range subPathSetups(t, onLocalhost, "--signup", "open") {
		b := newTab(t).plugIn(prfAlways).registerPasskey(site + "/join")
		equal(t, parseLink(t, b.sendWithNote(site+"/", name)).Server, site)
		b.leaveBy("#sign-out").click("#use-passkey").see(name)
	}
}

// A page on another port of the same host gets the cookie sent along, whatever SameSite says.
func TestBrowserRefusesAnotherSitesRequests(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	m := join(t, s.setupLink())
	link := m.send("x")
	for _, address := range []func(string) string{onLAN, onLocalhost} {
		other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			fmt.Fprintf(w, `<!DOCTYPE html><form method="post" action="%s/api/v1/secrets/%s/burn"><button>Go</button></form>`, address(s.url), parseLink(t, link).ID)
		}))
		defer other.Close()
		newTab(t).signIn(address(s.url), m.kit).visit(address(other.URL)).click("button").see("cross_site")
	}
	equal(t, s.isWaiting(link), true)
}

func TestBrowserAnOldPageCannotActOnANewSession(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	first, second := join(t, s.setupLink()), join(t, s.admin("invite"))
	b := newTab(t).signIn(s.url, first.kit).visit(s.url + "/settings")
	other := b.sibling().signIn(s.url, second.kit)
	b.click("#delete-account").click("#confirmed").see("Your session has ended")
	contains(t, s.admin("users"), first.kit.AccountID, second.kit.AccountID)
	b.click("#confirm [data-closes]").leaveBy("#sign-out")
	other.visit(s.url + "/dashboard").see("Sign in with a passkey")
}

func TestBrowserAccountByKeyboardAlone(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	b := newTab(t).visit(s.setupLink()).see("not a bare IP address")
	b.tabTo("#new-passphrase").press("typed by hand").tabTo("#repeated-passphrase").press("typed by hand\r").see("Save your Emergency Kit")
	b.tabTo("#download-kit").tabTo("#kit-saved").press(" ").tabTo("#kit-done").press("\r").see("Nothing is waiting")
	b.sendWithNote(s.url, "a reminder")
	b.visit(s.url + "/dashboard").see("a reminder").tabTo(`[data-part="edit"]`).press("\r").tabTo("#note").press("!").tabTo("#save-note").press("\r").see("!")
	equal(t, eval[string](b, `document.activeElement.dataset.part ?? "lost"`), "edit")
	b.tabTo(`[data-part="burn"]`).press("\r").see("Are you sure?").tabTo("#confirmed").press("\r").see("Ended ")
	b.tabTo("#sign-out").press("\r").see("Sign in with a passkey").tabTo("#passphrase").press("typed by hand\r").see("Your links")
}

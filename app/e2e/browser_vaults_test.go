package e2e

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"secrt/app/wire"
)

func (b *tab) unlock(site string) *tab {
	b.t.Helper()
	return b.visit(site+"/vaults").fill("#passphrase", accountPassphrase).click("#use-passphrase").see("Members")
}

// openItem searches for one item, and opens it.
func (b *tab) openItem(name string) *tab {
	b.t.Helper()
	return b.fill("#search", name).see("Showing 1 of 1").click(`#items [data-part="open"]`)
}

const closeItem = "#item [data-closes]"

func TestBrowserVaultItems(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	site, m := onLAN(p.url), join(t, s.setupLink())
	b := newTab(t).signIn(site, m.kit).visit(site+"/vaults").fill("#passphrase", "the wrong one").click("#use-passphrase").see("does not unlock")
	b.review("unlock")
	b.unlock(site).see("Nothing is here").click("#add-item").fill("#edit-name", "<b>Router</b>").fill("#edit-username", "admin").fill("#edit-url", "http://192.168.1.1")
	b.fill("#edit-category", "Network").fill("#edit-notes", "under the stairs").click("#generate").review("item-edit")
	eventually(t, "a password", func() bool { return eval[int](b, `document.querySelector("#edit-password").value.length`) == 20 })
	password := b.click("#save-item").see("Showing 1 of 1").openItem("ADMIN").see("under the stairs").click("#reveal").text("#secret")
	equal(t, len(password), 20)
	equal(t, m.vault("", "get", "<b>Router</b>"), password)

	link := b.click("#sharing summary").click("#make-link").shownOnce("A link that opens once")
	equal(t, m.get(link, "--base-url", s.url), password)
	link = b.click(closeOnce).click("#make-link").see("A link that opens once", "Until").text("#once-value")
	b.click(closeOnce).click(`#item-links [data-part="revoke"]`)
	eventually(t, "the link to go", func() bool { return !s.isWaiting(link) })

	// The CLI writes while the editor is open, and neither change is lost.
	b.click("#edit-item").fill("#edit-username", "root")
	m.vault("two\r\nlines", "set", "<b>Router</b>")
	b.click("#save-item").see("Your text is still here").click("#save-item").see("root")
	contains(t, m.vault("", "get", "<b>Router</b>", "--json"), `"value":"two\r\nlines"`, `"username":"root"`)
	b.click("#history summary").see("Version 1").review("item")
	b.click(`#versions li:last-child [data-part="restore"]`).see("admin")
	b.click("#delete-item").click("#confirmed").see("Nothing is here").choose("#filter", "deleted").click(`[data-part="undelete"]`).see("Nothing is here")
	equal(t, m.vault("", "get", "<b>Router</b>"), password)

	m.vault("\xff\x00", "set", "blob")
	m.vault(envFile(60, "x"), "import", "-")
	_, saved := b.unlock(site).see("Showing 50 of 62").click("#more").see("62 of 62").openItem("blob").download("#download")
	equal(t, saved, "\xff\x00")
	flips, replay := tamperings()
	undo := p.tamper(flips[0])
	b.click(closeItem).openItem("blob").see("does not decrypt")
	undo()
	p.tamper(replay)
	b.openItem("blob").click(closeItem).openItem("router").see("does not decrypt")

	equal(t, strings.Contains(eval[string](b, `JSON.stringify(localStorage)`), password), false)
	eval[any](b, `{ const now = Date.now; Date.now = () => now() + 15 * 60_000 }`)
	b.see("Unlock your vaults")

	contains(t, eval[string](b, `JSON.stringify(localStorage)`), "secrt-pins")
	b.visit(site + "/settings").click("#forget").leaveBy("#confirmed")
	equal(t, eval[int](b, `localStorage.length`), 0)
}

func TestBrowserVaultAccess(t *testing.T) {
	t.Parallel()
	s, b := startServer(t), newTab(t).plugIn(prfAlways)
	site := onLocalhost(s.url)
	b.registerPasskey(s.setupLink()).visit(site + "/vaults").see("Vaults need a passphrase")
	b.visit(site + "/settings").click("#edit-passphrase").choosePassphrase(accountPassphrase).click("#save-passphrase").saveKit()
	b.unlock(site).click("#enrol-passkey").see("unlocks your vaults from now on").leaveBy("#lock").click("#use-passkey").see("Members")
	b.click(`[data-opens="vault-dialog"]`).fill("#vault-name", "Lab").click("#create-vault")
	eventually(t, "the new vault", func() bool { return !b.shows("Name of the new vault") })
	b.click("#add-item").fill("#edit-name", "TOKEN").click("#use-lines").fill("#edit-value", "raw\nvalue").click("#save-item").see("Showing 1 of 1")

	friend := join(t, s.admin("invite"), "--name", "Flatmate")
	fingerprint := b.fill("#grantee", friend.kit.AccountID).click("#look-up").see("Share with Flatmate").text("#their-fingerprint")
	contains(t, friend.vault("", "list", "--json"), fingerprint)
	b.review("share")
	b.choose("#role", "modify").click("#confirm-share").see("Can modify")
	friend.vault("from a friend", "set", "GIFT", "--vault", "Lab")
	key := b.fill("#machine-label", "deploy").click("#create-machine").shownOnce("The machine credential")
	machine := s.user("SECRT_MACHINE_KEY=" + key)
	b.click(closeOnce).click("#rotate").see("has a new key", "GIFT").review("vaults")
	equal(t, machine.vault("", "get", "TOKEN")+friend.vault("", "get", "GIFT", "--vault", "Lab"), "raw\nvaluefrom a friend")

	confirm := func(selector string) {
		b.click(selector).see("Are you sure?").click("#confirmed")
		eventually(t, selector, func() bool { return !b.shows("Are you sure?") })
	}
	confirm(`#members li:last-child [data-part="remove"]`)
	friend.fail(1, "vault", "ls", "--vault", "Lab")
	equal(t, machine.vault("", "ls"), "GIFT\nTOKEN\n")
	confirm(`#machines [data-part="revoke"]`)
	machine.fail(1, "vault", "ls")
	confirm("#delete-vault")
	equal(t, b.text("#vault"), "Personal")

	b.sibling().visit(site + "/dashboard").leaveBy("#sign-out")
	b.see("Sign in with a passkey")
}

func TestBrowserVaultClearsTheClipboardAndRefusesAnotherKey(t *testing.T) {
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	m := join(t, s.setupLink())
	m.vault("hunter2", "set", "A")
	m.vault("", "create", "second")
	b := newTab(t).allowClipboard(p.url).prepare(holdMinute).signIn(p.url, m.kit).unlock(p.url).openItem("A").click("#copy").see("after 60 seconds")
	equal(t, b.clipboard(), "hunter2")
	equal(t, b.shows("hunter2"), false)
	eval[int](b, `passMinute()`)
	equal(t, b.see("no longer on the clipboard").clipboard(), " ")

	honest := p.next
	p.intercept("/v1/vaults", func(w http.ResponseWriter, r *http.Request) {
		answer, list := httptest.NewRecorder(), wire.VaultList{}
		honest.ServeHTTP(answer, r)
		_ = json.Unmarshal(answer.Body.Bytes(), &list)
		list.Vaults[0].WrappedKey, list.Vaults[0].Name = list.Vaults[1].WrappedKey, nil
		_ = json.NewEncoder(w).Encode(list)
	})
	equal(t, b.unlock(p.url).see("A vault is left out").text("#vault"), "second")
}

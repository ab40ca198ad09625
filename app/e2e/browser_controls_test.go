package e2e

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"secrt/app/crypto/request"
	"secrt/app/internal/testkit"
	"secrt/app/wire"
)

func (b *tab) privateLink() string {
	return eval[string](b, `document.querySelector("#private-link").href`)
}

func TestBrowserLinkOptionsAndReceipt(t *testing.T) {
	t.Parallel()
	box := testkit.StartMailServer(t)
	s := startServer(t, mailFlags(box)...)
	b := newTab(t).visit(onLAN(s.url)).fill("#text", "guarded")
	equal(t, b.shows("Times it can be opened"), false)
	b.click("#options summary").fill("#views", "101").click("#create").see("from 1 to 100").fill("#views", "2")
	b.fill("#tries", "3").click("#create").see("needs a passphrase").fill("#passphrase", "right")
	b.fill("#networks", "127.0.0.0/8, nowhere").fill("#emails", "other@example.org "+readerAddress).fill("#notify", "sender@example.org")
	b.click("#create").see("A code has been mailed").review("send-options")
	link := b.fill("#notify-code", box.Code()).click("#create").see(`"nowhere" is not an address`).fill("#networks", "127.0.0.0/8").createLink()
	receipt := b.see("It opens 2 times").click("#copy-link").privateLink()

	b.visit(link).see("2 more times").fill("#email", "thief@example.org").click("#claim").see("did not name that address")
	b.fill("#email", readerAddress).click("#claim").see("six digits", "erased: 3").fill("#passphrase", "typo")
	b.fill("#code", "12").click("#claim").see("not the code", "left: 4").review("open-code")
	b.fill("#code", box.Code()).click("#claim").see("Tries left: 2").fill("#passphrase", "right").click("#claim").see("Views left: 1")
	equal(t, b.click("#reveal").text("#secret"), "guarded")
	equal(t, box.Next().To, "sender@example.org")

	b.visit(receipt).see("was opened, and still works", "1 of 2").click("#changing summary").fill("#new-views", "5").review("receipt")
	b.choose("#new-expiry", "300").click("#save-change").see("1 of 5").click("#burn").click("#confirmed").see("Your link was burned")
	equal(t, s.isWaiting(link), false)
	b.visit(s.user().send("x", "--allow-network", "10.0.0.0/8")).see("does not open from here")
	b.visit(receipt[:len(receipt)-1]).see("There is nothing here")
}

func TestBrowserRequests(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p, u := startProxy(t).forward(s, ""), s.user()
	asker := newTab(t).visit(onLAN(p.url)).click(`[href$="request"]`).fill("#prompt", "<b>The Wi-Fi key</b>")
	asker.review("request")
	link := asker.click("#create").see("Nothing else can open the answer").text("#link")
	asker.review("request-ready")
	asker.click("#copy-private").visit(asker.privateLink()).see("There is no answer yet")

	swapped, _ := request.NewAsker().Seal("")
	p.intercept("/requests/"+parseLink(t, link).ID, func(w http.ResponseWriter, _ *http.Request) {
		_ = json.NewEncoder(w).Encode(wire.OpenRequest{Request: swapped, MaxAnswerBytes: 1 << 20})
	})
	other := newTab(t).visit(link).see("cannot be trusted")
	contains(t, u.fail(1, "answer", link, "--base-url", p.url, "--text", "x"), "not the asker's")
	equal(t, p.count("/answer HTTP"), 0)
	p.intercept("/requests/"+parseLink(t, link).ID, nil)

	other.visit(link[:len(link)-1]).see("incomplete").visit(link).see("<b>The Wi-Fi key</b>", "Up to 190").review("answer")
	other.chooseFile(u.write("wifi.conf", "psk=hunter2")).see("wifi.conf").click("#answer").see("has been sent")
	asker.see("Your request was answered").review("inbox")
	name, content := asker.click("#claim").see("Here is your file").download("#download-file")
	equal(t, name+content, "wifi.confpsk=hunter2")
	equal(t, p.count("hunter2")+p.count("Wi-Fi")+p.count("wifi.conf"), 0)

	var asked struct {
		Link  string `json:"request_link"`
		Inbox string `json:"private_link"`
	}
	check(t, json.Unmarshal([]byte(u.run("", "request", "--json")), &asked))
	got := make(chan result)
	go func() { got <- runCommand(t, u.command("get", "--wait", asked.Inbox)) }()
	other.visit(asked.Link).fill("#text", "typed").click("#answer").see("has been sent")
	equal(t, (<-got).stdout, "typed")
	other.visit(link).see("no longer open")
}

func TestBrowserHistoryAndAuditTrail(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	m := join(t, s.setupLink())
	m.get(m.send("x", "--note", "for the plumber"))
	m.run("", "burn", m.send("x"))
	m.vault("the value", "set", "Router")
	m.run("by the list", "answer", strings.TrimSpace(m.run("", "request", "Your SSH key")))

	b := newTab(t).signIn(s.url, m.kit).see("Opened", "Burned", "Answered", "for the plumber", "Your SSH key")
	b.review("dashboard-history")
	b.choose("#filter", "opened").see("of 1").click(`[data-part="details"]`).click("#link-trail summary").see("Link erased", "Link made").review("link-details")
	b.click("#link-dialog [data-closes]").choose("#filter", "requests").leaveBy(`[data-part="inbox"]`).see("was answered").click("#claim")
	equal(t, b.see("Here is your secret").click("#reveal").text("#secret"), "by the list")

	link := b.visit(s.url + "/request").click("#create").see("will be in your list").text("#link")
	m.run("by the id", "answer", link)
	equal(t, m.get(parseLink(t, link).ID), "by the id")

	b.unlock(s.url).openItem("Router").click("#copy")
	eventually(t, "the copy's entry", func() bool { return s.admin("audit", "export", "--action", "SECRET_COPIED") != "" })
	b.click("#item-trail summary").see("Item copied Router").click(closeItem).click("#vault-trail summary").see("Item added Router", "Vault made").review("vault-trail")

	b.visit(s.url+"/audit").see("Signed in", "Link burned").click("#run-verify").see("The chain holds").review("audit")
	equal(t, b.text("#new-head"), s.admin("audit", "head"))
	eval[any](b, `{ const list = document.querySelector("#action"); list.value = "SHARE_REVOKED"; list.dispatchEvent(new Event("input", {bubbles: true})) }`)
	eventually(t, "the filter", func() bool { return eval[int](b, `document.querySelectorAll("#whole-trail li").length`) == 1 })
	name, rows := b.download(`[data-format="csv"]`)
	equal(t, name == "secrt-audit.csv" && strings.Count(rows, "\n") == 2 && strings.Contains(rows, "SHARE_REVOKED"), true)
	s.runSQL(`DROP TRIGGER audit_is_not_deleted; DELETE FROM audit WHERE id = 3`)
	b.click("#run-verify").see("audit entry 3 is missing")
}

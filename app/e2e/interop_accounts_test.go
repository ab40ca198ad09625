//go:build interop

package e2e

import (
	"net/http"
	"path/filepath"
	"strings"
	"testing"
)

func TestInteropReferenceCLIWithAnAccount(t *testing.T) {
	s := startServer(t)
	ours := join(t, s.setupLink())
	b, theirs := newTab(t).signIn(s.url, ours.kit), referenceUser(t, s.url)
	login := theirs.startLogin()
	b.visit(login.lineWith(s.url + "/device")).click("#approved").see("The terminal is connected")
	contains(t, login.finish(), "Notes key synced")

	link := theirs.send("x", "--note", "their nöte")
	id := parseLink(t, link).ID
	contains(t, ours.run("", "list"), "their nöte")
	b.visit(s.url+"/dashboard").see("their nöte").click(`[data-part="edit"]`).fill("#note", "our nöte").click("#save-note").see("our nöte")
	contains(t, theirs.run("", "list"), "our nöte")
	contains(t, theirs.run("", "info", id), "our nöte")
	theirs.run("", "sync", b.visit(s.url+"/settings").click("#make-sync-link").shownOnce("Your sync link"))

	// Our CLI takes over their config file, once that says whose key it holds.
	successor := *theirs
	successor.program = binary
	contains(t, successor.fail(2, "list"), "set api_key_server")
	const config = ".config/secrt/config.toml"
	theirs.write(config, "base_url = '"+s.url+"'\n"+theirs.read(config))
	contains(t, successor.run("", "list"), "our nöte")

	theirs.run("", "burn", link)
	equal(t, s.isWaiting(link), false)
}

// clickText clicks the button that says text.
func (b *tab) clickText(text string) {
	b.t.Helper()
	eventually(b.t, text, func() bool {
		return eval[bool](b, `{
			const found = [...document.querySelectorAll("button")].find(button => button.textContent.trim() === %s);
			found?.click();
			Boolean(found);
		}`, text)
	})
}

func TestInteropReferenceWebClient(t *testing.T) {
	s, built := startServer(t, "--signup", "open"), peer(t, "SECRT_REFERENCE_WEB")
	api := startProxy(t).forward(s, "")
	pages := http.NewServeMux()
	pages.Handle("/api/", api)
	pages.Handle("/static/", http.StripPrefix("/static", http.FileServer(http.Dir(built))))
	pages.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, filepath.Join(built, "index.html")) })
	front := startProxy(t)
	front.next = pages
	site := onLocalhost(front.url)

	b := newTab(t).plugIn(prfAlways)
	b.visit(site + "/register").clickText("Register with Passkey")
	eventually(t, "its notes key to be stored", func() bool { return api.count("prf-wrapper") > 0 })
	b.clearStorage(site).visit(site + "/login").clickText("Sign in with Passkey")
	// Its send page may look for the notes key before the sign-in has stored it, so that page is loaded afresh.
	eventually(t, "its notes key", func() bool {
		return eval[bool](b.tab, `(async () => {
			const done = request => new Promise(resolve => request.onsuccess = () => resolve(request.result));
			if (!(await indexedDB.databases()).some(each => each.name === "secrt-amk")) return false;
			const database = await done(indexedDB.open("secrt-amk"));
			return await done(database.transaction("amk").objectStore("amk").count()).finally(() => database.close()) > 0;
		})()`)
	})
	b.visit(site).fill("#note", "their note").fill("textarea", "from their page").click(`form:has(#note) [type="submit"]`)
	eventually(t, "its note", func() bool { return api.count("/meta") > 0 })
	b.visit(site + "/dashboard").see("their note")

	// The same passkey signs in to our pages, and unlocks the same notes.
	b.visit(onLocalhost(s.url) + "/login").click("#use-passkey").see("their note")
	equal(t, strings.Count(s.admin("users"), "active"), 1)
}

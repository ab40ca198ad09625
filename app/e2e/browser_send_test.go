package e2e

import (
	"encoding/base64"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

func TestBrowserSendsAndOpensText(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	const secret = "<img src=x onerror=alert(1)> däöü🔑\n  second line "
	sender := newTab(t).visit(p.url).see("Up to about 191 KiB").fill("#text", secret)
	link := sender.createLink()
	if !regexp.MustCompile(`^` + p.url + `/s/[A-Za-z0-9]{12}#[\w-]{43}$`).MatchString(link) {
		t.Fatal(link)
	}
	sender.see("Expires in 23 hours 59 minutes", "works only on this computer")
	mail, err := url.Parse(eval[string](sender, `document.querySelector("#mail").href`))
	check(t, err)
	contains(t, mail.Scheme+":"+mail.Query().Get("body"), "mailto:", link)

	reader := newTab(t).visit(link).click("#claim").see("Here is your secret")
	equal(t, eval[bool](reader, `document.documentElement.outerHTML.includes("second line")`), false)
	equal(t, reader.click("#reveal").text("#secret"), secret)
	equal(t, reader.click("#reveal").shows("second line"), false)
	address, key, _ := strings.Cut(link, "#")
	equal(t, eval[string](reader, `location.href`), address)
	name, content := reader.download("#download-text")
	equal(t, name+content, "secret.txt"+secret)

	newTab(t).visit(link).see("already opened, or it has expired")
	equal(t, p.count("second line")+p.count(key), 0)
	equal(t, eval[string](reader, `document.cookie + localStorage.length + sessionStorage.length`), "00")

	sender.click("#again").see("Send a secret that opens once")
	equal(t, eval[string](sender, `document.querySelector("#text").value`), "")
	equal(t, eval[bool](sender, `document.documentElement.outerHTML.includes(%s)`, key), false)
}

// exchange passes text, a file and a passphrase from the pages to a CLI and back.
func exchange(t *testing.T, site string, cli *user, toBrowser func(link string) string, toCLI func(link string) string) {
	b, content := newTab(t), string(randomFile(50_000).Content)
	cli.env = append(cli.env, "PASS=caf\u00e9")
	file, long := cli.write("日本語.pdf", content), strings.Repeat("compressible ", 1000)

	equal(t, cli.get(toCLI(b.visit(site).fill("#text", long).createLink())), long)
	equal(t, b.openText(toBrowser(cli.send(long)), ""), long)

	link := b.visit(site).fill("#text", "locked").fill("#passphrase", "cafe\u0301").createLink()
	b.see("Share the passphrase another way")
	equal(t, cli.get(toCLI(link), "--passphrase-env", "PASS"), "locked")
	equal(t, b.openText(toBrowser(cli.send("locked", "--passphrase-env", "PASS")), "cafe\u0301"), "locked")

	described := cli.get(toCLI(b.visit(site).chooseFile(file).createLink()), "--json")
	contains(t, described, `"filename":"日本語.pdf"`, `"mime":"application/pdf"`, `"type":"file"`, base64.StdEncoding.EncodeToString([]byte(content)))
	name, got := b.visit(toBrowser(cli.send("", "--file", file))).click("#claim").see("日本語.pdf", "48.8 KiB").download("#download-file")
	equal(t, name, "日本語.pdf")
	equal(t, got, content)
}

func unchanged(link string) string { return link }

func TestBrowserAndCLIOpenEachOthersLinks(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	exchange(t, s.url, s.user(), unchanged, unchanged)
}

func TestBrowserOnPlainHTTP(t *testing.T) {
	s := startServer(t)
	b := newTab(t).visit(onLAN(s.url)).see("came over plain HTTP")
	equal(t, eval[string](b, `typeof crypto.subtle + typeof navigator.clipboard`), "undefinedundefined")
	contains(t, b.fill("#text", "x").createLink(), "http://"+lanHost)
	equal(t, b.shows("only on this computer"), false)
	b.click("#plain-http a").see("Setting up HTTPS")
	equal(t, b.visit(s.url).shows("plain HTTP"), false)

	exchange(t, onLAN(s.url), s.user(), onLAN, func(link string) string { return strings.Replace(link, lanHost, "127.0.0.1", 1) })
}

func TestBrowserUnderASubPath(t *testing.T) {
	t.Parallel()
	for name, address := range subPathSetups(t, unchanged) {
		b := newTab(t).visit(address + "/no/such/page").see("There is no page here").click("main a").see("Your secret")
		link := b.fill("#text", name).createLink()
		equal(t, parseLink(t, link).Server, address)
		equal(t, b.openText(link, ""), name)
		contains(t, eval[string](b, `location.href`), address+"/s/")
	}
}

func TestBrowserTakesADroppedFile(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	u, b := s.user(), newTab(t).visit(s.url).fill("#text", "typed first")
	drop := func(paths ...string) *tab {
		for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
			call(b, input.DispatchDragEvent, input.DispatchDragEventParams{
				Type: step, X: 20, Y: 200, Data: &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1},
			})
		}
		return b
	}
	file := u.write("notes.txt", "dropped")
	drop(file, u.write("other.txt", "x")).see("more files than this link can hold")
	drop(u.home).see("could not be read")
	drop(file).see("notes.txt", "7 bytes").click("#remove-file")
	equal(t, eval[string](b, `document.querySelector("#text").value`), "typed first")
	name, content := b.visit(drop(file).see("notes.txt").createLink()).click("#claim").download("#download-file")
	equal(t, name+" "+content, "notes.txt dropped")
}

func TestBrowserRefusesAFileOneByteOverTheLimit(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p, u := startProxy(t).forward(s, ""), s.user()
	content := string(randomFile(largestFile(t, 256<<10) + 1).Content)
	b := newTab(t).visit(p.url).chooseFile(u.write("random.bin", content)).see("too large", "256 KiB", "191 KiB")
	equal(t, p.count("POST"), 0)
	equal(t, u.get(b.chooseFile(u.write("random.bin", content[1:])).createLink()), content[1:])

	compressible := strings.Repeat("a log line\n", 200_000)
	equal(t, u.get(b.visit(p.url).chooseFile(u.write("big.log", compressible)).createLink()), compressible)
}

func TestBrowserGeneratesAPassword(t *testing.T) {
	s := startServer(t)
	b := newTab(t).visit(s.url).fill("#text", "mine").click("#generate").see("would replace")
	b.visit(s.url).click("#generate")
	var password string
	eventually(t, "a password", func() bool {
		password = eval[string](b, `document.querySelector("#text").value`)
		return len(password) == 20
	})
	equal(t, s.user().get(b.createLink()), password)
	b.click("#copy-generated").see("Copied.")
	equal(t, clipboardOf(t, s).clipboard(), password)
}

func TestBrowserWarnsBeforeAnUncopiedLinkIsLost(t *testing.T) {
	b := newTab(t).visit(startServer(t).url)
	b.fill("#text", "x").createLink()
	run(b.click("#copy-link"), chromedp.Reload())
	equal(t, len(b.dialogs), 0)
	b.fill("#text", "x").createLink()
	run(b, chromedp.Reload())
	equal(t, len(b.dialogs), 1)
}

func TestBrowserSendsPastedTextExactly(t *testing.T) {
	s := startServer(t)
	clipboardOf(t, s).setClipboard(awkwardContents[0])
	b := newTab(t).visit(s.url).click("#text")
	b.edit("paste")
	equal(t, s.user().get(b.createLink()), awkwardContents[0])
}

func TestBrowserExpiryChoices(t *testing.T) {
	t.Parallel()
	s := startServer(t, "--max-ttl", "7d")
	p := startProxy(t).forward(s, "")
	b := newTab(t).visit(p.url).fill("#text", "x").click(`[value="300"]`)
	b.createLink()
	equal(t, p.count(`"ttl_seconds":300,`), 1)

	b.click("#again").fill("#text", "x").click(`[value="custom"]`)
	for _, count := range []string{"0", "-1", "1.5", "169"} {
		b.fill("#custom-count", count).click("#create").see("from 1 second to 7 days")
	}
	equal(t, p.count("POST"), 1)
	b.fill("#custom-count", "2").press("\ts").createLink()
	equal(t, p.count(`"ttl_seconds":2,`), 1)
	b.see("This link has expired")
}

func TestBrowserWithAWrongClock(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	for _, hours := range []string{"2", "-2"} {
		b := newTab(t).prepare(`{
			const Real = Date, now = () => Real.now() + ` + hours + ` * 3600e3;
			Date = class extends Real { static now = now; constructor(...args) { super(...(args.length ? args : [now()])) } };
		}`)
		link := b.visit(s.url).fill("#text", "x").click(`[value="3600"]`).createLink()
		b.see("Expires in 59 minutes").visit(link).see("Expires in 59 minutes")
	}
}

func TestBrowserDrawsAQRCodeThatScans(t *testing.T) {
	t.Parallel()
	b := newTab(t).visit(startServer(t).url).fill("#text", "x")
	link := b.createLink()
	run(b.click("#show-qr"), chromedp.WaitVisible(chromedp.CSS("#qr svg")))
	equal(t, b.scan(eval[[][]bool](b, `{
		const path = document.querySelector("#qr path"), box = path.ownerSVGElement.viewBox.baseVal;
		const cells = Array.from({length: box.width}, (_, i) => box.x + i + 0.5);
		cells.map(y => cells.map(x => path.isPointInFill(new DOMPoint(x, y))));
	}`)), link)
}

func TestBrowserExplainsWhySendingFailed(t *testing.T) {
	t.Parallel()
	newTab(t).visit(startServer(t).url).click("#create").see("Type a secret or choose a file")
	for flag, want := range map[string]string{
		"--public-max-secrets=1":       "as many unopened links",
		"--public-max-total-bytes=500": "all the room",
		"--max-storage=900":            "storage is full",
		"--public-create-rate=0.001":   "Wait 16 minutes",
	} {
		s := startServer(t, flag, "--public-create-burst=1")
		s.user().send("x")
		newTab(t).visit(s.url).fill("#text", "x").click("#create").see(want)
	}

	s := startServer(t)
	p := startProxy(t).forward(s, "")
	b := newTab(t).visit(p.url).fill("#text", "still here")
	for want, handler := range map[string]http.HandlerFunc{
		"refused the upload as too large": htmlError(413), "replied with error 502": htmlError(502), "could not be reached": hangUp,
	} {
		p.intercept("/secrets", handler)
		b.click("#create").see(want)
	}
	p.intercept("/secrets", nil)
	equal(t, s.user().get(b.createLink()), "still here")
}

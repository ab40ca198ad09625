package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"secrt/app/crypto/envelope"
)

// review checks the page as it stands on a phone and a desktop, light and dark.
// With SECRT_TEST_SCREENSHOTS set to a folder, it also saves pictures there.
func (b *tab) review(name string) {
	b.t.Helper()
	b.load("axe-core/axe.min.js")
	for _, width := range []int64{360, 1280} {
		run(b, chromedp.EmulateViewport(width, 800))
		for _, scheme := range []string{"light", "dark"} {
			label := fmt.Sprintf("%s-%d-%s", name, width, scheme)
			call(b, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
			if folder := os.Getenv("SECRT_TEST_SCREENSHOTS"); folder != "" {
				check(b.t, os.WriteFile(filepath.Join(folder, label+".png"), run(b, chromedp.FullScreenshot(100)), 0o600))
			} else if (width == 360) != (scheme == "light") {
				continue // Themes change only colours and widths only layout, so two looks cover all four.
			}
			violations := eval[[]string](b, `axe.run({resultTypes: ["violations"], rules: {"target-size": {enabled: true}}}).then(result =>
				result.violations.map(v => v.id + ": " + v.nodes.map(node => node.html).join(" ")))`)
			if len(violations) > 0 {
				b.t.Errorf("%s: %q", label, violations)
			}
			if eval[bool](b, `document.documentElement.scrollWidth > document.documentElement.clientWidth`) {
				b.t.Errorf("%s scrolls sideways", label)
			}
		}
	}
}

func TestBrowserPagesAreAccessibleAtEverySize(t *testing.T) {
	t.Parallel()
	s, b := startServer(t), newTab(t)
	u := s.user()
	b.visit(s.url).review("send")
	b.visit(onLAN(s.url)).click(`[value="custom"]`).click("#create").see("Type a secret").review("send-problem")
	b.visit(s.url).chooseFile(u.write("recovery-codes.pdf", "x")).see("recovery-codes").review("send-file")
	link := b.click("#remove-file").click("#generate").fill("#passphrase", "right").createLink()
	b.click("#copy-link").click("#show-qr").review("link")

	b.visit(link).fill("#passphrase", "typo").click("#claim").see("Tries left").review("open-passphrase")
	b.fill("#passphrase", "right").click("#claim").see("Here is your secret").review("secret-masked")
	b.click("#reveal").click("#copy").see("Copied").review("secret-shown")
	long := envelope.Secret{Type: envelope.File, Filename: "../a_rather_long_name_that_has_nowhere_to_break_at_all.tar.gz", Content: []byte("x")}
	b.visit(s.upload(seal(t, long, ""))).see("Expires in").review("open")
	b.click("#claim").see("Here is your file").review("file")
	b.visit(link).see("no longer here").review("gone")
	b.visit(s.url + "/s/abc").see("incomplete").review("incomplete")

	b.click(`nav [href$="how-it-works"]`).see("Your device locks it").review("how-it-works")
	b.click(`nav [href$="privacy"]`).see("What it never receives").review("privacy")
	b.visit(s.url + "/nowhere").see("There is no page here").review("not-found")
	b.click(".brand").see("Send a secret that opens once")
}

// tabTo presses Tab until the element has the focus, and that shows.
func (b *tab) tabTo(selector string) *tab {
	b.t.Helper()
	for range 20 {
		if eval[bool](b, `document.activeElement.matches(%s) && getComputedStyle(document.activeElement).outlineStyle !== "none"`, selector) {
			return b
		}
		b.press("\t")
	}
	b.t.Fatalf("Tab does not reach %s", selector)
	return b
}

func TestBrowserByKeyboardAlone(t *testing.T) {
	s := startServer(t)
	b := newTab(t).visit(s.url).tabTo("#text").press("typed").tabTo("#generate").tabTo("#choose-file")
	b.tabTo(`[name="expiry"]`).press(kb.ArrowLeft).tabTo("#passphrase").press("pass\r").see("Your link is ready", "59 minutes")
	equal(t, eval[string](b, `document.activeElement.textContent`), "Your link is ready")
	b.tabTo("#copy-link").press("\r").see("Copied.").tabTo("#mail").tabTo("#show-qr")

	b.visit(b.text("#link")).see("The sender added one").press("pass\r").see("Here is your secret")
	b.tabTo("#copy").press("\r").see("Copied.").tabTo("#reveal").press(" ").see("typed").tabTo("#download-text")
}

func TestBrowserKeepsSecretFieldsFromCloudServices(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	for _, path := range []string{"/", "/s/abc"} {
		fields := eval[map[string]bool](newTab(t).visit(s.url+path), `Object.fromEntries(
			[...document.querySelectorAll("textarea, #passphrase, #link, #secret, bdi")].map(field =>
				[field.outerHTML, !field.translate && !(field.matches("textarea, input") && (field.spellcheck || field.autocomplete !== "off"))]))`)
		if len(fields) < 4 {
			t.Errorf("%s has only %v", path, fields)
		}
		for field, optedOut := range fields {
			if !optedOut {
				t.Error(field)
			}
		}
	}
}

func TestBrowserWithoutJavaScript(t *testing.T) {
	t.Parallel()
	s, b := startServer(t), newTab(t)
	call(b, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	equal(t, b.visit(s.url).see("needs JavaScript", "secrt send --base-url "+s.url).shows("Create link"), false)
	equal(t, b.visit(s.user().send("x")).see("needs JavaScript", "secrt get").shows("Open the secret"), false)
}

func TestBrowserDownloadBudget(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	for path, name := range map[string]string{"/": "links", "/s/abc": "open"} {
		p := startProxy(t).forward(s, "")
		p.intercept(".wasm", htmlError(502))
		b := newTab(t).visit(p.url + path)
		// This counts the worker's scripts too, though the page does not wait for them.
		eventually(t, "the request for the module", func() bool { return p.count(name+".wasm") > 0 })
		page := p.written.Load()
		p.intercept(".wasm", nil)
		eval[any](b, `fetch(document.documentElement.dataset[%s]).then(response => response.blob()).then(() => null)`, name)
		module := p.written.Load() - page
		t.Logf("%s takes %d bytes, and the module %d", path, page, module)
		if page < 1000 || page > 60_000 || module < 100_000 || module > 1_000_000 {
			t.Error("that is over budget, or was not measured")
		}
	}
}

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"secrt/app/internal/testkit"
)

// lanHost resolves to this machine, but the browser treats it as any plain-HTTP site.
const lanHost = "nas.test"

func onLAN(address string) string { return strings.Replace(address, "127.0.0.1", lanHost, 1) }

// onLocalhost gives the one plain-HTTP address at which browsers allow passkeys.
func onLocalhost(address string) string { return strings.Replace(address, "127.0.0.1", "localhost", 1) }

var closeChromium = func() {}

// chromium is one browser for all tests, so those that use its clipboard are not parallel.
// Its context is nil if none is installed.
var chromium = sync.OnceValues(func() (ctx context.Context, err error) {
	ctx, closeChromium, err = launchChromium()
	return ctx, err
})

func launchChromium(env ...string) (_ context.Context, stop func(), _ error) {
	for _, name := range []string{os.Getenv("SECRT_TEST_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		allocator, cancelAllocator := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
			chromedp.ExecPath(path), chromedp.Env(env...), chromedp.DisableGPU, chromedp.Flag("no-sandbox", os.Geteuid() == 0),
			// Chromium would start two more renderers for each profile, which is a third of these tests' time.
			chromedp.Flag("disable-features", "site-per-process,Translate,SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup"),
			chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true),
			chromedp.Flag("host-resolver-rules", "MAP "+lanHost+" 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"))...)
		ctx, cancel := chromedp.NewContext(allocator)
		return ctx, func() { cancel(); cancelAllocator() }, chromedp.Do(ctx)
	}
	return nil, func() {}, nil
}

// tab is a page in a fresh browser profile. A script error or a breach of the
// content security policy fails its test.
type tab struct {
	t         testing.TB
	ctx       context.Context
	profile   cdp.BrowserContextID
	downloads string
	dialogs   chan string
}

func newTab(t testing.TB) *tab {
	t.Helper()
	parent, err := chromium()
	if check(t, err); parent == nil {
		testkit.Lacking(t, "Chromium, on the PATH or named by SECRT_TEST_CHROMIUM")
	}
	return openTab(parent, t, chromedp.WithNewBrowserContext())
}

// sibling opens another tab in the same profile.
func (b *tab) sibling() *tab {
	return openTab(b.ctx, b.t, chromedp.WithExistingBrowserContext(b.profile))
}

func openTab(parent context.Context, t testing.TB, profile chromedp.ContextOption) *tab {
	t.Helper()
	ctx, cancel := chromedp.NewContext(parent, profile)
	check(t, chromedp.Do(ctx))
	b := &tab{t: t, ctx: ctx, profile: chromedp.FromContext(ctx).BrowserContextID, downloads: t.TempDir(), dialogs: make(chan string, 100)}
	var watchers sync.WaitGroup
	t.Cleanup(func() { cancel(); watchers.Wait() })

	messages, dialogs := chromedp.Console(ctx), chromedp.Events(ctx, page.JavascriptDialogOpening)
	watchers.Go(func() {
		for message, err := range messages {
			if err == nil && message.Source != "network" && message.Source != "recommendation" {
				t.Errorf("in the console: %v", message)
			}
		}
	})
	watchers.Go(func() {
		for dialog, err := range dialogs {
			if err == nil {
				b.dialogs <- string(dialog.Type)
				_, _ = chromedp.Call(ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
			}
		}
	})
	_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: "allow", BrowserContextID: b.profile, DownloadPath: b.downloads})
	check(t, err)
	call(b, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	return b
}

func call[P, R any](b *tab, command cdp.Command[P, R], params P) {
	b.t.Helper()
	_, err := chromedp.Call(b.ctx, command, params)
	check(b.t, err)
}

func run[T any](b *tab, action chromedp.Action[T]) T {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	check(b.t, err)
	return value
}

// eval fills each %s of script with an argument as JSON, and awaits the result.
func eval[T any](b *tab, script string, args ...any) T {
	b.t.Helper()
	encoded := make([]any, len(args))
	for i, arg := range args {
		encoded[i], _ = json.Marshal(arg)
	}
	return run(b, chromedp.Evaluate[T](fmt.Sprintf(script, encoded...), chromedp.EvalAwaitPromise))
}

// prepare runs a script before those of every page that loads from now on.
func (b *tab) prepare(script string) *tab {
	call(b, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script})
	return b
}

func (b *tab) visit(address string) *tab {
	b.t.Helper()
	run(b, chromedp.Navigate(address))
	return b
}

// see waits until the page shows each phrase.
func (b *tab) see(phrases ...string) *tab {
	b.t.Helper()
	var shown string
	defer func() {
		if b.t.Failed() {
			b.t.Logf("the page shows:\n%s", shown)
		}
	}()
	for _, phrase := range phrases {
		eventually(b.t, phrase, func() bool {
			// Fails, harmlessly, while one page gives way to the next.
			shown, _ = chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.body.innerText`))
			return strings.Contains(shown, phrase)
		})
	}
	return b
}

func (b *tab) shows(phrase string) bool {
	return eval[bool](b, `document.body.innerText.includes(%s)`, phrase)
}

func (b *tab) text(selector string) string {
	return eval[string](b, `document.querySelector(%s).textContent`, selector)
}

func (b *tab) click(selector string) *tab {
	b.t.Helper()
	run(b, chromedp.WaitEnabled(chromedp.CSS(selector)))
	run(b, chromedp.Click(chromedp.CSS(selector)))
	return b
}

// fill replaces a field's text as typing would.
func (b *tab) fill(selector, text string) *tab {
	b.t.Helper()
	run(b, chromedp.WaitVisible(chromedp.CSS(selector)))
	eval[any](b, `{ const field = document.querySelector(%s); field.focus(); field.select() }`, selector)
	call(b, input.InsertText, input.InsertTextParams{Text: text})
	return b
}

func (b *tab) press(keys string) *tab {
	b.t.Helper()
	run(b, chromedp.KeyEvent(keys))
	return b
}

// edit runs one of the browser's own editing commands, such as "paste".
func (b *tab) edit(command string) {
	call(b, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Commands: []string{command}})
}

func (b *tab) upload(selector, path string) *tab {
	run(b, chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
	return b
}

func (b *tab) chooseFile(path string) *tab { return b.upload("#file", path) }

// createLink submits the send page.
func (b *tab) createLink() string {
	b.t.Helper()
	return b.click("#create").see("Your link is ready").text("#link")
}

// openText opens a link and returns its revealed text.
func (b *tab) openText(link, passphrase string) string {
	b.t.Helper()
	if b.visit(link); passphrase != "" {
		b.fill("#passphrase", passphrase)
	}
	return b.click("#claim").see("Here is your secret").click("#reveal").text("#secret")
}

// download clicks, and returns the name and content of the file that arrives.
func (b *tab) download(selector string) (name, content string) {
	b.t.Helper()
	b.click(selector)
	eventually(b.t, "the download", func() bool {
		entries, _ := os.ReadDir(b.downloads)
		if len(entries) == 1 {
			name = entries[0].Name()
		}
		return len(entries) == 1 && !strings.HasSuffix(name, ".crdownload") && !strings.HasPrefix(name, ".")
	})
	data, err := os.ReadFile(filepath.Join(b.downloads, name))
	check(b.t, err)
	check(b.t, os.Remove(filepath.Join(b.downloads, name)))
	return name, string(data)
}

func (b *tab) allowClipboard(origin string) *tab {
	for _, name := range []string{"clipboard-read", "clipboard-write"} {
		_, err := chromedp.CallBrowser(b.ctx, browser.SetPermission, browser.SetPermissionParams{
			Permission: &browser.PermissionDescriptor{Name: name}, Setting: "granted", Origin: origin, BrowserContextID: b.profile,
		})
		check(b.t, err)
	}
	return b
}

// clipboardOf returns a tab that can read and write the browser's one clipboard.
func clipboardOf(t *testing.T, s *server) *tab {
	return newTab(t).allowClipboard(s.url).visit(s.url + "/privacy")
}

func (b *tab) clipboard() string { return eval[string](b, `navigator.clipboard.readText()`) }

func (b *tab) setClipboard(text string) { eval[any](b, `navigator.clipboard.writeText(%s)`, text) }

// load runs a checker that .ci/package.json pins.
func (b *tab) load(name string) {
	b.t.Helper()
	source, err := os.ReadFile(testkit.ProjectFile(".ci/node_modules/" + name))
	if err != nil {
		testkit.Lacking(b.t, name+"; run: npm ci --prefix .ci")
	}
	run(b, chromedp.Evaluate[any](string(source)+";null"))
}

// scan reads a QR code with an independent decoder.
func (b *tab) scan(dark [][]bool) string {
	b.load("jsqr/dist/jsQR.js")
	return eval[string](b, `{
		const dark = %s, scale = 4, width = dark[0].length * scale, height = dark.length * scale;
		const pixels = new Uint8ClampedArray(width * height * 4).map((_, i) =>
			i %% 4 < 3 && dark[(i >> 2) / width / scale | 0][(i >> 2) %% width / scale | 0] ? 0 : 255);
		jsQR(pixels, width, height, {inversionAttempts: "dontInvert"})?.data ?? "unreadable";
	}`, dark)
}

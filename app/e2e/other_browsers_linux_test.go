package e2e

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/net/websocket"
)

// These browsers run with no network, since they would call their makers. So all dialling is on the test's own goroutine.

// foreignTab is what Firefox and WebKit have in common.
type foreignTab struct {
	t     *testing.T
	visit func(address string)
	// evaluate returns "" if the script fails.
	evaluate func(expression string) string
}

func startFirefox(t *testing.T) foreignTab {
	u, port := newUser(t), freePort()
	u.write("user.js", `user_pref("network.manage-offline-status", false); user_pref("dom.security.https_first", false);`)
	firefox := tool(t, "firefox-esr", "--headless", "--profile", u.home, "--remote-debugging-port", port, "--remote-allow-origins", "http://test")
	firefox.Env = u.env
	runBeside(t, firefox, port)
	var socket *websocket.Conn
	eventually(t, "Firefox's WebDriver BiDi", func() bool {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		check(t, err)
		config, _ := websocket.NewConfig("ws://127.0.0.1:"+port+"/session", "http://test")
		socket, err = websocket.NewClient(config, conn)
		return err == nil
	})
	type result struct {
		Context string
		Result  struct{ Value string }
	}
	ask := func(method string, params map[string]any) result {
		var answer struct{ Result result }
		check(t, socket.SetDeadline(time.Now().Add(patience)))
		check(t, websocket.JSON.Send(socket, map[string]any{"id": 1, "method": method, "params": params}))
		check(t, websocket.JSON.Receive(socket, &answer))
		return answer.Result
	}
	ask("session.new", map[string]any{"capabilities": map[string]any{"alwaysMatch": map[string]any{"unhandledPromptBehavior": "accept"}}})
	tab := ask("browsingContext.create", map[string]any{"type": "tab"}).Context
	return foreignTab{t, func(address string) {
		ask("browsingContext.navigate", map[string]any{"context": tab, "url": address, "wait": "complete"})
	}, func(expression string) string {
		return ask("script.evaluate", map[string]any{"expression": expression, "target": map[string]any{"context": tab}, "awaitPromise": false}).Result.Value
	}}
}

func startWebKit(t *testing.T) foreignTab {
	port := freePort()
	driver := tool(t, "xvfb-run", "--auto-servernum", tool(t, "WebKitWebDriver").Path, "--port="+port)
	driver.Env, driver.SysProcAttr = newUser(t, "PATH=/usr/bin:/bin").env, &syscall.SysProcAttr{Setpgid: true}
	runBeside(t, driver, port)
	t.Cleanup(func() { _ = syscall.Kill(-driver.Process.Pid, syscall.SIGTERM) })
	ask := func(path string, params map[string]any) any {
		body, _ := json.Marshal(params)
		request, _ := http.NewRequest(http.MethodPost, "http://127.0.0.1:"+port+path, bytes.NewReader(body))
		conn, err := net.Dial("tcp", request.Host)
		check(t, err)
		defer conn.Close()
		check(t, conn.SetDeadline(time.Now().Add(patience)))
		check(t, request.Write(conn))
		response, err := http.ReadResponse(bufio.NewReader(conn), request)
		check(t, err)
		defer response.Body.Close()
		var answer struct{ Value any }
		check(t, json.NewDecoder(response.Body).Decode(&answer))
		return answer.Value
	}
	found, _ := filepath.Glob("/usr/lib/*/webkit2gtk-*/MiniBrowser")
	options := map[string]any{"binary": found[0], "args": []string{"--automation"}}
	session := ask("/session", map[string]any{"capabilities": map[string]any{"alwaysMatch": map[string]any{"webkitgtk:browserOptions": options}}})
	path := fmt.Sprint("/session/", session.(map[string]any)["sessionId"])
	return foreignTab{t, func(address string) { ask(path+"/url", map[string]any{"url": address}) }, func(expression string) string {
		text, _ := ask(path+"/execute/sync", map[string]any{"script": "return " + expression, "args": []any{}}).(string)
		return text
	}}
}

func (b foreignTab) see(phrase string) {
	b.t.Helper()
	var shown string
	defer func() {
		if b.t.Failed() {
			b.t.Logf("the page shows:\n%s", shown)
		}
	}()
	eventually(b.t, phrase, func() bool { shown = b.evaluate(`document.body.innerText`); return strings.Contains(shown, phrase) })
}

// use runs a statement on an element, once that is shown and enabled.
func (b foreignTab) use(selector, statement string) {
	b.t.Helper()
	eventually(b.t, selector, func() bool {
		return b.evaluate(fmt.Sprintf(`(it => { if (it.offsetParent && !it.disabled) { %s; return "done" } })(document.querySelector(%q))`, statement, selector)) == "done"
	})
}

func (b foreignTab) click(selector string) { b.t.Helper(); b.use(selector, "it.click()") }

func (b foreignTab) fill(selector, text string) {
	b.t.Helper()
	b.use(selector, fmt.Sprintf(`it.focus(); it.select(); document.execCommand("insertText", false, %q)`, text))
}

func (b foreignTab) text(selector string) string {
	return b.evaluate(fmt.Sprintf(`document.querySelector(%q).textContent`, selector))
}

func TestFirefoxAndWebKitSendOpenAndSignIn(t *testing.T) {
	t.Parallel()
	for name, start := range map[string]func(*testing.T) foreignTab{"Firefox": startFirefox, "WebKit": startWebKit} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			leaveTheNetwork(t)
			s, b := startServer(t, "--listen", ":0"), start(t)
			m := join(t, s.setupLink())
			m.env = append(m.env, "PASS=päss")
			m.send("x", "--note", "a private note")
			for site, isSecure := range map[string]string{s.url: "true", strings.Replace(s.url, "localhost", lanAddress, 1): "false"} {
				const secret = "däöü 🔑 <b>"
				b.visit(site)
				equal(t, b.evaluate(`String(isSecureContext)`), isSecure)
				b.fill("#text", secret)
				b.fill("#passphrase", "päss")
				b.click("#create")
				b.see("Your link is ready")
				equal(t, m.get(b.text("#link"), "--passphrase-env", "PASS"), secret)

				compressed := strings.Repeat(secret, 500)
				b.visit(strings.Replace(m.send(compressed, "--passphrase-env", "PASS"), s.url, site, 1))
				b.fill("#passphrase", "päss")
				b.click("#claim")
				b.click("#reveal")
				equal(t, b.text("#secret"), compressed)
				b.click("#copy")

				b.visit(site + "/login")
				b.fill("#account-id", m.kit.AccountID)
				b.fill("#secret-key", m.kit.SecretKey.Text())
				b.fill("#passphrase", accountPassphrase)
				b.click("#use-passphrase")
				b.see("a private note")
			}
		})
	}
}

package e2e

import (
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestTranscripts runs testdata/*.txtar, with three commands of its own:
//
//	serve [flags]      starts a server and sets $SECRT_BASE_URL
//	capture NAME [re]  sets $NAME to the last stdout, trimmed, or to re's group in it
//	status N args...   runs secrt and expects exit status N
func TestTranscripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, raceOptions, "HOME="+env.WorkDir, "PATH="+filepath.Dir(binary)+string(os.PathListSeparator)+os.Getenv("PATH"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"serve": func(ts *testscript.TestScript, _ bool, flags []string) {
				process := exec.Command(binary, append([]string{"--data", ts.MkAbs("data"), "--listen", "127.0.0.1:0"}, flags...)...)
				process.Env = unlimited
				s := &server{process: process}
				ts.Check(s.start())
				ts.Defer(s.kill)
				ts.Setenv("SECRT_BASE_URL", s.url)
			},
			"capture": func(ts *testscript.TestScript, _ bool, args []string) {
				value := strings.TrimSpace(ts.ReadFile("stdout"))
				if len(args) > 1 {
					groups := regexp.MustCompile(args[1]).FindStringSubmatch(value)
					if groups == nil {
						ts.Fatalf("no match in %s", value)
					}
					value = groups[1]
				}
				ts.Setenv(args[0], value)
			},
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				if err := ts.Exec("secrt", args[1:]...); err == nil || err.Error() != "exit status "+args[0] || ts.ReadFile("stdout") != "" {
					ts.Fatalf("ended with %v, want status %s and nothing on stdout", err, args[0])
				}
			},
		},
	})
}

var awkwardContents = []string{" a  b\t\r\n", "däöü🔑", "שלום abc مرحبا", "\ufeffmarked", "\xff\xfe\x00\x80"}

var safeNames = map[string]string{
	"<b>x</b>.html": "_b_x__b_.html", "../x": "x", ".bashrc": "bashrc", "CON": "_CON", "日本語.txt": "日本語.txt", "": "secret.bin",
}

func TestPipesCarryExactBytes(t *testing.T) {
	t.Parallel()
	u := startServer(t).user()
	for _, content := range append(awkwardContents, strings.Repeat("compressible ", 100_000)) {
		equal(t, u.get(u.send(content)), content)
	}
}

func TestPassphraseSpellings(t *testing.T) {
	t.Parallel()
	u := startServer(t).user("COMPOSED=caf\u00e9", "DECOMPOSED=cafe\u0301")
	equal(t, u.get(u.send("x", "--passphrase-env", "COMPOSED"), "--passphrase-env", "DECOMPOSED"), "x")
	equal(t, u.get(u.send("x", "--passphrase-env", "DECOMPOSED"), "--passphrase-env", "COMPOSED"), "x")
}

func asUTF16(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func TestFilesSavedByWindowsTools(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	for _, save := range []func(string) string{func(text string) string { return "\ufeff" + text }, asUTF16} {
		u := newUser(t, "CLEAN=pässword")
		u.write(".config/secrt/config.toml", save("base_url = '"+s.url+"'\r\npassphrase = 'pässword'\r\n"))
		equal(t, u.get(u.send("x"), "--passphrase-env", "CLEAN"), "x")
		link := u.send("x", "--passphrase-env", "CLEAN")
		equal(t, u.run(save(link+"\r\n"), "get", "-", "--passphrase-file", u.write("pass.txt", save("pässword\r\n"))), "x")
		contains(t, u.fail(2, "send", "--text", "x", "--passphrase-file", u.write("ansi.txt", "p\xe4ssword")), "line 1 is not UTF-8")
	}
}

// largestFile finds by bisection the size of the largest random file that fits an envelope.
func largestFile(t *testing.T, envelopeBytes int) int {
	fits, over := 0, envelopeBytes
	for over-fits > 1 {
		secret := randomFile((fits + over) / 2)
		secret.MIME = "application/octet-stream"
		if len(seal(t, secret, "").Envelope) <= envelopeBytes {
			fits = len(secret.Content)
		} else {
			over = len(secret.Content)
		}
	}
	return fits
}

func TestAFileOneByteOverTheLimitIsNotUploaded(t *testing.T) {
	t.Parallel()
	p := startProxy(t).forward(startServer(t), "")
	u, content := newUser(t, "SECRT_BASE_URL="+p.url), string(randomFile(largestFile(t, 256<<10)+1).Content)
	contains(t, u.fail(1, "send", "--file", u.write("random.bin", content)), "256 KiB", "191 KiB")
	equal(t, p.count("POST"), 0)
	equal(t, u.get(u.send("", "--file", u.write("random.bin", content[1:]))), content[1:])
}

func TestTheCLISendsTheServerNothingReadable(t *testing.T) {
	t.Parallel()
	p := startProxy(t).forward(startServer(t), "")
	u := newUser(t, "SECRT_BASE_URL="+p.url, "PASS=the passphrase")
	link := u.send("", "--file", u.write("the-name.txt", "the content"), "--passphrase-env", "PASS")
	equal(t, u.get(link, "--passphrase-env", "PASS"), "the content")
	_, key, _ := strings.Cut(link, "#")
	for _, private := range []string{"the content", "the-name", "text/plain", "the passphrase", key} {
		equal(t, p.count(private), 0)
	}
	equal(t, p.count("User-Agent: secrt/"), p.count("HTTP/1.1"))
}

func TestAProxysOwnAnswersAreExplained(t *testing.T) {
	t.Parallel()
	p := startProxy(t).forward(startServer(t), "")
	u := newUser(t, "SECRT_BASE_URL="+p.url)
	link := u.send("x")
	for want, handler := range map[string]http.HandlerFunc{
		"refused the upload as too large":     htmlError(413),
		"not answering its proxy (502":        htmlError(502),
		"answered instead of the server (404": htmlError(404),
		"a sign-in page or proxy":             htmlError(200),
		"redirects to https://other.example":  http.RedirectHandler("https://other.example/x", http.StatusTemporaryRedirect).ServeHTTP,
		`\u001b[2Jwiped`: func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, `{"error":"\u001b[2Jwiped"}`, http.StatusBadRequest)
		},
	} {
		p.intercept("/secrets", handler)
		p.intercept("/claim", handler)
		contains(t, u.fail(1, "send", "--text", "x"), want)
		contains(t, u.fail(1, "get", link), want)
	}
}

func TestProxyVariables(t *testing.T) {
	t.Parallel()
	p := startProxy(t).forward(startServer(t), "")
	for _, variable := range []string{"HTTP_PROXY", "http_proxy", "ALL_PROXY"} {
		// The name resolves nowhere, so only the proxy can carry the request.
		u := newUser(t, variable+"="+p.url, "SECRT_BASE_URL=http://secrt.invalid")
		link := u.send("x")
		contains(t, link, "http://secrt.invalid/s/")
		equal(t, u.get(link), "x")
	}
}

// subPathSetups returns the address of a site for each way of putting it under a sub-path.
func subPathSetups(t *testing.T, rename func(string) string, flags ...string) map[string]string {
	setups := map[string]string{"no --url, stripped": rename(startProxy(t).forward(startServer(t, flags...), "/secrets").url) + "/secrets"}
	for name, c := range map[string]struct{ slash, strip string }{"--url, stripped": {"", "/secrets"}, "--url with a slash, kept": {"/", ""}} {
		p := startProxy(t)
		setups[name] = rename(p.url) + "/secrets"
		p.forward(startServer(t, append([]string{"--url", setups[name] + c.slash}, flags...)...), c.strip)
	}
	return setups
}

func TestTheCLIUnderASubPath(t *testing.T) {
	t.Parallel()
	for name, address := range subPathSetups(t, unchanged) {
		link := newUser(t).send(name, "--base-url", address+"/")
		equal(t, parseLink(t, link).Server, address)
		equal(t, newUser(t).get(link), name)
	}
}

func TestAServerWithoutExtensionsGetsNone(t *testing.T) {
	t.Parallel()
	p := startProxy(t).forward(startServer(t), "")
	p.intercept("/info", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write([]byte(`{"ttl":{"default_seconds":60,"max_seconds":60},"features":{"encrypted_notes":true}}`))
	})
	u := newUser(t, "SECRT_BASE_URL="+p.url, "PASS=p")
	link := u.send("x", "--passphrase-env", "PASS")
	contains(t, u.fail(1, "get", link), "needs a passphrase", "not lost")
	equal(t, u.get(link, "--passphrase-env", "PASS"), "x")
	equal(t, p.count("passphrase_proof")+p.count("/peek"), 0)
}

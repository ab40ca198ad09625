package e2e

import (
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestVerifyNamesEachDifference(t *testing.T) {
	t.Parallel()
	p, u := startProxy(t), newUser(t)
	s := startServer(t, "--url", p.url, "--signup", "open", "--audit", "full", "--max-ttl", "7d", "--require-account", "--public-max-file-size", "1GiB")
	p.forward(s, "")
	contains(t, u.run("", "verify", p.url), "are those of secrt")

	alter := func(suffix string, change func(body string, header http.Header) string) {
		p.intercept(suffix, func(w http.ResponseWriter, r *http.Request) {
			got := newVisitor(t, "").get(s.url + r.URL.Path)
			body := change(got.body, got.header)
			for _, name := range []string{"Content-Type", "Content-Security-Policy"} {
				w.Header()[name] = got.header[name]
			}
			_, _ = io.WriteString(w, body)
		})
	}
	alter("/open.js", func(body string, _ http.Header) string { return body + ";steal()" })
	alter("/open.wasm", func(body string, _ http.Header) string { return body[:9000] + "flipped" + body[9007:] })
	alter("/login", func(body string, _ http.Header) string {
		return strings.Replace(body, "</head>", "<script src=x></script></head>", 1)
	})
	alter("/privacy", func(body string, header http.Header) string { header.Del("Content-Security-Policy"); return body })
	got := runCommand(t, u.command("verify", p.url))
	equal(t, got.status, 1)
	contains(t, got.stdout, "/open.js differs", "steal()", "/open.wasm differs from byte 900", "/login differs", "/privacy has another Content-Security-Policy")
	equal(t, strings.Count(got.stdout, "\n"), 4)

	alter("/info", func(body string, _ http.Header) string {
		return strings.Replace(body, `"server_version":"`, `"server_version":"9`, 1)
	})
	contains(t, u.fail(1, "verify", p.url), "same release")
}

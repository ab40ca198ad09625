package e2e

import (
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"secrt/app/internal/testkit"
)

// fromManual changes a configuration in the manual as its reader would: each pair is a text and its replacement.
func fromManual(t *testing.T, name string, pairs ...string) string {
	text := readFile(t, testkit.ProjectFile("docs/proxies/"+name))
	for i := 0; i < len(pairs); i += 2 {
		contains(t, text, pairs[i])
		text = strings.ReplaceAll(text, pairs[i], pairs[i+1])
	}
	return text
}

type realProxy struct {
	*user
	port, path, upstream, certFile, keyFile string
}

func (p realProxy) caddy(t *testing.T) (stop func() string) {
	matcher := map[bool]string{true: p.path + "* "}[p.path != ""]
	command := tool(t, "caddy", "run", "--adapter", "caddyfile", "--config", p.write("Caddyfile", fromManual(t, "Caddyfile",
		"\n{\n", "\n{\n\tadmin off\n\tauto_https off\n",
		"\nsecrets.example.org {", "\nhttps://localhost:"+p.port+" {\n\tbind 127.0.0.1\n\ttls "+p.certFile+" "+p.keyFile,
		"/var/log/caddy", p.home,
		"\treverse_proxy 127.0.0.1:8080", "\treverse_proxy "+matcher+p.upstream)))
	command.Env = p.env
	return runBeside(t, command, p.port)
}

// nginx keeps its default body limit, and takes a client's address from X-Test-From.
func (p realProxy) nginx(t *testing.T) (stop func() string) {
	site := fromManual(t, "nginx.conf",
		"listen 80", "listen 127.0.0.1:"+freePort(), "listen 443", "listen 127.0.0.1:"+p.port,
		"/etc/ssl/secrt/fullchain.pem", p.certFile, "/etc/ssl/secrt/key.pem", p.keyFile, "/var/log/nginx", p.home,
		"127.0.0.1:8080", p.upstream, "location / ", "location /"+strings.TrimPrefix(p.path, "/")+" ", "client_max_body_size 0;", "")
	main := "daemon off; master_process off; pid pid; events {} http { set_real_ip_from 127.0.0.1; real_ip_header X-Test-From;"
	for _, kind := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		main += kind + "_temp_path temp;"
	}
	return runBeside(t, tool(t, "nginx", "-e", "stderr", "-p", p.home, "-c", p.write("nginx.conf", main+site+"}")), p.port)
}

func TestTheManualsProxies(t *testing.T) {
	t.Parallel()
	for name, start := range map[string]func(realProxy, *testing.T) func() string{"caddy": realProxy.caddy, "nginx": realProxy.nginx} {
		for _, path := range []string{"", "/secrets"} {
			t.Run(name+path, func(t *testing.T) {
				t.Parallel()
				p := realProxy{user: newUser(t), port: freePort(), path: path}
				p.certFile, p.keyFile = p.selfSigned("proxy", time.Hour)
				site := "https://localhost:" + p.port + path
				s := startServer(t, "--url", site, "--audit", "full")
				p.upstream = strings.TrimPrefix(s.url, "http://")
				stop := start(p, t)
				link := tour(t, s.setupLink(), "SECRT_CA_FILE="+p.certFile).send("x")

				spy := newVisitor(t, readFile(t, p.certFile))
				for _, header := range []string{"User-Agent", "Referer", "Cookie", "X-Other"} {
					spy.header.Set(header, "telltale")
				}
				spy.header.Set("Authorization", "Bearer telltale")
				spy.header.Set("X-Forwarded-For", "203.0.113.7")
				equal(t, spy.get(site+"/api/v1/secrets").status, http.StatusUnauthorized)
				lacks(t, s.admin("audit", "export"), "203.0.113")
				for _, from := range []string{"198.51.100.77", "2001:db8:aaaa:bbbb::77", "2001:db8::77"} {
					spy.header.Set("X-Test-From", from)
					equal(t, spy.get(strings.Replace(link, "#", "?telltale#", 1)).status, http.StatusOK)
				}
				s.stop()
				contains(t, s.log.String(), "the proxy declares")
				equal(t, spy.get(link).status, http.StatusBadGateway)

				logs := stop() + readFile(t, filepath.Join(p.home, "secrt.log"))
				contains(t, logs, "127.0.0.0", "502")
				lacks(t, logs, "telltale", parseLink(t, link).ID, `"127.0.0.1"`, "127.0.0.1 ", "100.77", "::77", "bbbb")
				if name == "nginx" {
					contains(t, logs, "198.51.100.0 ", "2001:db8:aaaa:: ", "2001:db8:: ")
				}
			})
		}
	}
}

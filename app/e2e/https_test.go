package e2e

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"golang.org/x/net/dns/dnsmessage"
)

func startHTTPS(t testing.TB, host string, flags ...string) (s *server, site string) {
	port := freePort()
	site = "https://" + host + ":" + port
	return startServer(t, append([]string{"--listen", "127.0.0.1:" + port, "--url", site}, flags...)...), site
}

func (s *server) rootFile() string { return filepath.Join(s.data, "tls", "root.crt") }

// startDNS answers every name with this machine.
func startDNS(t *testing.T) (address string) {
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { conn.Close() })
	go func() {
		for buffer := make([]byte, 1500); ; {
			n, peer, err := conn.ReadFrom(buffer)
			var message dnsmessage.Message
			if err != nil || message.Unpack(buffer[:n]) != nil {
				return
			}
			if message.Response = true; message.Questions[0].Type == dnsmessage.TypeA {
				header := dnsmessage.ResourceHeader{Name: message.Questions[0].Name, Class: dnsmessage.ClassINET}
				message.Answers = []dnsmessage.Resource{{Header: header, Body: &dnsmessage.AResource{A: [4]byte{127, 0, 0, 1}}}}
			}
			answer, _ := message.Pack()
			_, _ = conn.WriteTo(answer, peer)
		}
	}()
	return conn.LocalAddr().String()
}

func TestACertificateByACME(t *testing.T) {
	t.Parallel()
	for _, challenge := range []string{"tls-alpn-01", "http-01"} {
		t.Run(challenge, func(t *testing.T) {
			t.Parallel()
			u := newUser(t)
			certFile, keyFile := u.selfSigned("authority", time.Hour)
			directory, management, secure, plain := freePort(), freePort(), freePort(), freePort()
			asked := map[string][2]string{"tls-alpn-01": {secure, freePort()}, "http-01": {freePort(), plain}}[challenge]
			pebble := tool(t, "pebble", "-dnsserver", startDNS(t), "-config", u.write("pebble.json", fmt.Sprintf(
				`{"pebble": {"listenAddress": "127.0.0.1:%s", "managementListenAddress": "127.0.0.1:%s", "certificate": %q, "privateKey": %q, "tlsPort": %s, "httpPort": %s}}`,
				directory, management, certFile, keyFile, asked[0], asked[1])))
			pebble.Env = []string{"PEBBLE_VA_NOSLEEP=1", "PEBBLE_WFE_NONCEREJECT=0"}
			stopPebble := runBeside(t, pebble, directory)
			browser := newVisitor(t, newVisitor(t, readFile(t, certFile)).get("https://localhost:"+management+"/roots/0").body)

			site := "https://secrets.test:" + secure
			flags := []string{
				"--url", site, "--listen", "127.0.0.1:" + secure, "--http-listen", "127.0.0.1:" + plain,
				"--tls", "auto", "--acme-directory", "https://127.0.0.1:" + directory + "/dir", "--acme-ca-file", certFile,
			}
			s := startServer(t, flags...)
			first, err := browser.try(site)
			if err != nil {
				s.stop()
				t.Fatal(err, &s.log)
			}
			contains(t, first.body, "Send a secret")
			equal(t, browser.get("http://secrets.test:"+plain+"/s/abc?x").header.Get("Location"), site+"/s/abc?x")
			contains(t, s.admin("doctor"), "ok       certificate: it is valid until")

			s.stop()
			stopPebble()
			startServerIn(t, s.data, flags...)
			equal(t, browser.get(site).certificate.Equal(first.certificate), true)
		})
	}
}

func TestAnAuthorityOfItsOwn(t *testing.T) {
	t.Parallel()
	s, site := startHTTPS(t, "localhost", "--tls", "local", "--tls-name", "127.0.0.1")
	plain, stranger := strings.Replace(site, "https", "http", 1), newVisitor(t, "")
	root := stranger.get(plain + "/trust/secrt-root.crt").body
	equal(t, root, readFile(t, s.rootFile()))
	_, fingerprint, _ := strings.Cut(strings.TrimSpace(succeed(t, tool(t, "openssl", "x509", "-noout", "-fingerprint", "-sha256", "-in", s.rootFile()))), "=")
	contains(t, stranger.get(plain+"/trust").body, fingerprint)
	redirect := stranger.get(plain + "//example.org/x")
	equal(t, fmt.Sprint(redirect.status, redirect.header["Location"]), "308 ["+site+"/example.org/x]")
	equal(t, newVisitor(t, root).get(site).header.Get("Strict-Transport-Security"), "")

	u := s.user()
	contains(t, u.fail(1, "send", "--text", "x"), "--ca-file")
	other, _ := u.selfSigned("other", time.Hour)
	contains(t, u.fail(1, "send", "--text", "x", "--ca-file", other), "--ca-file")
	contains(t, u.fail(2, "send", "--text", "x", "--ca-file", u.write("notes.txt", "no certificate")), "notes.txt")
	u.run("", "config", "init", "--ca-file", u.write("from windows.crt", "\ufeff"+strings.ReplaceAll(root, "\n", "\r\n")))
	equal(t, u.get(u.send("by address")), "by address")

	s.stop()
	contains(t, u.fail(1, "--data", s.data, "--tls", "local", "--url", "https://elsewhere.test:1"), "was made for other names")
	equal(t, readFile(t, s.rootFile()), root)

	// The page tells what the root allows, which is now more than the server uses.
	startServerIn(t, s.data, "--tls", "local", "--listen", strings.TrimPrefix(s.url, "https://"), "--url", site)
	contains(t, stranger.get(plain+"/trust").body, "localhost, 127.0.0.1")
}

func TestBrowserPasskeysWorkOnceTheRootIsTrusted(t *testing.T) {
	t.Parallel()
	s, site := startHTTPS(t, lanHost, "--tls", "local")
	b := newTab(t)
	if _, err := chromedp.Run(b.ctx, chromedp.Navigate(site)); err == nil || !strings.Contains(err.Error(), "AUTHORITY_INVALID") {
		t.Errorf("before trusting it: %v", err)
	}
	b = newTab(t).visit(strings.Replace(site, "https", "http", 1) + "/trust").see("Trust this server")
	b.review("trust")
	name, root := b.download("a[download]")

	u := newUser(t)
	database := "sql:" + filepath.Dir(u.write(".pki/nssdb/keep", ""))
	succeed(t, tool(t, "certutil", "-d", database, "-N", "--empty-password"))
	succeed(t, tool(t, "certutil", "-d", database, "-A", "-t", "C,,", "-n", "secrt", "-i", u.write(name, root)))
	trusting, stop, err := launchChromium("HOME=" + u.home)
	t.Cleanup(stop)
	check(t, err)
	b = openTab(trusting, t, chromedp.WithNewBrowserContext()).plugIn(prfAlways).registerPasskey(s.setupLink())
	b.sendWithNote(site, "a note")
	b.clearStorage(site).visit(site + "/login").click("#use-passkey").see("a note")
}

func TestCertificateFilesAreReloaded(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	certFile, keyFile := u.selfSigned("first", 100*24*time.Hour)
	nextCert, nextKey := u.selfSigned("second", time.Hour)
	browser := newVisitor(t, readFile(t, certFile)+readFile(t, nextCert))
	s, site := startHTTPS(t, "localhost", "--tls-cert", certFile, "--tls-key", keyFile, "--hsts", "on")
	equal(t, browser.get(site).header.Get("Strict-Transport-Security"), "max-age=31536000")
	equal(t, browser.get(site+"/trust").status, http.StatusNotFound)

	check(t, os.Rename(nextCert, certFile))
	equal(t, browser.get(site).certificate.Subject.CommonName, "first")
	check(t, os.Rename(nextKey, keyFile))
	equal(t, browser.get(site).certificate.Subject.CommonName, "second")
	contains(t, s.admin("doctor"), "warning  certificate: it expires on")
}

func TestHSTSIsSentOnlyWhereItCannotLockPeopleOut(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	certFile, keyFile := u.selfSigned("files", time.Hour)
	for flags, want := range map[string]bool{
		"--url https://secrets.test --tls auto":                                       true,
		"--url https://secrets.test --tls auto --hsts off":                            false,
		"--url https://secrets.test:8443 --tls auto":                                  false,
		"--url https://secrets.test --tls local":                                      false,
		"--url https://secrets.test --tls-cert " + certFile + " --tls-key " + keyFile: false,
		"--url https://secrets.test":                                                  false,
	} {
		if strings.Contains(flags, "--tls auto") {
			flags += " --acme-directory https://127.0.0.1:" + freePort()
		}
		s := startServer(t, strings.Fields(flags)...)
		if got := newVisitor(t, "").get(strings.Replace(s.url, "https", "http", 1) + "/healthz"); got.status != http.StatusOK || (got.header["Strict-Transport-Security"] != nil) != want {
			t.Errorf("%s: %v", flags, got)
		}
		s.stop()
	}
}

func TestHTTPSSettingsThatCannotWork(t *testing.T) {
	u := newUser(t)
	certFile, _ := u.selfSigned("one", time.Hour)
	_, otherKey := u.selfSigned("two", time.Hour)
	for flags, want := range map[string]string{
		"--tls auto":                                   "--url https://",
		"--tls local --url http://nas.test":            "--url https://",
		"--tls auto --url https://10.0.0.1":            "use --tls local",
		"--tls local --url https://a --tls-name *.a":   "host name",
		"--tls local --url https://a --tls-name a.b.":  "final dot",
		"--tls-cert a":                                 "go together",
		"--tls local --tls-cert a --tls-key b":         "only one",
		"--tls local --url https://a --acme-email a@b": "need --tls auto",
	} {
		contains(t, u.fail(2, append([]string{"--data", "data"}, strings.Fields(flags)...)...), want)
	}
	contains(t, u.fail(1, "--data", "data", "--url", "https://localhost:1", "--tls-cert", certFile, "--tls-key", otherKey), "one.crt", "two.key")
}

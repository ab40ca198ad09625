package server

import (
	"log/slog"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"secrt/app/internal/baseurl"
	"secrt/app/wire"
	"secrt/static"
)

func TestTheSpecListsExactlyTheAPIRoutes(t *testing.T) {
	spec, err := loadSpec()
	if err != nil {
		t.Fatal(err)
	}
	var specified, served []string
	for path, item := range spec.Paths.Map() {
		for method := range item.Operations() {
			specified = append(specified, method+" "+path)
		}
	}
	for _, route := range newSite(t).routes() {
		if _, path, _ := strings.Cut(route.pattern, " "); isAPI(path) || route.pattern == "GET /healthz" {
			served = append(served, route.pattern)
		}
	}
	slices.Sort(specified)
	slices.Sort(served)
	if !slices.Equal(specified, served) {
		t.Errorf("specified %q, served %q", specified, served)
	}
}

func TestEveryAnswerHasTheSecurityHeaders(t *testing.T) {
	s := newSite(t)
	for path, status := range map[string]int{
		"/": 200, "/s/x": 200, "/s/x/y": 200, "/s": 404, "/privacy": 200, "/how-it-works/": 200, "/robots.txt": 200, "/healthz": 200,
		"/nowhere": 404, "/api/v1/nowhere": 404, "/static": 404, "/static/x": 404, "/static/stale/css/base.css": 404, "//../x": 404, createPath: 405,
	} {
		header := s.get(path).expect(status).header
		if strings.HasPrefix(header.Get("Content-Security-Policy"), "default-src 'none';") == isAPI(path) || header.Get("Cache-Control") != "no-store" ||
			header.Get("X-Frame-Options") != "DENY" || header.Get("X-Content-Type-Options") != "nosniff" ||
			header.Get("Referrer-Policy") != "no-referrer" || len(header.Get("X-Request-Id")) != 32 {
			t.Errorf("%s: %v", path, header)
		}
	}
}

func TestAssetsAreCachedAndCompressed(t *testing.T) {
	s, path := newSite(t), "/"+static.Path("wasm/links.wasm")
	packed := s.get(path, "Accept-Encoding: br, gzip;q=0.5").expect(200)
	if packed.header.Get("Content-Encoding") != "gzip" || packed.header.Get("Content-Type") != "application/wasm" ||
		!strings.Contains(packed.header.Get("Cache-Control"), "immutable") {
		t.Error(packed.header)
	}
	for _, offer := range []string{"identity", "gzip;q=0"} {
		if plain := s.get(path, "Accept-Encoding: "+offer); !strings.HasPrefix(plain.body, "\x00asm") {
			t.Errorf("%s: %v", offer, plain.header)
		}
	}
}

func withURL(t *testing.T, address string) func(*Config) {
	return func(c *Config) {
		var err error
		if c.Site.URL, err = baseurl.Parse(address); err != nil {
			t.Fatal(err)
		}
	}
}

func TestShareURL(t *testing.T) {
	forwarded := []string{"X-Forwarded-Proto: https", "X-Forwarded-Host: public.example", "X-Forwarded-Prefix: /team/"}
	check := func(s *site, peer, want string, inferred bool, headers ...string) {
		t.Helper()
		s.peer = peer
		got := decode[wire.CreateResponse](s.post("http://nas.lan:8080"+createPath, createBody(plainEnvelope, ""), headers...).expect(201))
		if got.ShareURL != want+"/s/"+got.ID || got.ShareURLInferred != inferred {
			t.Errorf("%+v, want %s", got, want)
		}
	}
	s := newSite(t)
	check(s, stranger, "http://nas.lan:8080", true)
	check(s, stranger, "http://nas.lan:8080", true, forwarded...)
	check(s, loopback, "https://public.example/team", true, forwarded...)
	check(s, loopback, "http://nas.lan:8080", true, "X-Forwarded-Prefix: //evil.example")
	check(newSite(t, withURL(t, "https://host/secrets/")), loopback, "https://host/secrets", false, forwarded...)
}

func TestASubPathWorksStrippedOrNot(t *testing.T) {
	references := regexp.MustCompile(`(?:href|src|data-wasm)="([^"#]+)`)
	for _, prefix := range []string{"/secrets", "/a/b", "/s", "/api", "/static"} {
		for _, arrivesWith := range []string{prefix, ""} {
			s := newSite(t, withURL(t, "https://host"+prefix))
			id := decode[wire.CreateResponse](s.post(arrivesWith+createPath, createBody(plainEnvelope, "")).expect(201)).ID
			s.get(arrivesWith+"/").expect(200, "Send a secret that opens once")
			page := s.get(arrivesWith+"/s/"+id).expect(200, "Someone sent you")
			for _, reference := range references.FindAllStringSubmatch(page.body, -1) {
				rest, ok := strings.CutPrefix(reference[1], prefix+"/")
				if !ok {
					t.Errorf("%s leaves %s", reference[1], prefix)
				}
				s.get(arrivesWith + "/" + rest).expect(200)
			}
		}
		newSite(t, withURL(t, "https://host"+prefix)).get(prefix).expect(200, "Send a secret that opens once")
	}
}

func TestPagesFindTheirFilesUnderAnUnknownSubPath(t *testing.T) {
	s := newSite(t)
	for _, path := range []string{"/", "/privacy", "/privacy/", "/s/abc", "/s/abc/", "/no/such/page", "/s/a%2Fb"} {
		page, _ := url.Parse("https://host/hidden" + path)
		sheet, _ := page.Parse(regexp.MustCompile(`stylesheet" href="([^"]+)`).FindStringSubmatch(s.get(path).body)[1])
		if want := "/hidden/" + static.Path("css/base.css"); sheet.Path != want {
			t.Errorf("%s refers to %s", path, sheet)
		}
	}
}

func TestTheLogNamesNoOne(t *testing.T) {
	s := newSite(t)
	id := s.createLocked()
	s.get("/s/"+id+"%23theKey?fbclid=tracker", "User-Agent: browser", "X-Request-Id: chosen")
	s.request("theKey", "/"+id, "")
	s.peer = loopback
	s.get("/theKey", "X-Forwarded-For: 198.51.100.7", "X-Request-Id: 198.51.100.7")
	s.post(createPath, `{"theKey":1}`, "X-Request-Id: from-the-proxy")
	s.claim(id).expect(200)

	logs := s.logs.String()
	for _, private := range []string{id, "theKey", "tracker", "browser", "chosen", "192.0.2", "198.51", "127.0", "ciphertext", token("right"), hashOf("right")} {
		if strings.Contains(logs, private) {
			t.Errorf("%q is in the log:\n%s", private, logs)
		}
	}
	if !strings.Contains(logs, `route="POST /api/v1/secrets/{id}/claim" status=200`) || !strings.Contains(logs, "request_id=from-the-proxy") {
		t.Error(logs)
	}
}

func TestTheStandardLibrarysMessagesLoseTheirAddresses(t *testing.T) {
	var logs strings.Builder
	filter := addressFilter{slog.New(slog.NewTextHandler(&logs, nil))}
	_, _ = filter.Write([]byte("http: error from 192.0.2.1:4711 and [2001:db8::1]:80: EOF\n"))
	if !strings.Contains(logs.String(), "error from a peer and a peer: EOF") {
		t.Error(logs.String())
	}
}

func TestProxyNoticesComeOnce(t *testing.T) {
	for _, c := range []struct{ peer, header, want string }{
		{loopback, "X-Other: x", `level=WARN msg="the proxy's access log may hold`},
		{loopback, "X-Privacy-Log: other", `level=WARN msg="the proxy's access log may hold`},
		{loopback, "X-Privacy-Log: truncated-ip", `level=INFO msg="the proxy declares`},
		{stranger, "X-Other: x", "not in --trusted-proxies"},
	} {
		s := newSite(t)
		s.peer = c.peer
		s.get("/", c.header)
		before := strings.Count(s.logs.String(), c.want)
		s.get("/", "X-Forwarded-For: 198.51.100.1", c.header)
		s.get("/", "X-Forwarded-For: 198.51.100.1", c.header)
		if before != 0 || strings.Count(s.logs.String(), c.want) != 1 {
			t.Errorf("%+v:\n%s", c, &s.logs)
		}
	}
}

func TestUnexpectedCausesStayPrivate(t *testing.T) {
	s := newSite(t)
	s.mux.Handle("GET /bug", s.serve(func(http.ResponseWriter, *http.Request) error { panic("a private matter") }))
	if failed := s.get("/bug").expect(500); strings.Contains(failed.body, "a private matter") || !strings.Contains(s.logs.String(), "a private matter") {
		t.Error(failed.body, &s.logs)
	}
}

func TestAClosedDatabase(t *testing.T) {
	s := newSite(t)
	s.get("/healthz").expect(200, `"ok":true`)
	s.Close()
	s.clock = s.clock.Add(probeEvery)
	s.get("/healthz").expect(503)
	s.claim("any").expect(503, "busy")
}

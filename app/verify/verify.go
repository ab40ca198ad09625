// Package verify compares what a server delivers to browsers with what this binary would.
package verify

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"secrt/app/internal/baseurl"
	"secrt/app/internal/random"
	"secrt/app/internal/version"
	"secrt/app/server"
	"secrt/app/wire"
	"secrt/static"
)

// A server that lies may do so only to browsers.
const userAgent = "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36"

// Difference is one thing that is not as it should be.
type Difference struct {
	Path    string `json:"path"`
	Problem string `json:"problem"`
}

// Report is the outcome.
type Report struct {
	OK          bool         `json:"ok"`
	Compared    int          `json:"compared"`
	Differences []Difference `json:"differences"`
}

// Run fetches every public page and file from address. info is the server's word on its settings, which reach the pages only as text.
func Run(ctx context.Context, browser *http.Client, address string, info wire.Info) (Report, error) {
	given, err := baseurl.Parse(address)
	if err != nil {
		return Report{}, err
	}
	if info.ServerVersion != version.Number || info.Site.URL == "" {
		return Report{}, fmt.Errorf("the server says that it is release %.20q, and this is secrt %s; verify with the same release", info.ServerVersion, version.Number)
	}
	// The pages load their scripts from under the server's own idea of its path, and put its address into links.
	claimed, err := baseurl.Parse(info.Site.URL)
	if err != nil || claimed.Path != "" && claimed.Path != given.Path || info.Site.FixedURL && !baseurl.Same(claimed.String(), address) {
		return Report{}, fmt.Errorf("the server gives its address as %.200q; if that is right, verify it there", info.Site.URL)
	}
	mirror, err := server.Mirror(info)
	if err != nil {
		return Report{}, err
	}
	report := Report{Differences: []Difference{}}
	for _, path := range paths() {
		problem, err := compare(ctx, browser, given.String()+path, expected(ctx, mirror, claimed, path))
		if err != nil {
			return report, err
		}
		if report.Compared++; problem != "" {
			report.Differences = append(report.Differences, Difference{path, problem})
		}
	}
	report.OK = len(report.Differences) == 0
	return report, nil
}

func paths() []string {
	all := []string{"/", "/request", "/login", "/join", "/how-it-works", "/privacy"}
	for _, folder := range []string{"s", "r", "receipt", "inbox"} {
		all = append(all, "/"+folder+"/"+random.Text(random.Alphanumeric, 12))
	}
	for _, name := range static.Names() {
		all = append(all, "/"+static.Path(name))
	}
	return all
}

func expected(ctx context.Context, mirror http.Handler, site *url.URL, path string) *httptest.ResponseRecorder {
	request, answer := httptest.NewRequestWithContext(ctx, http.MethodGet, path, nil), httptest.NewRecorder()
	request.RemoteAddr = "127.0.0.1:1"
	request.Header = http.Header{"X-Forwarded-Proto": {site.Scheme}, "X-Forwarded-Host": {site.Host}, "X-Forwarded-Prefix": {site.Path}}
	mirror.ServeHTTP(answer, request)
	return answer
}

// suggestedName is drawn afresh for each visit to the page that makes an account.
var suggestedName = regexp.MustCompile(`(<input id="name"[^<>]* value=")[A-Za-z ]{1,40}"`)

func compare(ctx context.Context, browser *http.Client, address string, want *httptest.ResponseRecorder) (problem string, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return "", err
	}
	request.Header = http.Header{"User-Agent": {userAgent}, "Accept": {"text/html,*/*;q=0.8"}, "Accept-Language": {"en"}}
	got, err := browser.Do(request)
	if err != nil {
		return "", err
	}
	defer got.Body.Close()
	content, err := io.ReadAll(io.LimitReader(got.Body, int64(want.Body.Len())+1<<20))
	if err != nil {
		return "", err
	}
	wanted := want.Body.Bytes()
	if strings.HasSuffix(address, "/join") {
		content, wanted = suggestedName.ReplaceAll(content, []byte(`$1"`)), suggestedName.ReplaceAll(wanted, []byte(`$1"`))
	}
	switch {
	case got.StatusCode != want.Code:
		return fmt.Sprintf("is answered with status %d", got.StatusCode), nil
	case !bytes.Equal(content, wanted):
		at := 0
		for at < min(len(content), len(wanted)) && content[at] == wanted[at] {
			at++
		}
		return fmt.Sprintf("differs from byte %d on, where it has %.60q", at, content[at:]), nil
	case got.Header.Get("Refresh") != "":
		return "has a Refresh header, which sends browsers elsewhere", nil
	}
	// A proxy may add a policy of its own, which can only narrow ours.
	for _, name := range []string{"Content-Security-Policy", "Content-Type"} {
		if !slices.Contains(got.Header.Values(name), want.Header().Get(name)) {
			return "has another " + name, nil
		}
	}
	return "", nil
}

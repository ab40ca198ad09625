package client_test

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"testing"

	"secrt/app/client"
	"secrt/app/crypto/account"
)

// liar passes the real server's answers on, with what pattern matches replaced.
func liar(t *testing.T, pattern, replacement string) *client.Client {
	proxy := httputil.NewSingleHostReverseProxy(must(url.Parse(serverURL)))
	proxy.ModifyResponse = func(response *http.Response) error {
		defer response.Body.Close()
		altered := regexp.MustCompile(pattern).ReplaceAll(must(io.ReadAll(response.Body)), []byte(replacement))
		response.Body = io.NopCloser(bytes.NewReader(altered))
		response.Header.Del("Content-Length")
		return nil
	}
	listener := httptest.NewServer(proxy)
	t.Cleanup(listener.Close)
	return must(client.New(listener.URL))
}

func TestSignInRefusesAServerThatLies(t *testing.T) {
	const passphrase = "correct horse"
	kit := must(must(client.New(serverURL)).CreateAccount(t.Context(), "", "", passphrase))
	must(liar(t, "matches nothing", "").SignIn(t.Context(), kit, passphrase))
	for name, lie := range map[string][2]string{
		"a cheap derivation":    {`"m_cost":\d+`, `"m_cost":8`},
		"an endless derivation": {`"t_cost":\d+`, `"t_cost":4000000`},
		"no salt":               {`"kdf_salt":"[^"]*"`, `"kdf_salt":""`},
		"a zero public value":   {`"B":"\w+"`, `"B":"00"`},
		"no proof":              {`"M2":"\w+"`, `"M2":""`},
		"another private key":   {`"enc_account_privkey":".{8}`, `"enc_account_privkey":"AAAAAAAA`},
	} {
		if _, err := liar(t, lie[0], lie[1]).SignIn(t.Context(), kit, passphrase); !errors.Is(err, account.ErrUntrusted) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

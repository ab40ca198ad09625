// Package client talks to a secrt server. It encrypts and decrypts locally: no
// plaintext, key or passphrase is ever sent.
package client

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"os"
	"time"

	"golang.org/x/net/http/httpproxy"

	"secrt/app/crypto/apikey"
	"secrt/app/crypto/envelope"
	"secrt/app/internal/baseurl"
	"secrt/app/internal/version"
	"secrt/app/wire"
)

const (
	connectTimeout = 30 * time.Second
	// Generous, because giving up on a claim that is under way loses the secret.
	requestTimeout = 2 * time.Minute
	// Enough for the largest content in base64.
	maxResponseBytes = envelope.MaxContentBytes / 2 * 3
)

// Client talks to one server. It is safe for concurrent use.
type Client struct {
	base string
	http http.Client
	// credential goes to base and nowhere else, and never with a claim.
	credential string
	apiKey     *apikey.Key
	headers    map[string]string
}

// Option adjusts a [Client].
type Option func(*Client)

// WithHTTPClient sends requests through a copy of httpClient. Redirects are still refused.
func WithHTTPClient(httpClient *http.Client) Option {
	return func(c *Client) { c.http = *httpClient }
}

// WithRoots trusts these authorities in place of the system's. It replaces any earlier [WithHTTPClient]'s transport.
func WithRoots(roots *x509.CertPool) Option {
	return func(c *Client) {
		transport := newTransport()
		transport.TLSClientConfig = &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12}
		c.http.Transport = transport
	}
}

// WithAPIKey acts as an API key.
func WithAPIKey(key apikey.Key) Option {
	return func(c *Client) { c.credential, c.apiKey = key.Credential(), &key }
}

// WithSession acts as the account that [Session.Token] was issued to.
func WithSession(token string) Option {
	return func(c *Client) { c.credential, c.apiKey = token, nil }
}

func withHeader(name, value string) Option {
	return func(c *Client) {
		headers := map[string]string{}
		maps.Copy(headers, c.headers)
		headers[name], c.headers = value, headers
	}
}

// with returns a copy of c with an option applied.
func (c *Client) with(option Option) *Client {
	copied := *c
	option(&copied)
	return &copied
}

func (c *Client) anonymous() *Client { return c.with(WithSession("")) }

// URL returns the server's address, with no final slash.
func (c *Client) URL() string { return c.base }

// HTTPClient returns a copy of what requests go through. It carries no credential.
func (c *Client) HTTPClient() *http.Client { return new(c.http) }

// New returns a client for the server at baseURL, such as "https://host/secrets".
// It honours HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY.
func New(baseURL string, options ...Option) (*Client, error) {
	base, err := baseurl.Parse(baseURL)
	if err != nil {
		return nil, err
	}
	c := &Client{base: base.String(), http: http.Client{Transport: newTransport(), Timeout: requestTimeout}}
	for _, option := range options {
		option(c)
	}
	// Following one would turn a POST into a GET, or carry a token to another host.
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return c, nil
}

func newTransport() *http.Transport {
	proxies, all := httpproxy.FromEnvironment(), cmp.Or(os.Getenv("ALL_PROXY"), os.Getenv("all_proxy"))
	proxies.HTTPProxy, proxies.HTTPSProxy = cmp.Or(proxies.HTTPProxy, all), cmp.Or(proxies.HTTPSProxy, all)
	proxyFor := proxies.ProxyFunc()
	return &http.Transport{
		Proxy:               func(r *http.Request) (*url.URL, error) { return proxyFor(r.URL) },
		DialContext:         (&net.Dialer{Timeout: connectTimeout}).DialContext,
		TLSHandshakeTimeout: connectTimeout,
		// Short, so that a claim after a long prompt is not sent down a connection that is closing.
		IdleConnTimeout:     2 * time.Second,
		ForceAttemptHTTP2:   true,
		MaxIdleConnsPerHost: chunksAtOnce,
	}
}

// Info returns the server's limits and features.
func (c *Client) Info(ctx context.Context) (wire.Info, error) {
	var info wire.Info
	err := c.call(ctx, http.MethodGet, "/api/v1/info", nil, &info)
	if failure, ok := errors.AsType[*Error](err); ok && failure.Status == http.StatusNotFound || err == nil && info.TTL.MaxSeconds == 0 {
		return wire.Info{}, fmt.Errorf("%s is not a secrt server; check the address", c.base)
	}
	return info, err
}

// ask makes a request and returns its answer.
func ask[T any](ctx context.Context, c *Client, method, path string, body any) (answer T, err error) {
	err = c.call(ctx, method, path, body, &answer)
	return answer, err
}

// tell makes a request whose answer says only that it worked.
func (c *Client) tell(ctx context.Context, method, path string, body any) error {
	return c.call(ctx, method, path, body, new(wire.OK))
}

func (c *Client) call(ctx context.Context, method, path string, body, result any) error {
	var encoded bytes.Buffer
	if body != nil {
		if err := json.NewEncoder(&encoded).Encode(body); err != nil {
			return err
		}
	}
	response, err := c.do(ctx, method, path, "application/json", encoded.Bytes())
	if err != nil {
		return err
	}
	defer response.Body.Close()
	switch data, err := io.ReadAll(io.LimitReader(response.Body, maxResponseBytes)); {
	case err != nil:
		return c.cutOff(err)
	case json.Unmarshal(data, result) != nil:
		return fmt.Errorf("%s did not answer as a secrt server does; check the address, and for a sign-in page or proxy in between", c.base)
	}
	return nil
}

// lineError is a failure of the connection, and no answer of the server's.
type lineError struct{ error }

func (e lineError) Unwrap() error { return e.error }

func (c *Client) cutOff(err error) error {
	return lineError{fmt.Errorf("the answer from %s was cut off: %w", c.base, err)}
}

// do returns only a successful response.
func (c *Client) do(ctx context.Context, method, path, contentType string, body []byte) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.base+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "secrt/"+version.Number)
	for name, value := range c.headers {
		request.Header.Set(name, value)
	}
	if c.apiKey != nil {
		request.Header.Set("X-API-Key", c.credential)
	} else if c.credential != "" {
		request.Header.Set("Authorization", "Bearer "+c.credential)
	}
	if len(body) > 0 {
		request.Header.Set("Content-Type", contentType)
	}
	response, err := c.http.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return nil, lineError{fmt.Errorf("no answer from %s: %w", c.base, failure.Err)}
	} else if err != nil {
		return nil, err
	}
	if response.StatusCode < http.StatusMultipleChoices {
		return response, nil
	}
	defer response.Body.Close()
	data, _ := io.ReadAll(io.LimitReader(response.Body, 64<<10)) // The status says enough if this is cut off.
	return nil, newError(response, data)
}

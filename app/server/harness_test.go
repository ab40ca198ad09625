package server

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"secrt/app/internal/testkit"
	"secrt/app/wire"
)

const (
	createPath    = "/api/v1/public/secrets"
	plainEnvelope = `{"enc":"ciphertext","kdf":{"name":"none"}}`
	lockedKDF     = `{"name":"argon2id","salt":"s"}`
	loopback      = "127.0.0.1:1234"
	stranger      = "192.0.2.1:1234"
)

var loadSpec = sync.OnceValues(func() (*openapi3.T, error) {
	loader := openapi3.NewLoader()
	spec, err := loader.LoadFromFile(testkit.ProjectFile("spec/openapi.yaml"))
	if err != nil {
		return nil, err
	}
	return spec, spec.Validate(loader.Context)
})

// site is a server on a real database, with a clock that the test moves.
type site struct {
	*Server
	t      *testing.T
	clock  time.Time
	logs   bytes.Buffer
	peer   string
	config Config
	// lenient lets it accept more than the specification asks for, such as null for a missing field.
	lenient bool
}

func newSite(t *testing.T, adjust ...func(*Config)) *site {
	config := DefaultConfig()
	config.Data = t.TempDir()
	for _, change := range adjust {
		change(&config)
	}
	s := &site{t: t, clock: time.Date(2030, 1, 1, 12, 0, 0, 0, time.UTC), peer: stranger, config: config}
	var err error
	s.Server, err = New(t.Context(), config, slog.New(slog.NewTextHandler(&s.logs, &slog.HandlerOptions{Level: slog.LevelDebug})), func() time.Time { return s.clock })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

func noRateLimits(c *Config) {
	c.Vaults.SignInRate = wire.Rate{}
	for _, rate := range []*wire.Rate{&c.Links.Public.Rate, &c.Links.Authed.Rate, &c.Links.ClaimRate, &c.Accounts.SignInRate, &c.Accounts.KeyRate} {
		*rate = wire.Rate{}
	}
}

type answer struct {
	t      *testing.T
	status int
	header http.Header
	body   string
}

// request takes headers as "Name: value", and holds every API answer to openapi.yaml.
func (s *site) request(method, target, body string, headers ...string) answer {
	s.t.Helper()
	r := httptest.NewRequestWithContext(s.t.Context(), method, target, strings.NewReader(body))
	r.RemoteAddr = s.peer
	r.Header.Set("Content-Type", "application/json")
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		if name == "Content-Type" {
			r.Header.Del(name)
		}
		r.Header.Add(name, value)
	}
	w := httptest.NewRecorder()
	s.ServeHTTP(w, r)
	a := answer{s.t, w.Code, w.Header(), w.Body.String()}
	s.checkAgainstSpec(r, body, a)
	return a
}

func (s *site) checkAgainstSpec(r *http.Request, body string, a answer) {
	s.t.Helper()
	spec, err := loadSpec()
	if err != nil {
		s.t.Fatal(err)
	}
	_, pattern := s.mux.Handler(r)
	method, path, _ := strings.Cut(pattern, " ")
	item := spec.Paths.Value(path)
	if item == nil || method != r.Method {
		return
	}
	r.Body = io.NopCloser(strings.NewReader(body))
	input := &openapi3filter.RequestValidationInput{
		Request: r, Route: &routers.Route{Spec: spec, Path: path, PathItem: item, Method: method, Operation: item.GetOperation(method)},
	}
	if schema := input.Route.Operation.RequestBody; schema != nil && a.status < 300 && !s.lenient && schema.Value.Content.Get("application/json") != nil {
		if err := openapi3filter.ValidateRequestBody(r.Context(), input, schema.Value); err != nil {
			s.t.Errorf("%s accepted what the spec forbids: %v", pattern, err)
		}
	}
	err = openapi3filter.ValidateResponse(r.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: input, Status: a.status, Header: a.header, Body: io.NopCloser(strings.NewReader(a.body)),
		Options: &openapi3filter.Options{IncludeResponseStatus: true, ExcludeResponseBody: r.URL.Query().Has("format")},
	})
	if err != nil {
		s.t.Errorf("%s answered %d against the spec: %v", pattern, a.status, err)
	}
}

func (s *site) get(target string, headers ...string) answer {
	s.t.Helper()
	return s.request(http.MethodGet, target, "", headers...)
}

func (s *site) post(target, body string, headers ...string) answer {
	s.t.Helper()
	return s.request(http.MethodPost, target, body, headers...)
}

// expect checks the status, and that the body holds each phrase.
func (a answer) expect(status int, phrases ...string) answer {
	a.t.Helper()
	if a.status != status {
		a.t.Fatalf("status %d, want %d: %.300s", a.status, status, a.body)
	}
	for _, phrase := range phrases {
		if !strings.Contains(a.body, phrase) {
			a.t.Errorf("no %q in %.600s", phrase, a.body)
		}
	}
	return a
}

func decode[T any](a answer) (value T) {
	a.t.Helper()
	if err := json.Unmarshal([]byte(a.body), &value); err != nil {
		a.t.Fatal(err)
	}
	return value
}

// token and hashOf make up a token, and what the server keeps of it, from a name.
func token(name string) string {
	raw := sha256.Sum256([]byte(name))
	return base64.RawURLEncoding.EncodeToString(raw[:])
}

func hashOf(name string) string {
	raw := sha256.Sum256([]byte(name))
	return token(string(raw[:]))
}

// createBody takes further members, each with a leading comma.
func createBody(envelope, more string) string {
	return fmt.Sprintf(`{"envelope":%s,"claim_hash":%q%s}`, envelope, hashOf("right"), more)
}

func envelopeOfSize(size int) string { return `{"c":"` + strings.Repeat("x", size-8) + `"}` }

func (s *site) create(envelope, more string) (id string) {
	s.t.Helper()
	return decode[wire.CreateResponse](s.post(createPath, createBody(envelope, more)).expect(201)).ID
}

func (s *site) createLocked() string {
	s.t.Helper()
	return s.create(`{"enc":"ciphertext","kdf":`+lockedKDF+`}`, `,"passphrase_proof_hash":"`+hashOf("passphrase")+`"`)
}

func (s *site) ask(action, id, claim, more string) answer {
	s.t.Helper()
	return s.post("/api/v1/secrets/"+id+"/"+action, fmt.Sprintf(`{"claim":%q%s}`, claim, more))
}

func (s *site) claim(id string) answer { s.t.Helper(); return s.ask("claim", id, token("right"), "") }
func (s *site) peek(id string) answer  { s.t.Helper(); return s.ask("peek", id, token("right"), "") }

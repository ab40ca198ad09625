package e2e

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/wire"
)

var httpClient = &http.Client{Timeout: patience, Transport: &http.Transport{MaxIdleConnsPerHost: 100}}

// post returns status 0 if no whole answer came.
func (s *server) post(path string, request, response any, header ...string) (status int) {
	if !strings.HasPrefix(path, "/") {
		path = "/api/v1/" + path
	}
	body, _ := json.Marshal(request)
	r, _ := http.NewRequest(http.MethodPost, s.url+path, bytes.NewReader(body))
	for pair := range slices.Chunk(append(header, "Content-Type", "application/json"), 2) {
		r.Header.Set(pair[0], pair[1])
	}
	answer, err := httpClient.Do(r)
	if err != nil {
		return 0
	}
	defer answer.Body.Close()
	if data, err := io.ReadAll(answer.Body); err != nil || json.Unmarshal(data, response) != nil {
		return 0
	}
	return answer.StatusCode
}

func seal(t testing.TB, secret envelope.Secret, passphrase string) envelope.Sealed {
	t.Helper()
	sealed, err := envelope.Seal(secret, passphrase)
	check(t, err)
	return sealed
}

func text(content string) envelope.Secret {
	return envelope.Secret{Type: envelope.Text, Content: []byte(content)}
}

func (s *server) tryUpload(sealed envelope.Sealed, ttlSeconds int64) (link.Link, int) {
	var created wire.CreateResponse
	request := wire.CreateRequest{Envelope: sealed.Envelope, ClaimHash: sealed.ClaimHash, ProofHash: sealed.ProofHash, LinkOptions: wire.LinkOptions{TTLSeconds: &ttlSeconds}}
	status := s.post("public/secrets", request, &created)
	return link.Link{Server: s.url, ID: created.ID, Key: sealed.Key}, status
}

// upload makes links that our own clients would not.
func (s *server) upload(sealed envelope.Sealed) string {
	s.t.Helper()
	l, status := s.tryUpload(sealed, 3600)
	if status != http.StatusCreated {
		s.t.Fatalf("status %d", status)
	}
	return l.String()
}

// uploadWithoutProof makes a link as the reference clients do.
func (s *server) uploadWithoutProof(secret envelope.Secret, passphrase string) string {
	sealed := seal(s.t, secret, passphrase)
	sealed.ProofHash = ""
	return s.upload(sealed)
}

func (s *server) claim(l link.Link) (claimed wire.ClaimResponse, status int) {
	status = s.post("secrets/"+l.ID+"/claim", wire.ClaimRequest{Claim: l.Key.ClaimToken()}, &claimed)
	return claimed, status
}

func parseLink(t testing.TB, text string) link.Link {
	t.Helper()
	l, err := link.Parse(text)
	check(t, err)
	return l
}

func (s *server) isWaiting(text string) bool {
	s.t.Helper()
	l := parseLink(s.t, text)
	return s.post("secrets/"+l.ID+"/peek", wire.PeekRequest{Claim: l.Key.ClaimToken()}, &wire.PeekResponse{}) == http.StatusOK
}

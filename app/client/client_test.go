package client_test

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
	"secrt/app/server"
	"secrt/app/wire"
)

var serverURL string

func TestMain(m *testing.M) {
	config := server.DefaultConfig()
	config.Data = must(os.MkdirTemp("", "secrt-client"))
	config.Links.Public.Rate, config.Links.ClaimRate = wire.Rate{}, wire.Rate{}
	config.Accounts.Signup, config.Accounts.SignInRate = wire.SignupOpen, wire.Rate{}
	handler := must(server.New(context.Background(), config, slog.New(slog.DiscardHandler), time.Now))
	listener := httptest.NewServer(handler)
	serverURL = listener.URL
	m.Run()
	listener.Close()
	if err := errors.Join(handler.Close(), os.RemoveAll(config.Data)); err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var hello = envelope.Secret{Type: envelope.Text, Content: []byte("hello")}

// impostor answers info as a server would, and everything else with answer.
func impostor(t *testing.T, answer http.HandlerFunc) *client.Client {
	mux := http.NewServeMux()
	mux.HandleFunc("/api/v1/info", func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `{"ttl":{"default_seconds":60,"max_seconds":60},"features":{"peek":true,"passphrase_proof":true}}`)
	})
	mux.Handle("/", answer)
	listener := httptest.NewServer(mux)
	t.Cleanup(listener.Close)
	return must(client.New(listener.URL, client.WithHTTPClient(listener.Client())))
}

func TestWhatWasClaimedCanBeResumed(t *testing.T) {
	c := must(client.New(serverURL))
	sent := must(c.Send(t.Context(), hello, client.SendOptions{Passphrase: "p"}))
	incoming := must(c.Receive(t.Context(), sent.Link))
	if _, err := incoming.Open(t.Context(), ""); !errors.Is(err, envelope.ErrPassphraseRequired) {
		t.Fatal(err)
	}
	_, claimed := incoming.Claimed()
	if tries, limited := incoming.TriesLeft(); claimed || tries != 10 || !limited || !incoming.ExpiresAt().Equal(sent.ExpiresAt) {
		t.Fatal(claimed, tries, limited, incoming.ExpiresAt())
	}
	must(incoming.Open(t.Context(), "p"))
	saved, _ := incoming.Claimed()
	if got := must(c.Resume(sent.Link, saved).Open(t.Context(), "p")); string(got.Content) != "hello" {
		t.Error(got)
	}
}

func TestSendRefusesWhatTheServerWould(t *testing.T) {
	c, big := must(client.New(serverURL)), envelope.Secret{Type: envelope.Binary, Content: make([]byte, 200_000)}
	rand.Read(big.Content)
	if _, err := c.Send(t.Context(), big, client.SendOptions{}); !errors.Is(err, envelope.ErrTooLarge) {
		t.Error(err)
	}
	for _, ttl := range []time.Duration{-time.Second, 60, 1500 * time.Millisecond, 366 * 24 * time.Hour} {
		if _, err := c.Send(t.Context(), hello, client.SendOptions{TTL: ttl}); err == nil || !strings.Contains(err.Error(), "365 days") {
			t.Errorf("%v: %v", ttl, err)
		}
	}
}

func TestARefusalKeepsItsDetails(t *testing.T) {
	_, err := impostor(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "7")
		http.Error(w, `{"error":"slow down","code":"rate_limited"}`, http.StatusTooManyRequests)
	}).Send(t.Context(), hello, client.SendOptions{})
	got, ok := errors.AsType[*client.Error](err)
	if !ok || got.Status != 429 || got.Code != wire.CodeRateLimited || got.Message != "slow down" || got.RetryAfter != 7*time.Second {
		t.Errorf("%#v", err)
	}
}

func TestAnUnusableShareURLIsRefused(t *testing.T) {
	for _, address := range []string{"", "javascript:alert(1)", "https://host/s/other", "https://host/s/abc#" + strings.Repeat("A", 43)} {
		sent, err := impostor(t, func(w http.ResponseWriter, _ *http.Request) {
			fmt.Fprintf(w, `{"id":"abc","share_url":%q}`, address)
		}).Send(t.Context(), hello, client.SendOptions{})
		if err == nil {
			t.Errorf("%q became %s", address, sent.Link)
		}
	}
}

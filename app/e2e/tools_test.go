package e2e

import (
	"bytes"
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"secrt/app/internal/testkit"
)

// tool is another program, such as a proxy.
func tool(t testing.TB, name string, args ...string) *exec.Cmd {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		testkit.Lacking(t, name)
	}
	return exec.Command(name, args...)
}

func succeed(t testing.TB, command *exec.Cmd) string {
	t.Helper()
	got := runCommand(t, command)
	if got.status != 0 {
		t.Fatalf("%s: %+v", command, got)
	}
	return got.stdout
}

// runBeside returns once the program listens. stop returns all that it printed.
func runBeside(t testing.TB, command *exec.Cmd, port string) (stop func() string) {
	t.Helper()
	var printed bytes.Buffer
	command.Stdout, command.Stderr, command.WaitDelay = &printed, &printed, time.Second
	check(t, command.Start())
	stop = func() string {
		_ = command.Process.Signal(syscall.SIGTERM)
		_ = command.Wait()
		return printed.String()
	}
	t.Cleanup(func() {
		if text := stop(); t.Failed() {
			t.Logf("%s printed:\n%s", command.Path, text)
		}
	})
	eventually(t, command.Path, func() bool {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		return err == nil && conn.Close() == nil
	})
	return stop
}

var portsTaken atomic.Int64

// freePort is for a program that must know its port in advance. It lies below those that the system hands out.
func freePort() string {
	for {
		port := strconv.FormatInt(12000+(int64(os.Getpid())*100+portsTaken.Add(1))%20000, 10)
		if listener, err := net.Listen("tcp", "127.0.0.1:"+port); err == nil && listener.Close() == nil {
			return port
		}
	}
}

// selfSigned writes name.crt and name.key, for localhost.
func (u *user) selfSigned(name string, lifetime time.Duration) (certFile, keyFile string) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(u.t, err)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, DNSNames: []string{"localhost"}, IPAddresses: []net.IP{{127, 0, 0, 1}},
		NotBefore: time.Now().Add(-365 * 24 * time.Hour), NotAfter: time.Now().Add(lifetime),
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	check(u.t, err)
	encoded, err := x509.MarshalPKCS8PrivateKey(key)
	check(u.t, err)
	return u.write(name+".crt", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}))),
		u.write(name+".key", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: encoded})))
}

// visitor finds every host on this machine, and follows no redirect.
type visitor struct {
	t      testing.TB
	client *http.Client
	header http.Header
}

type fetched struct {
	status      int
	header      http.Header
	body        string
	certificate *x509.Certificate
}

func newVisitor(t testing.TB, roots string) visitor {
	pool := x509.NewCertPool()
	pool.AppendCertsFromPEM([]byte(roots))
	return visitor{t, &http.Client{
		Timeout:       patience,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			DisableKeepAlives: true, TLSClientConfig: &tls.Config{RootCAs: pool},
			DialContext: func(ctx context.Context, network, address string) (net.Conn, error) {
				return new(net.Dialer).DialContext(ctx, network, "127.0.0.1"+address[strings.LastIndex(address, ":"):])
			},
		},
	}, http.Header{}}
}

func (v visitor) try(address string) (got fetched, err error) {
	request, err := http.NewRequest(http.MethodGet, address, nil)
	check(v.t, err)
	request.Header = v.header
	response, err := v.client.Do(request)
	if err != nil {
		return got, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if got = (fetched{response.StatusCode, response.Header, string(body), nil}); response.TLS != nil {
		got.certificate = response.TLS.PeerCertificates[0]
	}
	return got, err
}

func (v visitor) get(address string) fetched {
	v.t.Helper()
	got, err := v.try(address)
	check(v.t, err)
	return got
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return string(data)
}

func lacks(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(text, phrase) {
			t.Errorf("%q is in:\n%.3000s", phrase, text)
		}
	}
}

// tour uses each part of the product once.
func tour(t testing.TB, invitation string, env ...string) member {
	t.Helper()
	m := joinWith(t, env, invitation)
	stranger := newUser(t, env...)
	equal(t, stranger.get(m.send("a secret")), "a secret")
	big := m.write("big", noise(2_500_000))
	equal(t, stranger.get(m.send("", "--file", big)) == m.read("big"), true)
	asked := runCommand(t, m.command("request", "a password, please"))
	stranger.run("the answer", "answer", strings.TrimSpace(asked.stdout))
	equal(t, m.get(regexp.MustCompile(`http\S+`).FindString(asked.stderr)), "the answer")
	m.vault("kept", "set", "NAME")
	machine := m.machine()
	machine.env = append(machine.env, env...)
	equal(t, machine.vault("", "get", "NAME"), "kept")
	contains(t, stranger.run("", "verify", m.kit.Server), "are those of secrt")
	return m
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

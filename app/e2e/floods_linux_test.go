package e2e

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"secrt/app/crypto/vault"
	"secrt/app/wire"
)

// from gives each attacker an address of its own, so that no rate limit is what saves the server.
func from(i int) string { return fmt.Sprintf("10.0.%d.%d", i/256, i%256) }

// begin sends a request's header and as much of its body as is given.
func begin(t testing.TB, s *server, client int, header string, length int, body string) net.Conn {
	conn := dial(t, s)
	fmt.Fprintf(conn, "POST /api/v1/public/secrets HTTP/1.1\r\nHost: x\r\nX-Forwarded-For: %s\r\nContent-Type: application/json\r\n%sContent-Length: %d\r\n\r\n%s", from(client), header, length, body)
	return conn
}

func statusOn(t testing.TB, conn net.Conn) int {
	t.Helper()
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	check(t, err)
	defer response.Body.Close()
	return response.StatusCode
}

// stampede returns how many of the simultaneous requests got each status.
func stampede(s *server, path string, request any) map[int]int {
	var mutex sync.Mutex
	var group sync.WaitGroup
	statuses := map[int]int{}
	for i := range 500 {
		group.Go(func() {
			status := s.post(path, request, new(any), "X-Forwarded-For", from(i))
			mutex.Lock()
			defer mutex.Unlock()
			statuses[status]++
		})
	}
	group.Wait()
	return statuses
}

// floods runs each in turn against one server.
func floods(t testing.TB, s *server, during func(name string, flood func(testing.TB))) {
	m := join(t, s.setupLink())
	m.vault("x", "set", "NAME")
	machine, err := vault.ParseMachineKey(m.vault("", "token", "create", "--label", "machine"))
	check(t, err)
	during("5000 idle connections", func(t testing.TB) {
		first := begin(t, s, 0, "", 0, "")
		for range 5000 {
			equal(t, statusOn(t, begin(t, s, 0, "", 0, "")), http.StatusBadRequest)
		}
		_, err := io.ReadAll(first) // It has been closed to make room.
		check(t, err)
	})
	during("slow headers", func(t testing.TB) {
		for range 2000 {
			fmt.Fprint(dial(t, s), "GET / HTTP/1.1\r\nX-Long: ", strings.Repeat("x", 15_000))
		}
	})
	during("slow bodies", func(t testing.TB) {
		almostAll := `{"envelope":{"c":"` + strings.Repeat("x", 250_000)
		var conns []net.Conn
		for i := range 1500 {
			conns = append(conns, begin(t, s, i, "", len(almostAll)+100, almostAll))
		}
		equal(t, slices.ContainsFunc(conns[1300:], func(conn net.Conn) bool {
			fmt.Fprint(conn, strings.Repeat("x", 100))
			status, _ := bufio.NewReader(conn).ReadString('\n')
			return strings.Contains(status, "503")
		}), true)
	})
	eventually(t, "room for large bodies again", func() bool {
		_, status := s.tryUpload(seal(t, randomFile(150_000), ""), 60)
		return status == http.StatusCreated
	})
	during("oversized, nested and compressed bodies", func(t testing.TB) {
		var bomb bytes.Buffer
		packer := gzip.NewWriter(&bomb)
		_, _ = packer.Write(make([]byte, 100<<20))
		check(t, packer.Close())
		nested := `{"envelope":` + strings.Repeat("[", 200_000)
		for i := range 100 {
			equal(t, statusOn(t, begin(t, s, i, "", 10<<30, "")), http.StatusBadRequest)
			equal(t, statusOn(t, begin(t, s, i, "", len(nested), nested)), http.StatusBadRequest)
			equal(t, statusOn(t, begin(t, s, i, "Content-Encoding: gzip\r\n", bomb.Len(), bomb.String())), http.StatusBadRequest)
		}
	})
	for path, request := range map[string]any{
		"/v1/auth/srp/start": wire.SRPStartRequest{AccountID: m.kit.AccountID, A: []byte{7}},
		"/v1/auth/machine":   wire.MachineSignIn{ID: machine.ID, AuthSecret: make([]byte, 32)},
	} {
		during(path, func(t testing.TB) {
			if got := stampede(s, path, request); got[http.StatusServiceUnavailable] == 0 || len(got) != 2 || got[0] > 0 {
				t.Errorf("statuses: %v", got)
			}
		})
	}
	equal(t, m.vault("", "get", "NAME"), "x")
}

func TestFloodsAreRefusedWhileClaimsGoOn(t *testing.T) {
	s := startServer(t)
	floods(t, s, func(name string, flood func(testing.TB)) {
		t.Run(name, func(t *testing.T) { s.claimsDuring(func() { flood(t) }) })
	})
}

func BenchmarkFloods(b *testing.B) {
	s := startServer(b)
	floods(b, s, func(name string, flood func(testing.TB)) {
		b.Run(name, func(b *testing.B) {
			b.ReportMetric(s.claimsDuring(func() { flood(b) }), "p99-ms-claims")
			b.ReportMetric(peakMegabytes(s.process.Process), "peak-MB")
		})
	})
}

func TestAFloodDoesNotCutOffAClaimedSecret(t *testing.T) {
	t.Parallel()
	s := startServer(t, "--public-max-envelope-bytes", "64MiB")
	sealed := seal(t, randomFile(12<<20), "")
	slow, body := dial(t, s), `{"claim":"`+sealed.Key.ClaimToken()+`"}`
	fmt.Fprintf(slow, "POST /api/v1/secrets/%s/claim HTTP/1.0\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n%s", parseLink(t, s.upload(sealed)).ID, len(body), body)
	stalled := begin(t, s, 0, "", 40<<20, strings.Repeat(" ", 20<<20))
	time.Sleep(3500 * time.Millisecond)
	s.upload(seal(t, randomFile(100_000), "")) // That large body leaves room.
	for i := range 2100 {
		begin(t, s, i, "", 100, "{")
	}
	equal(t, statusOn(t, stalled), http.StatusBadRequest)
	answer, err := io.ReadAll(slow)
	check(t, err)
	equal(t, bytes.Contains(answer, sealed.Envelope), true)
}

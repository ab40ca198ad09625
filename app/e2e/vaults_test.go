package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"secrt/app/wire"
)

func (u *user) vault(stdin string, args ...string) string {
	u.t.Helper()
	return u.run(stdin, append([]string{"vault"}, args...)...)
}

// machine has nothing but a credential for the member's first vault.
func (m member) machine(flags ...string) *user {
	key := m.vault("", append([]string{"token", "create", "--label", "machine"}, flags...)...)
	return newUser(m.t, "SECRT_BASE_URL="+m.kit.Server, "SECRT_MACHINE_KEY="+key, "PATH="+os.Getenv("PATH"))
}

func envFile(count int, value string) string {
	var file strings.Builder
	for i := range count {
		fmt.Fprintf(&file, "VARIABLE_%d=%s\n", i, value)
	}
	return file.String()
}

// tamper alters what the server says of one item: a flipped byte, or another item's answer.
func (p *proxy) tamper(alter func(body []byte) []byte) (undo func()) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	honest := p.next
	p.next = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet || !regexp.MustCompile(`/v1/secrets/\w+$`).MatchString(r.URL.Path) {
			honest.ServeHTTP(w, r)
			return
		}
		answer := httptest.NewRecorder()
		honest.ServeHTTP(answer, r)
		_, _ = w.Write(alter(answer.Body.Bytes()))
	})
	return func() { p.mutex.Lock(); p.next = honest; p.mutex.Unlock() }
}

// tamperings returns a way to flip a byte of each part of an item, and one that replays the first answer it sees.
func tamperings() (flips []func([]byte) []byte, replay func([]byte) []byte) {
	for _, field := range []string{`"ciphertext":"`, `"nonce":"`} {
		flips = append(flips, func(body []byte) []byte {
			at := bytes.Index(body, []byte(field)) + len(field)
			body[at] = map[bool]byte{true: 'B', false: 'A'}[body[at] == 'A']
			return body
		})
	}
	var first []byte
	return flips, func(body []byte) []byte {
		if first == nil {
			first = body
		}
		return first
	}
}

func TestVaultRoundTripTamperAndReplay(t *testing.T) {
	s := startServer(t, "--log-level", "debug")
	p := startProxy(t).forward(s, "")
	m := join(t, s.setupLink(), "--base-url", p.url)
	m.vault("", "create", "the vault's name")
	u := m.machine("--role", "modify")
	for _, value := range append(awkwardContents, string(randomFile(1<<20).Content), "the item's value") {
		u.vault(value, "set", "the item's name")
		equal(t, u.vault("", "get", "the item's name"), value)
	}
	tooLarge := u.command("vault", "set", "x")
	tooLarge.Stdin = strings.NewReader(strings.Repeat("x", 1<<20+1))
	contains(t, runCommand(t, tooLarge).stderr, "at most 1 MiB")
	u.vault("x", "set", "other")

	flips, replay := tamperings()
	for _, flip := range flips {
		undo := p.tamper(flip)
		contains(t, u.fail(1, "vault", "get", "other"), "does not decrypt")
		undo()
	}
	p.tamper(replay)
	u.vault("", "get", "the item's name")
	contains(t, u.fail(1, "vault", "get", "other"), "does not decrypt")

	s.kill()
	kept := s.log.String() + strings.Join(p.seen, "")
	files, _ := filepath.Glob(filepath.Join(s.data, "*"))
	for _, file := range files {
		data, err := os.ReadFile(file)
		check(t, err)
		kept += string(data)
	}
	contains(t, kept, "vlt_", "machine")
	for _, private := range []string{"the vault's name", "the item's name", "the item's value", strings.TrimSpace(u.env[len(u.env)-2][40:])} {
		equal(t, strings.Contains(kept, private), false)
	}
}

func TestKillingTheServerDuringAnImportOrARotation(t *testing.T) {
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	m := join(t, s.setupLink(), "--base-url", p.url)
	m.vault(envFile(2000, "0"), "import", "-")
	reader := m.machine("--role", "modify")
	state := reader.vault("", "export")
	for round, delay := range []time.Duration{0, 0, 40, 40, 400, 400} {
		// The delays aim the kill before, into and after the one transaction. Wherever it falls, the result must be whole.
		args, last, value := []string{"vault", "rotate"}, "/rotate", ""
		if round%2 == 1 {
			args, last, value = []string{"vault", "import", "-", "--overwrite"}, "/commit", fmt.Sprint("round-", round)
		}
		forward, killed := p.next, make(chan struct{})
		p.intercept(last, func(w http.ResponseWriter, r *http.Request) {
			time.AfterFunc(delay*time.Millisecond, func() { s.kill(); close(killed) })
			forward.ServeHTTP(w, r)
		})
		command := m.command(args...)
		command.Stdin, command.Stdout = strings.NewReader(envFile(2000, value)), io.Discard
		confirmed := runCommand(t, command).status == 0
		<-killed
		p.intercept(last, nil)
		s = startServerIn(t, s.data)
		p.forward(s, "")

		now := reader.vault("", "export")
		isNew := value == "" && now == state || value != "" && strings.Count(now, value) == 2000
		if !isNew && (confirmed || now != state) {
			t.Fatalf("round %d left neither the old state nor the new", round)
		}
		t.Logf("round %d: confirmed %v, changed %v", round, confirmed, now != state)
		state = now
	}
	equal(t, m.vault("", "export"), state)
}

func filledMachine(b *testing.B, items int) *user {
	m := join(b, startServer(b, "--machine-signin-rate", "0").setupLink())
	m.vault(envFile(items, "0123456789abcdef0123456789abcdef"), "import", "-")
	return m.machine()
}

// BenchmarkVault times whole runs of the binary at two sizes, in turn, and reports how many times longer the larger takes.
func BenchmarkVault(b *testing.B) {
	for _, c := range []struct {
		args         []string
		small, large int
	}{{[]string{"run", "true"}, 10, 1000}, {[]string{"vault", "ls"}, 1000, 10_000}} {
		b.Run(c.args[0], func(b *testing.B) {
			machines := []*user{filledMachine(b, c.small), filledMachine(b, c.large)}
			var spent [2]time.Duration
			for b.Loop() {
				for i, machine := range machines {
					start := time.Now()
					machine.run("", c.args...)
					spent[i] += time.Since(start)
				}
			}
			b.ReportMetric(spent[0].Seconds()*1000/float64(b.N), "ms/small")
			b.ReportMetric(spent[1].Seconds()*1000/float64(b.N), "ms/large")
			b.ReportMetric(float64(spent[1])/float64(spent[0]), "ratio")
		})
	}
}

func TestPurgingAndRotatingLeaveNoOldCiphertextInTheFiles(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	m := join(t, s.setupLink(), "--base-url", p.url)
	store := func(name string) (onDisk func() bool) {
		m.vault(strings.Repeat("x", 500), "set", name)
		var sent wire.ItemContent
		_, body, _ := strings.Cut(p.seen[len(p.seen)-1], "\r\n\r\n")
		check(t, json.Unmarshal([]byte(body), &sent))
		return func() bool {
			files, _ := filepath.Glob(filepath.Join(s.data, "*"))
			return slices.ContainsFunc(files, func(file string) bool {
				data, _ := os.ReadFile(file)
				return bytes.Contains(data, sent.Ciphertext[:32])
			})
		}
	}
	purged, rotated := store("purged"), store("rotated")
	equal(t, purged(), true)
	m.vault("", "rm", "--purge", "purged")
	eventually(t, "the purged item to go", func() bool { return !purged() })
	equal(t, rotated(), true)
	m.vault("", "rotate")
	eventually(t, "the old key's ciphertext to go", func() bool { return !rotated() })
}

func TestAStrangersVaultCannotTakeOverAName(t *testing.T) {
	s := startServer(t)
	m, stranger := join(t, s.setupLink()), join(t, s.admin("invite"), "--name", "Stranger")
	m.vault("", "create", "live")
	id := regexp.MustCompile(`vlt_\w+`).FindString(stranger.vault("", "create", "live", "--json"))
	stranger.vault("", "share", m.kit.AccountID, "--role", "modify")
	m.vault("mine", "set", "A", "--vault", "live")
	equal(t, stranger.vault("", "ls"), "")
	m.vault("", "delete", "live", "--force")
	contains(t, m.fail(1, "vault", "ls", "--vault", "live"), "is Stranger's")
	m.vault("", "unshare", m.kit.AccountID, "--vault", id)
	equal(t, strings.Contains(m.vault("", "list"), id), false)
}

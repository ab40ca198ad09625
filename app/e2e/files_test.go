package e2e

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"secrt/app/crypto/files"
)

func startFileServer(t testing.TB, flags ...string) *server {
	return startServer(t, append([]string{"--public-max-file-size", "2GiB"}, flags...)...)
}

func noise(size int) string { return string(randomFile(size).Content) }

// folder makes an empty one in the user's home.
func (u *user) folder(name string) string {
	check(u.t, os.Mkdir(filepath.Join(u.home, name), 0o700))
	return name
}

func (u *user) list(folder string) string {
	entries, err := os.ReadDir(filepath.Join(u.home, folder))
	check(u.t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return strings.Join(names, " ")
}

func (s *server) databaseBytes() int64 {
	info, err := os.Stat(filepath.Join(s.data, "secrt.db"))
	check(s.t, err)
	return info.Size()
}

func TestFilesOfEverySizeAroundAChunk(t *testing.T) {
	t.Parallel()
	s := startFileServer(t)
	u := s.user("PASS=right", "TYPO=wrong")
	flags := []string{"--views", "2", "--passphrase-env", "PASS"}
	sizes := []int{0, 1, files.ChunkBytes - 1, files.ChunkBytes, files.ChunkBytes + 1, 2 * files.ChunkBytes}
	for _, size := range sizes {
		flags = append(flags, "--file", u.write(fmt.Sprint(size), noise(size)))
		if size > 1 {
			equal(t, u.get(u.send(u.read(fmt.Sprint(size)))) == u.read(fmt.Sprint(size)), true)
		}
	}
	link := u.send("", append(flags, "--file", u.write("other/1", "same name"))...)
	_, status := s.claim(parseLink(t, link))
	equal(t, status, http.StatusConflict)
	contains(t, u.fail(2, "get", link), "holds 7 files", "has not been used")
	contains(t, u.fail(2, "get", link, "-o", "one-file"), "name a folder")
	contains(t, u.fail(1, "get", link, "-o", u.folder("in"), "--passphrase-env", "TYPO"), "tries left: 9")
	contains(t, u.get(link, "-o", "in", "--passphrase-env", "PASS", "--json"), `"path":"in/1 (1)","size":9`)
	for _, size := range sizes {
		equal(t, u.read(fmt.Sprint("in/", size)) == u.read(fmt.Sprint(size)), true)
	}
	u.get(link, "-o", u.folder("again"), "--passphrase-env", "PASS")
	equal(t, u.list("again"), u.list("in"))
	eventually(t, "the database to shrink", func() bool { return s.databaseBytes() < 1<<20 })
}

func TestAPipeOfUnknownLength(t *testing.T) {
	t.Parallel()
	s := startFileServer(t, "--public-max-file-size", "7MiB")
	p := startProxy(t).forward(s, "")
	u, content := newUser(t, "SECRT_BASE_URL="+p.url), noise(7<<20)
	u.write("taken", "x")
	link := u.send(content)
	contains(t, u.fail(1, "get", link, "-o", "taken"), "exists already")
	u.get(link, "-o", "taken", "--force")
	equal(t, u.read("taken") == content, true)
	equal(t, s.isWaiting(u.send(strings.Repeat("compresses ", 100_000))) && p.count("POST /api/v1/public/uploads") == 1, true)

	contains(t, u.fail(1, "send", "--file", u.write("over", content+"x")), "7 MiB of files a link without an account", "sign in to send up to 2 GiB")
	equal(t, p.count("POST /api/v1/public/uploads"), 1)
	over := u.command("send")
	over.Stdin = strings.NewReader(content + "x")
	contains(t, runCommand(t, over).stderr, "7 MiB of files a link")
	eventually(t, "the refused upload to go", func() bool { return s.databaseBytes() < 1<<20 })
}

// through returns what the server answers to a request, with its path changed.
func (p *proxy) through(r *http.Request, from, to string) []byte {
	answer := httptest.NewRecorder()
	r = r.Clone(r.Context())
	r.URL.Path = strings.Replace(r.URL.Path, from, to, 1)
	p.mutex.Lock()
	next := p.next
	p.mutex.Unlock()
	next.ServeHTTP(answer, r)
	return answer.Body.Bytes()
}

// meddlings replace the answers for some chunks of a file that has four.
func meddlings(p *proxy) map[string]map[int]http.HandlerFunc {
	serve := func(number, instead int, change func([]byte) []byte) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			_, _ = w.Write(change(p.through(r, fmt.Sprint("chunks/", number), fmt.Sprint("chunks/", instead))))
		}
	}
	return map[string]map[int]http.HandlerFunc{
		"flipped":   {2: serve(2, 2, func(b []byte) []byte { b[len(b)/2] ^= 1; return b })},
		"dropped":   {1: serve(1, 2, bytes.Clone), 2: serve(2, 3, bytes.Clone)},
		"repeated":  {2: serve(2, 1, bytes.Clone)},
		"reordered": {0: serve(0, 1, bytes.Clone), 1: serve(1, 0, bytes.Clone)},
		"cut off":   {3: serve(3, 3, func(b []byte) []byte { return b[:len(b)-1] })},
		"padded":    {1: serve(1, 1, func(b []byte) []byte { return append(b, 0) })},
		"no end":    {3: serve(3, 3, func([]byte) []byte { return nil })},
	}
}

func TestAMeddledChunkLeavesNoFile(t *testing.T) {
	t.Parallel()
	s := startFileServer(t)
	p, u := startProxy(t).forward(s, ""), s.user()
	link := u.send("", "--file", u.write("dump", noise(4*files.ChunkBytes)))
	for name, chunks := range meddlings(p) {
		for number, handler := range chunks {
			p.intercept(fmt.Sprint("/chunks/", number), handler)
		}
		contains(t, u.fail(1, "get", link, "--base-url", p.url, "-o", u.folder(name)+"/dump"), "altered, left out or moved")
		equal(t, name+u.list(name), name)
		for number := range chunks {
			p.intercept(fmt.Sprint("/chunks/", number), nil)
		}
	}
	equal(t, u.get(link) == u.read("dump") && p.count("/claim") == 1, true)
}

// crashAt kills and restarts the server, and drops the connection, when a path is first asked for.
// The request has had its effect by then, so only the answer is lost.
func (p *proxy) crashAt(s **server, suffix string) {
	var once sync.Once
	p.intercept(suffix, func(w http.ResponseWriter, r *http.Request) {
		once.Do(func() {
			p.through(r, "", "")
			(*s).kill()
			*s = startServerIn((*s).t, (*s).data, "--public-max-file-size", "2GiB")
			p.forward(*s, "").intercept(suffix, nil)
		})
		hangUp(w, r)
	})
}

func TestTransfersOutlastCrashesAndDroppedConnections(t *testing.T) {
	t.Parallel()
	s := startFileServer(t)
	p := startProxy(t).forward(s, "")
	u, content := newUser(t, "SECRT_BASE_URL="+p.url), noise(12<<20)
	p.crashAt(&s, "/chunks/5")
	p.crashAt(&s, "/public/secrets")
	link := u.send(content)
	equal(t, p.count("POST /api/v1/public/uploads")+p.count("POST /api/v1/public/secrets"), 3)

	p.crashAt(&s, "/chunks/7")
	var cut atomic.Bool
	p.intercept("/chunks/2", func(w http.ResponseWriter, r *http.Request) {
		whole := p.through(r, "", "")
		w.Header().Set("Content-Length", fmt.Sprint(len(whole)))
		if cut.CompareAndSwap(false, true) {
			whole = whole[:1000]
		}
		_, _ = w.Write(whole)
	})
	equal(t, u.get(link) == content && p.count("/claim") == 1 && cut.Load(), true)
}

func TestAKilledDownloadGoesOnWhereItStopped(t *testing.T) {
	t.Parallel()
	s := startFileServer(t)
	p, u := startProxy(t).forward(s, ""), s.user()
	get := []string{"get", u.send("", "--file", u.write("dump", noise(12*files.ChunkBytes))), "--base-url", p.url, "-o", u.folder("in")}
	p.intercept("/chunks/6", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	first := u.command(get...)
	check(t, first.Start())
	eventually(t, "six chunks", func() bool { return p.count("/chunks/9 ") > 0 })
	check(t, first.Process.Kill())
	_ = first.Wait()
	p.intercept("/chunks/6", nil)

	part := u.list("in")
	equal(t, strings.HasPrefix(part, ".secrt-") && strings.HasSuffix(part, ".part"), true)
	spoiled := []byte(u.read("in/" + part))
	spoiled[4*files.ChunkBytes] ^= 1 // as a power cut might
	u.write("in/"+part, string(spoiled))
	u.run("", get...)
	equal(t, u.read("in/dump") == u.read("dump"), true)
	equal(t, fmt.Sprint(u.list("in"), p.count("/claim"), p.count("/chunks/3 "), p.count("/chunks/4 ")), "dump1 1 2")
	contains(t, u.fail(1, get...), "already opened")
}

func hashOf(t testing.TB, path string) string {
	file, err := os.Open(path)
	check(t, err)
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	check(t, err)
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// writeNoise makes a file without holding it in memory.
func (u *user) writeNoise(name string, size int64) string {
	file, err := os.Create(filepath.Join(u.home, name))
	check(u.t, err)
	_, err = io.CopyN(file, rand.NewChaCha8([32]byte{}), size)
	check(u.t, errors.Join(err, file.Sync(), file.Close()))
	return file.Name()
}

func TestOneJSONCommandOpensEveryLink(t *testing.T) {
	t.Parallel()
	u := startFileServer(t).user()
	for _, size := range []int{5, 2_000_000} {
		link := u.send("", "--file", u.write("sent.bin", noise(size)))
		contains(t, u.get(link, "--json", "-o", u.folder(fmt.Sprint(size))), fmt.Sprintf(`"files":[{"filename":"sent.bin","path":"%d/sent.bin","size":%[1]d}]`, size))
	}
}

func TestAFileThatAppearsDuringADownloadIsNotReplaced(t *testing.T) {
	t.Parallel()
	p := startProxy(t).forward(startFileServer(t), "")
	u := newUser(t, "SECRT_BASE_URL="+p.url)
	content := noise(2_000_000)
	link := u.send(content)
	p.intercept("/chunks/1", func(w http.ResponseWriter, r *http.Request) {
		u.write("out", "precious")
		_, _ = w.Write(p.through(r, "", ""))
	})
	contains(t, u.fail(1, "get", link, "-o", "out"), "exists already", ".part")
	equal(t, u.read("out"), "precious")
	p.intercept("/chunks/1", nil)
	u.get(link, "-o", "out", "--force")
	equal(t, u.read("out") == content, true)
}

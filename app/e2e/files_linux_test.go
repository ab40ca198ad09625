package e2e

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestUploadsCannotFillTheDisk(t *testing.T) {
	disk, _, _ := smallDisk(t, 24<<20)
	u := startServerIn(t, filepath.Join(disk, "data"), "--public-max-file-size", "1GiB", "--min-free-disk", "14MiB").user()
	waiting, content := u.send("small"), noise(30<<20)
	contains(t, u.fail(1, "send", "--file", u.write("big", content)), "no room for these files")
	piped := u.command("send")
	piped.Stdin = strings.NewReader(content)
	contains(t, runCommand(t, piped).stderr, "no room for these files")
	equal(t, u.get(waiting), "small")

	link := startFileServer(t).user().send(content)
	contains(t, u.fail(1, "get", link, "-o", disk), "the files take 30 MiB", "has not been used")
}

func TestProgressAndCancelOnATerminal(t *testing.T) {
	t.Parallel()
	s := startFileServer(t)
	p := startProxy(t).forward(s, "")
	u := newUser(t, "SECRT_BASE_URL="+p.url)
	big := u.write("big", noise(16<<20))
	link := u.send("", "--file", big)
	for number := range 16 {
		p.intercept(fmt.Sprint("/chunks/", number), func(w http.ResponseWriter, r *http.Request) {
			time.Sleep(time.Duration(number) * 100 * time.Millisecond)
			_, _ = w.Write(p.through(r, "", ""))
		})
	}
	for _, args := range [][]string{{"send", "--file", big}, {link}} {
		onTerminal(t, u.command(args...)).answer("/16 MiB, ", "").answer("iB/s) [", "\x03").finish(130)
	}
	equal(t, p.count("DELETE /api/v1/uploads/"), 1)
}

// BenchmarkLargeFiles needs age on the PATH, and 4 GiB of disk.
func BenchmarkLargeFiles(b *testing.B) {
	for _, mebibytes := range []int64{100, 1024} {
		b.Run(fmt.Sprint(mebibytes, "MiB"), func(b *testing.B) {
			s := startFileServer(b)
			u := s.user()
			big, copied := u.writeNoise("big", mebibytes<<20), filepath.Join(u.home, "copy")
			erase := func() { eventually(b, "erasure", func() bool { return s.databaseBytes() < 10<<20 }) }
			var sending, encrypting time.Duration
			var sender, receiver float64
			for b.Loop() {
				started := time.Now()
				check(b, exec.Command("sh", "-c", `age -r "$(age-keygen 2>/dev/null | age-keygen -y)" -o "$2" "$1" && sync "$2"`, "sh", big, copied).Run())
				encrypting += time.Since(started)
				check(b, os.Remove(copied))
				link, took, sent := u.measured("send", "--file", big)
				_, _, got := u.measured("get", link, "-o", copied)
				sending, sender, receiver = sending+took, max(sender, sent), max(receiver, got)
				equal(b, hashOf(b, copied), hashOf(b, big))
				check(b, os.Remove(copied))
				erase()
			}
			var link string
			b.ReportMetric(s.claimsDuring(func() { link = u.send("", "--file", big) }), "p99-ms-uploading")
			u.get(link, "-o", os.DevNull)
			b.ReportMetric(s.claimsDuring(erase), "p99-ms-erasing")
			b.ReportMetric(sending.Seconds()/float64(b.N), "s/send")
			b.ReportMetric(float64(sending)/float64(encrypting), "times-age")
			b.ReportMetric(sender, "send-MB")
			b.ReportMetric(receiver, "get-MB")
			b.ReportMetric(peakMegabytes(s.process.Process), "server-MB")
		})
	}
}

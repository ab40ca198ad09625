package e2e

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"secrt/app/e2e/load"
)

const million = 1_000_000

// raisedLimits are checked, and never reached.
var raisedLimits = strings.Fields(`--public-create-rate 1e6 --public-create-burst 1000000 --claim-rate 1e6 --claim-burst 1000000
	--public-max-secrets 10000000 --public-max-total-bytes 100GiB --max-storage 100GiB`)

// startForLoad logs to a file, as a pipe would cost this process time.
func startForLoad(b *testing.B, data string, flags ...string) *server {
	log, err := os.Create(filepath.Join(b.TempDir(), "log"))
	check(b, err)
	defer log.Close()
	s := &server{t: b, data: data, process: newUser(b).command(append([]string{"--data", data, "--listen", "127.0.0.1:0"}, flags...)...)}
	s.process.Stderr = log
	check(b, s.start())
	b.Cleanup(s.stop)
	return s
}

func (s *server) plan(duration time.Duration) load.Plan {
	return load.Plan{URL: s.url, API: load.Secrt, Connections: 64, Duration: duration}
}

// filledFolder has a million links of as many senders, which expire in random order within a week of the given time.
func filledFolder(b *testing.B, expiry time.Time) string {
	s := startServer(b)
	s.stop()
	s.runSQL(fmt.Sprintf(`PRAGMA journal_mode = OFF; PRAGMA cache_size = -400000;
		WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d)
		INSERT INTO links SELECT char(48 + abs(random()) %% 75, 48 + abs(random()) %% 75, 48 + abs(random()) %% 75) || hex(randomblob(5)), 'secret', randomblob(32),
			NULL, 0, 0, 1, '', NULL, 'ip:' || hex(randomblob(11)), NULL, 0, %d + abs(random()) %% 604800000, 1770, randomblob(1770) FROM n;
		INSERT INTO link_usage SELECT owner, 1, size FROM links ORDER BY owner;
		INSERT INTO link_usage SELECT '', count(*), sum(size) FROM links`, million, expiry.UnixMilli()))
	syscall.Sync()
	return s.data
}

func BenchmarkAFullStore(b *testing.B) {
	empty, oneOwner := startForLoad(b, b.TempDir(), raisedLimits...), startForLoad(b, b.TempDir(), raisedLimits...)
	full := startForLoad(b, filledFolder(b, time.Now().Add(time.Hour)), raisedLimits...)
	sealed := seal(b, randomFile(1<<10), "")
	var senders sync.WaitGroup
	for range 50 {
		senders.Go(func() {
			for range 2000 {
				oneOwner.upload(sealed) // From the address that the load has too.
			}
		})
	}
	senders.Wait()
	results, err := load.Compare(b.Context(), 9, empty.plan(2*time.Second), full.plan(2*time.Second), oneOwner.plan(2*time.Second))
	check(b, err)
	b.ReportMetric(results[0].PerSecond, "pairs/s-empty")
	b.ReportMetric(100*results[1].PerSecond/results[0].PerSecond, "%-with-1M")
	b.ReportMetric(100*results[2].PerSecond/results[0].PerSecond, "%-with-100k-own")
	b.ReportMetric(peakMegabytes(full.process.Process), "peak-MB-with-1M")
}

// It takes samples all through the reaping, each beside one from an empty store while the reaping server is paused.
func BenchmarkReaping(b *testing.B) {
	metrics, empty := "127.0.0.1:"+freePort(), startForLoad(b, b.TempDir(), raisedLimits...)
	reaping := startForLoad(b, filledFolder(b, time.Now().AddDate(0, 0, -8)), append(raisedLimits, "--metrics-listen", metrics)...)
	p99 := func(s *server) float64 {
		result, err := load.Run(b.Context(), s.plan(4*time.Second))
		check(b, err)
		return float64(result.P99.Microseconds()) / 1000
	}
	var usual, ratios []float64
	for len(ratios) < 99 && !strings.Contains(newVisitor(b, "").get("http://"+metrics+"/metrics").body, "\nsecrt_links 0\n") {
		check(b, reaping.process.Process.Signal(syscall.SIGSTOP))
		usual = append(usual, p99(empty))
		check(b, reaping.process.Process.Signal(syscall.SIGCONT))
		ratios = append(ratios, p99(reaping)/usual[len(usual)-1])
		time.Sleep(10 * time.Second)
	}
	b.Logf("ratios: %.1f", ratios)
	b.ReportMetric(median(usual), "p99-ms-usual")
	b.ReportMetric(median(ratios), "times-median")
	b.ReportMetric(slices.Max(ratios), "times-worst")
	b.ReportMetric(peakMegabytes(reaping.process.Process), "peak-MB")
}

func BenchmarkMemory(b *testing.B) {
	s := startForLoad(b, b.TempDir(), raisedLimits...)
	time.Sleep(10 * time.Second)
	b.ReportMetric(peakMegabytes(s.process.Process), "MB-idle")
	_, err := load.Run(b.Context(), s.plan(30*time.Second))
	check(b, err)
	b.ReportMetric(peakMegabytes(s.process.Process), "MB-loaded")

	// With the default limits, which remember each address for longer.
	s = startForLoad(b, b.TempDir())
	plan := s.plan(10 * time.Second)
	plan.Addresses = new(atomic.Uint32)
	for plan.Addresses.Load() < million {
		_, err := load.Run(b.Context(), plan)
		if check(b, err); plan.Addresses.Load() < million/4 {
			b.ReportMetric(peakMegabytes(s.process.Process), "MB-250k-addresses")
		}
	}
	b.ReportMetric(peakMegabytes(s.process.Process), "MB-1M-addresses")
}

func TestTheLoadGeneratorCountsOnlyRightAnswers(t *testing.T) {
	result, err := load.Run(t.Context(), startServer(t).plan(200*time.Millisecond))
	if err != nil || result.Pairs == 0 || result.P99 < result.P50 {
		t.Error(result, err)
	}
	_, err = load.Run(t.Context(), startServer(t, "--claim-rate", "1").plan(patience))
	contains(t, fmt.Sprint(err), "rate limit")
	p := startProxy(t).forward(startServer(t), "")
	p.intercept("/claim", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "{}") })
	_, err = load.Run(t.Context(), (&server{url: p.url}).plan(patience))
	contains(t, fmt.Sprint(err), "did not return the secret")
}

package e2e

import (
	"fmt"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

var peakMemory = regexp.MustCompile(`VmHWM:\s*(\d+)`)

// peakMegabytes is the most memory that a process has held, or 0 once it has ended.
func peakMegabytes(process *os.Process) (megabytes float64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.Pid))
	if found := peakMemory.FindSubmatch(status); found != nil {
		megabytes, _ = strconv.ParseFloat(string(found[1]), 64)
	}
	return megabytes * 1024 / 1e6
}

// measured runs the CLI. It polls for the memory, since the figure at exit would count this process's too.
func (u *user) measured(args ...string) (stdout string, took time.Duration, megabytes float64) {
	var output strings.Builder
	command, started := u.command(args...), time.Now()
	command.Stdout = &output
	check(u.t, command.Start())
	for now := 1.0; now > 0; time.Sleep(10 * time.Millisecond) {
		now = peakMegabytes(command.Process)
		megabytes = max(megabytes, now)
	}
	check(u.t, command.Wait())
	return strings.TrimSpace(output.String()), time.Since(started), megabytes
}

// claimsDuring returns the p99, in milliseconds, of small claims that follow one another while work runs.
func (s *server) claimsDuring(work func()) float64 {
	var stop atomic.Bool
	result := make(chan []time.Duration, 1)
	go func() {
		var times []time.Duration
		for ; !stop.Load() || times == nil; time.Sleep(5 * time.Millisecond) {
			l, _ := s.tryUpload(seal(s.t, text("x"), ""), 60)
			time.Sleep(time.Duration(len(times)%10) * time.Millisecond) // or each would start just after a commit
			started := time.Now()
			if _, status := s.claim(l); status != http.StatusOK {
				s.t.Errorf("status %d", status)
			}
			times = append(times, time.Since(started))
		}
		result <- times
	}()
	func() {
		defer stop.Store(true)
		work()
	}()
	times := slices.Sorted(slices.Values(<-result))
	return float64(times[len(times)*99/100].Microseconds()) / 1000
}

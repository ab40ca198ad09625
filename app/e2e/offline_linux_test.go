package e2e

import (
	"net"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"secrt/app/internal/testkit"
)

// lanAddress is on loopback too, but browsers treat it as any plain-HTTP site.
const lanAddress = "192.168.1.10"

// leaveTheNetwork gives this goroutine, and the programs that it starts, a network with loopback alone.
func leaveTheNetwork(t *testing.T) {
	runtime.LockOSThread() // Never unlocked, so that the thread ends with the test.
	if err := unix.Unshare(unix.CLONE_NEWNET); err != nil {
		testkit.Lacking(t, "the right to make a network namespace: "+err.Error())
	}
	socket, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0)
	check(t, err)
	defer unix.Close(socket)
	request, err := unix.NewIfreq("lo")
	check(t, err)
	request.SetUint16(unix.IFF_UP)
	check(t, unix.IoctlIfreq(socket, unix.SIOCSIFFLAGS, request))
	alias, err := unix.NewIfreq("lo:1")
	check(t, err)
	check(t, alias.SetInet4Addr(net.ParseIP(lanAddress).To4()))
	check(t, unix.IoctlIfreq(socket, unix.SIOCSIFADDR, alias))
}

// attempts returns the kernel's counts of what found no route, of connections that nothing took, and of datagrams such as DNS.
func attempts(t *testing.T) (counts string) {
	lines := strings.Split(readFile(t, "/proc/thread-self/net/snmp"), "\n")
	for i := 0; i+1 < len(lines); i += 2 {
		for column, name := range strings.Fields(lines[i]) {
			if name == "OutNoRoutes" || name == "AttemptFails" || name == "OutDatagrams" {
				counts += strings.Fields(lines[i+1])[column]
			}
		}
	}
	if files, _ := filepath.Glob("/proc/thread-self/net/snmp6"); files != nil {
		for _, found := range regexp.MustCompile(`(?:Ip6OutNoRoutes|Udp6OutDatagrams)\s+(\d+)`).FindAllStringSubmatch(readFile(t, files[0]), -1) {
			counts += found[1]
		}
	}
	return strings.Trim(counts, "0")
}

func TestWithLoopbackAloneAllWorksAndNothingReachesOut(t *testing.T) {
	t.Parallel()
	leaveTheNetwork(t)
	s, _ := startHTTPS(t, "127.0.0.1", "--tls", "local", "--metrics-listen", "127.0.0.1:0", "--backup-dir", t.TempDir())
	tour(t, s.setupLink(), "SECRT_CA_FILE="+s.rootFile())
	s.admin("doctor")
	path := s.backUp()
	s.stop()
	s.admin("restore", "--force", path)
	equal(t, attempts(t), "")

	// There is no route in here, so nothing leaves.
	if _, err := net.Dial("tcp", "192.0.2.1:443"); err == nil || attempts(t) == "" {
		t.Error("an attempt would not have been noticed")
	}
}

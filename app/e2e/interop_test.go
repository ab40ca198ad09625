//go:build interop

package e2e

import (
	"os"
	"strings"
	"testing"
)

// These run by hand against real builds of the reference implementation; see docs/development.md.

func peer(t testing.TB, variable string) string {
	if os.Getenv(variable) == "" {
		t.Fatalf("set %s", variable)
	}
	return os.Getenv(variable)
}

// referenceUser points the reference CLI at site, and away from its public default and its update check.
func referenceUser(t *testing.T, site string) *user {
	u := newUser(t, "SECRET_BASE_URL="+site, "SECRET_NO_UPDATE_CHECK=1")
	u.program = peer(t, "SECRT_REFERENCE_CLI")
	return u
}

func exchangeBetweenCLIs(t *testing.T, site string) {
	theirs, ours := referenceUser(t, site), newUser(t, "SECRT_BASE_URL="+site)
	theirs.env, ours.env = append(theirs.env, "PASS=päss"), append(ours.env, "PASS=päss")
	for _, pair := range [][2]*user{{theirs, theirs}, {theirs, ours}, {ours, theirs}, {ours, ours}} {
		from, to := pair[0], pair[1]
		for _, content := range append(awkwardContents, strings.Repeat("compressible ", 10_000)) {
			link := from.send(content, "--ttl", "5m")
			equal(t, to.get(link), content)
			to.fail(1, "get", link)
		}
		equal(t, to.get(from.send("locked", "--passphrase-env", "PASS"), "--passphrase-env", "PASS"), "locked")
		contains(t, to.get(from.send("", "--file", from.write("日本語.pdf", "%PDF")), "--json"),
			`"filename":"日本語.pdf"`, `"mime":"application/pdf"`, `"plaintext":"%PDF"`, `"type":"file"`)
	}
}

func TestInteropCLIsThroughOurServer(t *testing.T) { exchangeBetweenCLIs(t, startServer(t).url) }

func TestInteropCLIsThroughTheReferenceServer(t *testing.T) {
	exchangeBetweenCLIs(t, peer(t, "SECRT_REFERENCE_URL"))
}

func TestInteropReferenceCLIAndOurPages(t *testing.T) {
	s := startServer(t)
	exchange(t, s.url, referenceUser(t, s.url), unchanged, unchanged)
}

func TestInteropReferenceCLIReadsOurInfo(t *testing.T) {
	u := referenceUser(t, startServer(t, "--default-ttl", "3h").url)
	got := runCommand(t, u.command("config"))
	contains(t, got.stdout+got.stderr, "3h", "256 KB")
}

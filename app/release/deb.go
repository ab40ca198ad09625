package main

import (
	"cmp"
	"fmt"
	"os"

	"secrt/app/internal/version"
)

const unitFile = "secrt.service"

const control = `Package: secrt
Version: %s
Architecture: %s
Maintainer: %s
Installed-Size: %d
Recommends: ca-certificates
Section: net
Priority: optional
Description: one-time secret links and encrypted vaults
 A server, its web pages and its command-line client in one binary.
 The service stays off until "systemctl enable --now secrt".
`

// Many install the package for the command alone, so it starts no server. No script removes data.
const (
	postinst = `#!/bin/sh
set -e
if [ "$1" = configure ] && [ -d /run/systemd/system ]; then
	systemctl daemon-reload
	systemctl --no-block try-restart secrt.service
fi
`
	prerm = `#!/bin/sh
set -e
if [ "$1" = remove ] && [ -d /run/systemd/system ]; then
	systemctl disable --now secrt.service
fi
`
	settings = `# Settings of secrt.service. "secrt serve --help" lists them all: --max-ttl is SECRT_MAX_TTL.
#SECRT_URL=https://secrets.example.org
#SECRT_TLS=auto
`
)

// debExtras returns what every architecture's package has.
func debExtras(licences []byte) ([]file, error) {
	unit, err := os.ReadFile(unitFile)
	files := []file{
		{name: "etc/secrt.env", mode: 0o600, content: []byte(settings)},
		{name: "usr/lib/systemd/system/" + unitFile, mode: 0o644, content: unit},
		{name: "usr/share/doc/secrt/copyright", mode: 0o644, content: licences},
	}
	for _, each := range [][2]string{{"bash", "bash-completion/completions/secrt"}, {"fish", "fish/vendor_completions.d/secrt.fish"}, {"zsh", "zsh/vendor-completions/_secrt"}} {
		script, runErr := target{}.goTool("run", ".", "completion", each[0])
		files, err = append(files, file{name: "usr/share/" + each[1], mode: 0o644, content: []byte(script)}), cmp.Or(err, runErr)
	}
	return files, err
}

// deb follows deb(5): an ar archive of three members.
func (r *release) deb(t target, binary []byte, extras []file) []byte {
	data := r.tar("./", append([]file{{name: "usr/bin/secrt", mode: 0o755, content: binary}}, extras...)...)
	meta := r.tar("./",
		file{name: "control", mode: 0o644, content: fmt.Appendf(nil, control, version.Number, t.debianArch, r.maintainer, len(data)>>10)},
		file{name: "conffiles", mode: 0o644, content: []byte("/etc/secrt.env\n")},
		file{name: "postinst", mode: 0o755, content: []byte(postinst)},
		file{name: "prerm", mode: 0o755, content: []byte(prerm)})
	archive := []byte("!<arch>\n")
	for _, member := range []file{{name: "debian-binary", content: []byte("2.0\n")}, {name: "control.tar.gz", content: gzipped(meta)}, {name: "data.tar.gz", content: gzipped(data)}} {
		archive = fmt.Appendf(archive, "%-16s%-12d%-6d%-6d%-8s%-10d`\n%s", member.name, r.stamp.Unix(), 0, 0, "100644", len(member.content), member.content)
		if len(archive)%2 == 1 {
			archive = append(archive, '\n')
		}
	}
	return archive
}

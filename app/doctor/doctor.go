// Package doctor examines a data folder, and says how to mend what it finds. It changes nothing and connects to nothing.
package doctor

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"secrt/app/audit"
	"secrt/app/certs"
	"secrt/app/internal/disk"
	"secrt/app/internal/owner"
	"secrt/app/internal/size"
	"secrt/app/server"
	"secrt/store"
)

// Status is how a check came out.
type Status string

// The statuses. Only a failure stops the server from doing its job.
const (
	OK      Status = "ok"
	Warning Status = "warning"
	Failed  Status = "failed"
)

// Finding is one check's outcome.
type Finding struct {
	Check   string `json:"check"`
	Status  Status `json:"status"`
	Finding string `json:"finding"`
	Fix     string `json:"fix,omitzero"`
}

const (
	tooLittleDisk = 16 << 20
	expiresSoon   = 14 * 24 * time.Hour
	restoreAdvice = "stop the server, keep a copy of the folder, and run 'secrt admin restore' with the latest backup"
)

// Examine judges by the settings of the server's last start. address, if any, replaces its --url.
func Examine(ctx context.Context, folder, address string, now time.Time) []Finding {
	findings := []Finding{permissions(folder), database(ctx, folder)}
	started := server.Started{MinFreeDisk: server.DefaultConfig().Links.MinFreeDisk}
	host, err := server.Attach(ctx, folder)
	if err == nil {
		defer host.Store.Close()
		started, err = host.Started(ctx)
	}
	findings = append(findings, space(folder, started.MinFreeDisk))
	if err != nil {
		return append(findings, Finding{"settings", Failed, err.Error(), "mend that first: the certificate, the audit chain and passkeys were not checked"})
	}
	site, _ := url.Parse(cmp.Or(address, started.URL)) // Both have been parsed before.
	return append(findings, certificate(ctx, started.TLS, folder, site, now), chain(ctx, host.Store), passkeys(site, started.TLS.Mode))
}

func permissions(folder string) Finding {
	top, err := os.Stat(folder)
	if err != nil {
		return Finding{"permissions", Failed, err.Error(), "name the server's folder with --data, as a user who may read it"}
	}
	user, group, known := owner.Of(top)
	if !known {
		return Finding{"permissions", Warning, "they are not checked on this system", "make sure that only the service's user can read " + folder}
	}
	if db, err := os.Stat(filepath.Join(folder, store.DatabaseName)); err == nil && user == 0 {
		user, group, _ = owner.Of(db) // A mount point may be root's.
	}
	var open, foreign []string
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "." || err != nil {
			return err
		}
		if first, _, _ := strings.Cut(name, "/"); !strings.HasPrefix(first, "secrt.") && first != certs.FolderName && first != "backups" {
			return map[bool]error{true: fs.SkipDir}[entry.IsDir()]
		}
		if info, err := entry.Info(); err == nil && info.Mode()&fs.ModeSymlink == 0 {
			if info.Mode().Perm()&0o077 != 0 {
				open = append(open, name)
			}
			if its, _, _ := owner.Of(info); its != user || info.Mode().Perm()&0o400 == 0 {
				foreign = append(foreign, name)
			}
		}
		return nil
	})
	switch {
	case err != nil:
		return Finding{"permissions", Failed, err.Error(), "run this as the service's user, or as root"}
	case open != nil:
		return Finding{"permissions", Failed, "other users may use " + strings.Join(open, ", "), fmt.Sprintf("chmod -R go= %q", folder)}
	case foreign != nil:
		return Finding{"permissions", Failed, "the folder's owner cannot use " + strings.Join(foreign, ", "), fmt.Sprintf("chown -R %d:%d %q && chmod -R u+rw %[3]q", user, group, folder)}
	case top.Mode().Perm()&0o077 != 0:
		return Finding{"permissions", Warning, "other users may look into the folder", fmt.Sprintf("chmod 700 %q", folder)}
	}
	return Finding{"permissions", OK, "only the owner can read the data", ""}
}

func database(ctx context.Context, folder string) Finding {
	if err := store.CheckIntegrity(ctx, folder); err != nil {
		return Finding{"database", Failed, err.Error(), "if the folder is the right one: " + restoreAdvice}
	}
	return Finding{"database", OK, "it passes SQLite's integrity check", ""}
}

func space(folder string, reserve int64) Finding {
	const fix = "make room, or move the folder to a larger disk"
	free, err := disk.Free(folder)
	switch text := size.Format(free) + " free"; {
	case err != nil:
		return Finding{"disk", Failed, err.Error(), "check that the folder exists"}
	case free < tooLittleDisk:
		return Finding{"disk", Failed, text + ", so writes are about to fail", fix}
	case free < reserve:
		return Finding{"disk", Warning, text + ", which is under --min-free-disk, so large files are refused", fix}
	default:
		return Finding{"disk", OK, text, ""}
	}
}

func certificate(ctx context.Context, config certs.Config, folder string, site *url.URL, now time.Time) Finding {
	if config.Mode == certs.Off && site.Scheme == "https" {
		return Finding{"certificate", OK, "a proxy holds it, and it is not checked here", ""}
	} else if config.Mode == certs.Off {
		return Finding{"certificate", Warning, "the server speaks plain HTTP, so the network can alter its pages",
			"use --tls auto or --tls local; or put a proxy in front, and give its address as --url"}
	}
	fix := map[certs.Mode]string{
		certs.Auto:  "the name must lead here, with port 443 or 80 open to the authority; the server's log has the cause",
		certs.Local: "check the clock; or delete tls/root.crt, restart, and have every device trust the new root",
		certs.Files: "put a certificate for the host of --url, and its key, at --tls-cert and --tls-key; no restart is needed",
	}[config.Mode]
	found, err := certs.Inspect(ctx, config, folder)
	if err != nil {
		return Finding{"certificate", Failed, err.Error(), fix}
	}
	// Short-lived certificates are renewed with a third of their life left.
	switch until, left := found.NotAfter.Format(time.DateOnly), found.NotAfter.Sub(now); {
	case left < 0 || now.Before(found.NotBefore):
		return Finding{"certificate", Failed, "it is valid only from " + found.NotBefore.Format(time.DateOnly) + " to " + until, fix}
	case left < min(expiresSoon, found.NotAfter.Sub(found.NotBefore)/4):
		return Finding{"certificate", Warning, "it expires on " + until, fix}
	case config.Mode == certs.Local:
		return Finding{"certificate", OK, "the server's own root is valid until " + until + "; its SHA-256 is " + certs.Fingerprint(found), ""}
	default:
		return Finding{"certificate", OK, "it is valid until " + until, ""}
	}
}

func chain(ctx context.Context, db *store.Store) Finding {
	switch verdict, err := audit.Check(ctx, db, ""); {
	case err != nil:
		return Finding{"audit chain", Failed, err.Error(), restoreAdvice}
	case !verdict.OK:
		return Finding{"audit chain", Failed, verdict.Problem, "keep a copy of the folder as evidence, and compare 'secrt admin audit export' with that of a backup"}
	default:
		return Finding{"audit chain", OK, fmt.Sprintf("it holds; entries checked: %d", verdict.Checked), ""}
	}
}

func passkeys(site *url.URL, mode certs.Mode) Finding {
	host := site.Hostname()
	_, notAddress := netip.ParseAddr(host)
	switch isLocalhost := host == "localhost" || strings.HasSuffix(host, ".localhost"); {
	case host == "":
		return Finding{"passkeys", Warning, "with no --url, they work only on localhost or behind an HTTPS proxy", "give the server's https address as --url"}
	case notAddress == nil:
		return Finding{"passkeys", Warning, "browsers allow none at an IP address such as " + host, "give the server a host name, and use that in --url"}
	case site.Scheme != "https" && !isLocalhost:
		return Finding{"passkeys", Warning, "browsers allow none over plain HTTP", "use --tls auto, --tls local or a proxy, with an https address in --url"}
	case mode == certs.Local:
		return Finding{"passkeys", OK, "they work at " + site.String() + ", on devices that trust the root from its /trust page", ""}
	}
	return Finding{"passkeys", OK, "they work at " + site.String(), ""}
}

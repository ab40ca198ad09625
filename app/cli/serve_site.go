package cli

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/pflag"
	"golang.org/x/crypto/acme/autocert"

	"secrt/app/certs"
	"secrt/app/internal/roots"
	"secrt/app/server"
	"secrt/app/web"
)

func addTLSFlags(flags *pflag.FlagSet, config *server.Config) {
	tls := &config.TLS
	flags.Var(newParsed(&tls.Mode, "mode", "off", func(text string) (certs.Mode, error) {
		if mode, known := map[string]certs.Mode{"off": certs.Off, "auto": certs.Auto, "local": certs.Local}[text]; known {
			return mode, nil
		}
		return "", fmt.Errorf("%q is not off, auto or local", text)
	}), "tls", "serve HTTPS: auto, by ACME; or local, with an authority of its own")
	flags.Var(listValue(&tls.Names, "names"), "tls-name", "more host names or addresses for that certificate")
	flags.Var(newParsed(&tls.CertFile, "path", "", filepath.Abs), "tls-cert", "serve HTTPS with this certificate chain, reloaded when it changes")
	flags.Var(newParsed(&tls.KeyFile, "path", "", filepath.Abs), "tls-key", "its key")
	flags.StringVar(&tls.Directory, "acme-directory", autocert.DefaultACMEDirectory, "the ACME authority's `url`")
	flags.StringVar(&tls.Email, "acme-email", "", "an `address` at which that authority can reach you")
	flags.Var(newParsed(&tls.Roots, "path", "", roots.Load), "acme-ca-file", "the root by which a private authority's own HTTPS is trusted")
	flags.Var(newParsed(&config.HTTPListen, "address", "", func(text string) (string, error) {
		if text == "off" {
			return "", nil
		}
		return parseListen(text)
	}), "http-listen", "where to redirect plain HTTP from, or off (default :80 when serving on port 443)")
	flags.Var(newParsed(&config.HSTS, "mode", "auto", func(text string) (*bool, error) {
		if choice, known := map[string]*bool{"auto": nil, "on": new(true), "off": new(false)}[text]; known {
			return choice, nil
		}
		return nil, fmt.Errorf("%q is not auto, on or off", text)
	}), "hsts", "send Strict-Transport-Security: auto, on or off")
}

// checkTLS also fills in what follows from --url.
func checkTLS(config *server.Config, flags *pflag.FlagSet) error {
	tls, site := &config.TLS, config.Site.URL
	hasFiles := tls.CertFile != "" || tls.KeyFile != ""
	switch {
	case hasFiles && (tls.CertFile == "" || tls.KeyFile == ""):
		return errors.New("--tls-cert and --tls-key go together")
	case hasFiles && tls.Mode != certs.Off:
		return errors.New("--tls-cert takes the place of --tls; give only one")
	case tls.Mode != certs.Auto && slices.ContainsFunc([]string{"acme-directory", "acme-email", "acme-ca-file"}, flags.Changed):
		return errors.New("the --acme settings need --tls auto")
	case tls.Mode == certs.Off && tls.Names != nil:
		return errors.New("--tls-name needs --tls auto or --tls local")
	case tls.Mode == certs.Off && !hasFiles && config.HTTPListen != "":
		return errors.New("--http-listen redirects to HTTPS, so it needs --tls or --tls-cert")
	case tls.Mode == certs.Off && !hasFiles:
		return nil
	case site == nil || site.Scheme != "https":
		return errors.New("HTTPS needs the server's address, as in: --url https://secrets.example.org")
	case !strings.HasPrefix(tls.Directory, "https://"):
		return errors.New("--acme-directory must start with https://")
	}
	names := []string{strings.ToLower(site.Hostname())}
	for _, name := range tls.Names {
		if name = strings.ToLower(strings.TrimSpace(name)); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	tls.Mode, tls.Names = cmp.Or(tls.Mode, certs.Files), names
	if !flags.Changed("listen") {
		config.Listen = ":" + cmp.Or(site.Port(), "443")
	}
	if host, port, _ := net.SplitHostPort(config.Listen); !flags.Changed("http-listen") && port == "443" {
		config.HTTPListen, config.HTTPOptional = net.JoinHostPort(host, "80"), true
	}
	return tls.Check()
}

func addIdentityFlags(flags *pflag.FlagSet, identity *web.Identity) {
	line := func(most int) func(string) (string, error) {
		return func(text string) (string, error) {
			if len([]rune(text)) > most || strings.ContainsFunc(text, unicode.IsControl) {
				return "", errors.New("it must be one line of at most " + strconv.Itoa(most) + " characters")
			}
			return text, nil
		}
	}
	flags.Var(newParsed(&identity.Name, "text", "", line(40)), "site-name", "shown in place of secrt")
	flags.Var(newParsed(&identity.Logo, "path", "", web.ReadLogo), "logo", "an image to show beside the name")
	flags.Var(newParsed(&identity.Notice, "text", "", line(500)), "notice", "shown at the top of every page")
	flags.Var(newParsed(&identity.SecurityContact, "address", "", web.ParseContact), "security-contact", "for /.well-known/security.txt")
}

func addUpkeepFlags(flags *pflag.FlagSet, config *server.Config) {
	flags.Var(newParsed(&config.MetricsListen, "address", "", parseListen), "metrics-listen", "serve Prometheus metrics at this host:port")
	flags.StringVar(&config.Backups.Folder, "backup-dir", "", "back up into this `folder`, on a schedule")
	flags.Var(lifetimeValue(&config.Backups.Every), "backup-every", "how often")
	flags.Var(countValue(&config.Backups.Keep, 1), "backup-keep", "how many to keep")
}

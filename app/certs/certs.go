// Package certs gives the server its certificate: by ACME, from an authority of its own, or from the operator's files.
package certs

import (
	"context"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"golang.org/x/crypto/acme"
)

// FolderName is where in the data folder keys and certificates are kept.
const FolderName = "tls"

// Mode says where the certificate comes from.
type Mode string

// The modes. The zero value is Off.
const (
	Off   Mode = ""
	Auto  Mode = "auto"
	Local Mode = "local"
	Files Mode = "files"
)

// Config holds the operator's settings.
type Config struct {
	Mode Mode `json:"mode"`
	// Names has the host of the server's URL first.
	Names    []string `json:"names"`
	CertFile string   `json:"cert_file"`
	KeyFile  string   `json:"key_file"`
	// Directory, Email and Roots are for ACME. Roots is nil for the system's.
	Directory string         `json:"directory"`
	Email     string         `json:"-"`
	Roots     *x509.CertPool `json:"-"`
}

// Source hands certificates out.
type Source struct {
	// Root is the server's own authority, if it has one.
	Root *x509.Certificate

	config Config
	get    func(*tls.ClientHelloInfo) (*tls.Certificate, error)
	acme   *acmeSource
}

// Open prepares the source. It asks no authority yet.
func Open(config Config, data string, log *slog.Logger, now func() time.Time) (s *Source, err error) {
	s = &Source{config: config}
	switch config.Mode {
	case Auto:
		s.acme = newACME(config, data, log)
		s.get = s.acme.get
	case Local:
		var local *authority
		if local, err = openAuthority(filepath.Join(data, FolderName), config.Names, now); err == nil {
			s.Root, s.get = local.root, local.get
		}
	default:
		files := &fileSource{config: config, log: log}
		s.get, err = files.get, files.load()
	}
	return s, err
}

// TLS returns the listener's settings.
func (s *Source) TLS() *tls.Config {
	config := &tls.Config{GetCertificate: s.get, MinVersion: tls.VersionTLS12, NextProtos: []string{"h2", "http/1.1"}}
	if s.acme != nil {
		config.NextProtos = append(config.NextProtos, acme.ALPNProto)
	}
	return config
}

// AnswerChallenges has plain HTTP answer an ACME server, and passes all else on.
func (s *Source) AnswerChallenges(next http.Handler) http.Handler {
	if s.acme == nil {
		return next
	}
	return s.acme.manager.HTTPHandler(next)
}

// Obtain gets a certificate by ACME now, so that the first visitor does not wait and a failure is logged at the start.
func (s *Source) Obtain(ctx context.Context) {
	if s.acme != nil {
		s.acme.obtain(ctx)
	}
}

// IsTrusted reports whether browsers are likely to accept the certificate with no help.
func (s *Source) IsTrusted() bool {
	if s.config.Mode != Files {
		return s.config.Mode == Auto
	}
	pair, _ := s.get(nil) // Once loaded, there is always one.
	options := x509.VerifyOptions{DNSName: s.config.Names[0], Intermediates: x509.NewCertPool()}
	for _, der := range pair.Certificate[1:] {
		if intermediate, err := x509.ParseCertificate(der); err == nil {
			options.Intermediates.AddCert(intermediate)
		}
	}
	_, err := pair.Leaf.Verify(options)
	return err == nil
}

// Inspect reads the certificate whose expiry needs an operator's eye. It changes nothing and asks nobody.
func Inspect(ctx context.Context, config Config, data string) (*x509.Certificate, error) {
	switch config.Mode {
	case Auto:
		return cachedCertificate(ctx, config, data)
	case Local:
		local, err := loadAuthority(filepath.Join(data, FolderName), config.Names)
		return local.root, err
	}
	pair, err := loadPair(config.CertFile, config.KeyFile)
	if err != nil {
		return nil, err
	}
	return pair.Leaf, pair.Leaf.VerifyHostname(config.Names[0])
}

// Fingerprint is a certificate's SHA-256, as systems show it.
func Fingerprint(certificate *x509.Certificate) string {
	return strings.ReplaceAll(fmt.Sprintf("% X", sha256.Sum256(certificate.Raw)), " ", ":")
}

// Check refuses names that the mode cannot serve.
func (c Config) Check() error {
	for _, name := range c.Names {
		_, notAddress := netip.ParseAddr(name)
		if net.ParseIP(name) == nil && !hostName.MatchString(name) {
			return fmt.Errorf("%q is neither an address nor a host name in ASCII with no final dot", name)
		}
		if c.Mode == Auto && (notAddress == nil || !strings.Contains(name, ".")) {
			return errors.New("--tls auto needs a host name with a dot in it; for an address or a bare name, use --tls local")
		}
	}
	return nil
}

var hostName = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,62}(\.[a-z0-9][a-z0-9-]{0,62})*$`)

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
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/crypto/acme"
	"golang.org/x/crypto/acme/autocert"
)

// retryEvery stays within Let's Encrypt's five failed validations an hour.
const retryEvery = 15 * time.Minute

type acmeSource struct {
	manager *autocert.Manager
	names   []string
	log     *slog.Logger
}

// acmeCache is apart for each authority, so that a staging certificate is not served after the move to production.
func acmeCache(config Config, data string) autocert.DirCache {
	hash := sha256.Sum256([]byte(config.Directory))
	return autocert.DirCache(filepath.Join(data, FolderName, fmt.Sprintf("acme-%x", hash[:4])))
}

func newACME(config Config, data string, log *slog.Logger) *acmeSource {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.TLSClientConfig = &tls.Config{RootCAs: config.Roots, MinVersion: tls.VersionTLS12}
	allowed := autocert.HostWhitelist(config.Names...)
	return &acmeSource{names: config.Names, log: log, manager: &autocert.Manager{
		Prompt: autocert.AcceptTOS, Cache: acmeCache(config, data), Email: config.Email,
		Client: &acme.Client{DirectoryURL: config.Directory, HTTPClient: &http.Client{Transport: transport, Timeout: time.Minute}, UserAgent: "secrt"},
		HostPolicy: func(ctx context.Context, host string) error {
			if name, _, err := net.SplitHostPort(host); err == nil {
				host = name // A private authority may validate on another port.
			}
			return allowed(ctx, host)
		},
	}}
}

// get always asks for ECDSA, so that a scanner with an old TLS stack cannot have a second certificate ordered.
func (a *acmeSource) get(hello *tls.ClientHelloInfo) (*tls.Certificate, error) {
	name := strings.ToLower(hello.ServerName)
	if !slices.Contains(a.names, name) {
		name = a.names[0]
	}
	return a.manager.GetCertificate(&tls.ClientHelloInfo{
		ServerName: name, SupportedProtos: hello.SupportedProtos, CipherSuites: []uint16{tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256},
	})
}

func (a *acmeSource) obtain(ctx context.Context) {
	for _, name := range a.names {
		for ctx.Err() == nil {
			certificate, err := a.get(&tls.ClientHelloInfo{ServerName: name})
			if err == nil {
				a.log.Info("has a certificate", "name", name, "expires", certificate.Leaf.NotAfter)
				break
			}
			a.log.Error("cannot get a certificate; the name must lead here, with port 443 or 80 open to the authority", "name", name, "cause", err.Error())
			select {
			case <-ctx.Done():
			case <-time.After(retryEvery):
			}
		}
	}
}

func cachedCertificate(ctx context.Context, config Config, data string) (*x509.Certificate, error) {
	cached, err := acmeCache(config, data).Get(ctx, config.Names[0])
	if errors.Is(err, autocert.ErrCacheMiss) {
		return nil, errors.New("none has been issued yet")
	} else if err != nil {
		return nil, err
	}
	pair, err := tls.X509KeyPair(cached, cached)
	return pair.Leaf, err
}

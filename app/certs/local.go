package certs

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"secrt/app/internal/durable"
)

const (
	rootFile, rootKeyFile = "root.crt", "root.key"
	// noName is reserved, so a constraint to it allows nothing.
	noName = "invalid"

	day          = 24 * time.Hour
	rootLifetime = 20 * 365 * day
	leafLifetime = 90 * day
	// Clocks on a network with no internet drift.
	backdate = 7 * day
)

// authority issues the server's certificate, which lives in memory alone.
type authority struct {
	root  *x509.Certificate
	key   any
	names []string
	now   func() time.Time

	mutex sync.Mutex
	leaf  *tls.Certificate
}

func openAuthority(folder string, names []string, now func() time.Time) (*authority, error) {
	if _, err := os.Stat(filepath.Join(folder, rootFile)); errors.Is(err, fs.ErrNotExist) {
		if err := createRoot(folder, names, now()); err != nil {
			return nil, err
		}
	}
	a, err := loadAuthority(folder, names)
	a.now = now
	return a, err
}

// loadAuthority refuses one that may not issue for the names.
func loadAuthority(folder string, names []string) (*authority, error) {
	a, path := &authority{names: names}, filepath.Join(folder, rootFile)
	pair, err := loadPair(path, filepath.Join(folder, rootKeyFile))
	if err != nil {
		return a, err
	}
	a.root, a.key = pair.Leaf, pair.PrivateKey
	trial, err := a.issue(a.root.NotBefore.Add(backdate))
	if err != nil {
		return a, err
	}
	options := x509.VerifyOptions{Roots: x509.NewCertPool(), CurrentTime: a.root.NotBefore.Add(backdate)}
	options.Roots.AddCert(a.root)
	if _, err := trial.Leaf.Verify(options); err != nil {
		return a, fmt.Errorf("%s was made for other names (%w); go back to those, or delete it and have every device trust the new one", path, err)
	}
	return a, nil
}

func splitNames(names []string) (hosts []string, addresses []net.IP) {
	for _, name := range names {
		if address := net.ParseIP(name); address == nil {
			hosts = append(hosts, name)
		} else if short := address.To4(); short != nil {
			addresses = append(addresses, short)
		} else {
			addresses = append(addresses, address)
		}
	}
	return hosts, addresses
}

// NamesUnder lists the hosts and addresses that a root is constrained to, which may be more than the server now uses.
func NamesUnder(root *x509.Certificate) []string {
	names := slices.DeleteFunc(slices.Clone(root.PermittedDNSDomains), func(name string) bool { return name == noName })
	for _, addresses := range root.PermittedIPRanges {
		names = append(names, addresses.IP.String())
	}
	return names
}

// createRoot constrains every kind of name: one that is left out would be allowed without limit.
func createRoot(folder string, names []string, now time.Time) error {
	none := []string{noName}
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: fmt.Sprintf("secrt root %s for %.40s", rand.Text()[:6], names[0])},
		NotBefore: now.Add(-backdate), NotAfter: now.Add(rootLifetime),
		IsCA: true, BasicConstraintsValid: true, MaxPathLenZero: true,
		KeyUsage: x509.KeyUsageCertSign | x509.KeyUsageCRLSign, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
		PermittedDNSDomainsCritical: true, PermittedDNSDomains: none, PermittedEmailAddresses: none, PermittedURIDomains: none,
	}
	hosts, addresses := splitNames(names)
	if hosts != nil {
		template.PermittedDNSDomains = hosts
	}
	for _, address := range addresses {
		template.PermittedIPRanges = append(template.PermittedIPRanges, &net.IPNet{IP: address, Mask: net.CIDRMask(8*len(address), 8*len(address))})
	}
	if addresses == nil {
		template.ExcludedIPRanges = []*net.IPNet{{IP: make(net.IP, 4), Mask: make(net.IPMask, 4)}, {IP: make(net.IP, 16), Mask: make(net.IPMask, 16)}}
	}
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return err
	}
	certificate, certErr := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	encodedKey, keyErr := x509.MarshalPKCS8PrivateKey(key)
	if err := errors.Join(certErr, keyErr, os.MkdirAll(folder, 0o700)); err != nil {
		return err
	}
	if err := durable.WriteFile(filepath.Join(folder, rootKeyFile), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: encodedKey})); err != nil {
		return err
	}
	return durable.WriteFile(filepath.Join(folder, rootFile), PEM(certificate))
}

// PEM encodes a certificate.
func PEM(der []byte) []byte { return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}) }

func (a *authority) issue(now time.Time) (*tls.Certificate, error) {
	template := &x509.Certificate{
		Subject: pkix.Name{Organization: []string{"secrt"}}, NotBefore: now.Add(-backdate), NotAfter: now.Add(leafLifetime),
		BasicConstraintsValid: true, KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}
	template.DNSNames, template.IPAddresses = splitNames(a.names)
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	der, err := x509.CreateCertificate(rand.Reader, template, a.root, key.Public(), a.key)
	if err != nil {
		return nil, err
	}
	leaf, err := x509.ParseCertificate(der)
	return &tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key, Leaf: leaf}, err
}

// get renews with a third of the lifetime left, and also if the clock has been set back.
func (a *authority) get(*tls.ClientHelloInfo) (_ *tls.Certificate, err error) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if now := a.now(); a.leaf == nil || a.leaf.Leaf.NotAfter.Sub(now) < leafLifetime/3 || now.Before(a.leaf.Leaf.NotBefore) {
		a.leaf, err = a.issue(now)
	}
	return a.leaf, err
}

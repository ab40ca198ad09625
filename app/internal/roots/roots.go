// Package roots reads the certificates of a private authority.
package roots

import (
	"crypto/x509"
	"fmt"
	"os"

	"secrt/app/internal/textfile"
)

// Load returns the system's roots and those in a file, which is PEM or DER.
func Load(path string) (*x509.CertPool, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	pool, err := x509.SystemCertPool()
	if err != nil {
		pool = x509.NewCertPool()
	}
	if certificate, err := x509.ParseCertificate(data); err == nil {
		pool.AddCert(certificate)
	} else if text, err := textfile.Decode(data); err != nil || !pool.AppendCertsFromPEM([]byte(text)) {
		return nil, fmt.Errorf("%s holds no certificate", path)
	}
	return pool, nil
}

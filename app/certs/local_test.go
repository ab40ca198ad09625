package certs

import (
	"crypto/x509"
	"testing"
	"time"
)

func verify(a *authority, leaf *x509.Certificate, name string, at time.Time) error {
	options := x509.VerifyOptions{Roots: x509.NewCertPool(), DNSName: name, CurrentTime: at}
	options.Roots.AddCert(a.root)
	_, err := leaf.Verify(options)
	return err
}

func TestTheCertificateIsAlwaysRenewedInTime(t *testing.T) {
	now := time.Now()
	a, err := openAuthority(t.TempDir(), []string{"nas.test"}, func() time.Time { return now })
	if err != nil {
		t.Fatal(err)
	}
	issued := map[string]bool{}
	for _, days := range []time.Duration{0, 1, 58, 2, 59, 3000, -1000} {
		now = now.Add(days * day)
		pair, _ := a.get(nil)
		if err := verify(a, pair.Leaf, "nas.test", now.Add(29*day)); err != nil {
			t.Error(days, err)
		}
		issued[pair.Leaf.SerialNumber.String()] = true
	}
	if len(issued) != 4 {
		t.Errorf("%d were issued", len(issued))
	}
}

func TestAStolenRootKeyServesForNoOtherName(t *testing.T) {
	for _, names := range [][]string{{"nas.test"}, {"10.0.0.1"}, {"nas.test", "fd00::1"}} {
		a, err := openAuthority(t.TempDir(), names, time.Now)
		if err != nil {
			t.Fatal(err)
		}
		for name, want := range map[string]bool{names[0]: true, "bank.example": false, "othernas.test": false, "10.0.0.2": false, "fd00::2": false} {
			a.names = []string{name}
			pair, _ := a.issue(time.Now())
			if err := verify(a, pair.Leaf, name, time.Now()); (err == nil) != want {
				t.Errorf("a root for %v, and %s: %v", names, name, err)
			}
		}
	}
}

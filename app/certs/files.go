package certs

import (
	"crypto/tls"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"time"

	"secrt/app/internal/textfile"
)

// fileSource takes up a changed pair of files at the next handshake.
type fileSource struct {
	config Config
	log    *slog.Logger

	mutex sync.Mutex
	pair  *tls.Certificate
	seen  string
}

func loadPair(certFile, keyFile string) (*tls.Certificate, error) {
	var texts [2]string
	for i, path := range []string{certFile, keyFile} {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if texts[i], err = textfile.Decode(data); err != nil {
			return nil, fmt.Errorf("%s must be PEM: %w", path, err)
		}
	}
	pair, err := tls.X509KeyPair([]byte(texts[0]), []byte(texts[1]))
	if err != nil {
		return nil, fmt.Errorf("%s and %s are not a certificate and its unencrypted key, in PEM: %w", certFile, keyFile, err)
	}
	return &pair, nil
}

// load tries each state of the files once.
func (f *fileSource) load() error {
	var state []any
	for _, path := range []string{f.config.CertFile, f.config.KeyFile} {
		if info, err := os.Stat(path); err == nil {
			state = append(state, info.ModTime().UnixNano(), info.Size(), info.Mode())
		}
	}
	if fmt.Sprint(state) == f.seen {
		return nil
	}
	f.seen = fmt.Sprint(state)
	pair, err := loadPair(f.config.CertFile, f.config.KeyFile)
	if err != nil {
		return err
	}
	if f.pair = pair; pair.Leaf.VerifyHostname(f.config.Names[0]) != nil {
		f.log.Warn("the certificate is not for the host in --url")
	}
	if time.Now().After(pair.Leaf.NotAfter) {
		f.log.Warn("the certificate has expired")
	}
	f.log.Info("loaded the certificate", "expires", pair.Leaf.NotAfter)
	return nil
}

func (f *fileSource) get(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if err := f.load(); err != nil {
		// A renewal replaces one file after the other.
		f.log.Warn("keeping the certificate from before", "cause", err.Error())
	}
	return f.pair, nil
}

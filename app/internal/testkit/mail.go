package testkit

import (
	"crypto/tls"
	"errors"
	"io"
	"mime/quotedprintable"
	"net"
	"net/mail"
	"regexp"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

// The one user of a [MailServer]. The password needs percent-encoding in a URL.
const (
	MailUser     = "secrt"
	MailPassword = "p@ss/word"
)

// Mail is one that a [MailServer] has taken.
type Mail struct {
	To, Subject, Body string
	SignedIn, OverTLS bool
}

// MailServer is a real SMTP server on loopback.
type MailServer struct {
	Address string

	t     testing.TB
	mutex sync.Mutex
	mails []Mail
	// answer decides about a recipient, and may take its time.
	answer func() error
}

// StartMailServer runs one until the test ends. With a config, it speaks only TLS.
func StartMailServer(t testing.TB, config ...*tls.Config) *MailServer {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	for _, each := range config {
		listener = tls.NewListener(listener, each)
	}
	m := &MailServer{Address: listener.Addr().String(), t: t}
	server := smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		_, overTLS := conn.TLSConnectionState()
		return &mailSession{server: m, mail: Mail{OverTLS: overTLS}}, nil
	}))
	server.AllowInsecureAuth = true
	go server.Serve(listener) //nolint:errcheck // It ends with Close.
	t.Cleanup(func() { _ = server.Close() })
	return m
}

// Answer has recipients judged by a function from now on, or all accepted if it is nil.
func (m *MailServer) Answer(answer func() error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.answer = answer
}

// Take returns the mails that have come since it was last called.
func (m *MailServer) Take() []Mail {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	mails := m.mails
	m.mails = nil
	return mails
}

// Next waits for one mail, and fails if more have come.
func (m *MailServer) Next() Mail {
	m.t.Helper()
	for range 1500 {
		if mails := m.Take(); len(mails) == 1 {
			return mails[0]
		} else if mails != nil {
			m.t.Fatalf("several mails: %+v", mails)
		}
		time.Sleep(20 * time.Millisecond)
	}
	m.t.Fatal("no mail came")
	return Mail{}
}

// Code returns the six digits in the next mail.
func (m *MailServer) Code() string {
	m.t.Helper()
	return regexp.MustCompile(`\b\d{6}\b`).FindString(m.Next().Body)
}

type mailSession struct {
	server *MailServer
	mail   Mail
}

func (s *mailSession) Reset()                               {}
func (s *mailSession) Logout() error                        { return nil }
func (s *mailSession) Mail(string, *smtp.MailOptions) error { return nil }
func (s *mailSession) AuthMechanisms() []string             { return []string{sasl.Plain} }

func (s *mailSession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if s.mail.SignedIn = user == MailUser && password == MailPassword; !s.mail.SignedIn {
			return errors.New("wrong password")
		}
		return nil
	}), nil
}

func (s *mailSession) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.server.mutex.Lock()
	answer := s.server.answer
	s.server.mutex.Unlock()
	if s.mail.To = to; answer != nil {
		return answer()
	}
	return nil
}

func (s *mailSession) Data(r io.Reader) error {
	message, err := mail.ReadMessage(r)
	if err != nil {
		return err
	}
	body, err := io.ReadAll(quotedprintable.NewReader(message.Body))
	s.mail.Subject, s.mail.Body = message.Header.Get("Subject"), string(body)
	s.server.mutex.Lock()
	defer s.server.mutex.Unlock()
	s.server.mails = append(s.server.mails, s.mail)
	return err
}

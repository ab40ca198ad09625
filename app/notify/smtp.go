package notify

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"time"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"
)

// sendTimeout bounds one try at a mail or a webhook.
const sendTimeout = 10 * time.Second

var errMailTimeout = errors.New("the mail server did not answer in time")

// SMTP is the operator's mail server.
type SMTP struct {
	host    string
	user    *url.Userinfo
	from    *mail.Address
	options []gomail.Option
	// tls is set where the connection is encrypted from its first byte.
	tls *tls.Config
}

// ParseSMTP reads smtp:// or smtps://, with any user and password. Its errors do not quote the URL.
func ParseSMTP(text, from string) (*SMTP, error) {
	address, err := url.Parse(text)
	if err != nil || address.Scheme != "smtp" && address.Scheme != "smtps" || address.Hostname() == "" || len(address.Path) > 1 || address.Fragment != "" ||
		address.RawQuery != "" && (address.RawQuery != "tls=off" || address.Scheme != "smtp") {
		return nil, errors.New("--smtp-url must be like smtp://user:password@host:587, smtps://host or smtp://host:25?tls=off, with the password percent-encoded")
	}
	s := &SMTP{host: address.Hostname()}
	if s.from, err = mail.ParseAddress(from); err != nil {
		return nil, errors.New("--smtp-from must be the address that mail comes from, such as secrt@example.org")
	}
	port, err := strconv.ParseUint(cmp.Or(address.Port(), map[string]string{"smtp": "587", "smtps": "465"}[address.Scheme]), 10, 16)
	if err != nil || port == 0 {
		return nil, errors.New("--smtp-url has no such port")
	}
	policy := gomail.TLSMandatory
	if ip, _ := netip.ParseAddr(s.host); address.Scheme == "smtps" {
		s.tls, s.options = &tls.Config{ServerName: s.host}, []gomail.Option{gomail.WithSSL()}
	} else if address.RawQuery != "" || ip.IsLoopback() || s.host == "localhost" {
		policy = gomail.NoTLS
	}
	s.options = append(s.options, gomail.WithPort(int(port)), gomail.WithTLSPolicy(policy), gomail.WithTimeout(sendTimeout))
	s.user = address.User
	return s, nil
}

// signIn takes PLAIN, or LOGIN where the server offers only that. ParseSMTP has settled whether the connection is encrypted.
type signIn struct {
	smtp.Auth
	user *url.Userinfo
}

func (s *signIn) Start(server *smtp.ServerInfo) (string, []byte, error) {
	password, _ := s.user.Password()
	if s.Auth = smtp.PlainAuth("", s.user.Username(), password, server.Name, true); !slices.Contains(server.Auth, "PLAIN") {
		s.Auth = smtp.LoginAuth(s.user.Username(), password, server.Name, true)
	}
	return s.Auth.Start(server)
}

// letter is a mail. Nothing in it but the address is a user's choice.
type letter struct {
	to            Address
	subject, body string
}

// permanentError is a refusal that another try would meet too.
type permanentError struct{ error }

func (s *SMTP) send(ctx context.Context, l letter) error {
	ctx, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	// The library's timeouts are for each step, and do not end with the context.
	dial := func(_ context.Context, network, address string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, network, address)
		if err != nil {
			return nil, err
		}
		context.AfterFunc(ctx, func() { _ = conn.Close() })
		if s.tls != nil {
			return tls.Client(conn, s.tls), nil
		}
		return conn, nil
	}
	options := append([]gomail.Option{gomail.WithDialContextFunc(dial)}, s.options...)
	if s.user != nil {
		options = append(options, gomail.WithSMTPAuthCustom(&signIn{user: s.user}))
	}
	client, err := gomail.NewClient(s.host, options...)
	message := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	message.FromMailAddress(s.from)
	message.Subject(l.subject)
	message.SetGenHeader("Auto-Submitted", "auto-generated")
	message.SetBodyString(gomail.TypeTextPlain, l.body)
	if err := cmp.Or(err, message.To(string(l.to))); err != nil {
		return err
	}
	if err = client.DialAndSendWithContext(ctx, message); err == nil || message.IsDelivered() {
		return nil
	}
	// The server's own words may quote the address, which must stay out of the log.
	if failure, ok := errors.AsType[*gomail.SendError](err); ok {
		err = fmt.Errorf("the mail server failed at %s (code %d)", failure.Reason, failure.ErrorCode())
		if failure.Reason == gomail.ErrSMTPRcptTo && failure.ErrorCode() >= 500 {
			return permanentError{err}
		}
	}
	if ctx.Err() != nil {
		return errMailTimeout
	}
	return err
}

package notify

import (
	"crypto/cipher"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"log/slog"
	"net/http"
	"time"

	"golang.org/x/crypto/chacha20poly1305"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
)

const (
	ticketLifetime = 365 * 24 * time.Hour
	// confirming is the scope of a code that is for no link.
	confirming = ""
)

var errBadTicket = web.Errorf(http.StatusBadRequest, wire.CodeBadTicket, "notify_ticket has expired, or is another server's; confirm the address again")

// Keys are the server's own, and never in the database.
type Keys struct{ Tickets, Recipients []byte }

// Mail proves that someone reads a mailbox, and keeps addresses out of the database.
type Mail struct {
	smtp         *SMTP
	tickets      cipher.AEAD
	recipientKey []byte
	codes        *codes
	site         web.Site
	clients      *web.Clients
	log          *slog.Logger
	now          func() time.Time
}

// NewMail returns the feature. Without an SMTP server it refuses to send.
func NewMail(config Config, keys Keys, site web.Site, clients *web.Clients, log *slog.Logger, now func() time.Time) *Mail {
	tickets, err := chacha20poly1305.NewX(keys.Tickets)
	if err != nil {
		panic(err) // Only a key of another size fails.
	}
	return &Mail{smtp: config.SMTP, tickets: tickets, recipientKey: keys.Recipients, codes: newCodes(config.MaxCodesPerHour), site: site, clients: clients, log: log, now: now}
}

// RecipientHash is how a link keeps an address. It differs from link to link.
func (m *Mail) RecipientHash(linkID string, address Address) []byte {
	mac := hmac.New(sha256.New, m.recipientKey)
	mac.Write([]byte(linkID + " " + string(address)))
	return mac.Sum(nil)
}

// SendLinkCode mails the code that opens a link.
func (m *Mail) SendLinkCode(r *http.Request, linkID string, to Address) error {
	return m.sendCode(r, linkID, to, "open the secret that you were sent")
}

// StartConfirming mails a code to a sender who wants to hear about their links.
func (m *Mail) StartConfirming(w http.ResponseWriter, r *http.Request) error {
	_, address, err := readConfirmation(w, r)
	if err != nil {
		return err
	}
	return web.OK(w, m.sendCode(r, confirming, address, "be told when the links that you send are opened"))
}

// Confirm gives a ticket for the code.
func (m *Mail) Confirm(w http.ResponseWriter, r *http.Request) error {
	request, address, err := readConfirmation(w, r)
	if err != nil {
		return err
	}
	settle, err := m.CheckCode(confirming, address, request.Code)
	if err != nil {
		return err
	}
	settle(true)
	expiresAt := m.now().UTC().Truncate(time.Second).Add(ticketLifetime)
	return web.WriteJSON(w, http.StatusOK, wire.MailTicket{Ticket: base64.RawURLEncoding.EncodeToString(m.seal(address, expiresAt)), ExpiresAt: expiresAt})
}

func readConfirmation(w http.ResponseWriter, r *http.Request) (request wire.MailConfirmation, address Address, err error) {
	if request, err = web.ReadJSON[wire.MailConfirmation](w, r); err == nil {
		address, err = ParseAddress(request.Email)
	}
	return request, address, err
}

// Redeem returns a ticket's address, sealed for the database. It differs each time, so
// that it does not tie one sender's links together, and is no ticket itself.
func (m *Mail) Redeem(ticket string) ([]byte, error) {
	sealed, _ := base64.RawURLEncoding.DecodeString(ticket) // What does not decode does not open.
	address, expiresAt := m.open(sealed)
	if !expiresAt.After(m.now()) {
		return nil, errBadTicket
	}
	return m.seal(address, time.Unix(0, 0)), nil
}

func (m *Mail) seal(address Address, expiresAt time.Time) []byte {
	nonce := random.Bytes(m.tickets.NonceSize())
	return m.tickets.Seal(nonce, nonce, append(binary.BigEndian.AppendUint64(nil, uint64(expiresAt.Unix())), address...), nil) //nolint:gosec // It is after 1970.
}

// open returns nothing for what this server did not seal.
func (m *Mail) open(sealed []byte) (address Address, expiresAt time.Time) {
	if size := m.tickets.NonceSize(); len(sealed) > size {
		if plain, err := m.tickets.Open(nil, sealed[:size], sealed[size:], nil); err == nil {
			return Address(plain[8:]), time.Unix(int64(binary.BigEndian.Uint64(plain)), 0) //nolint:gosec // seal wrote it.
		}
	}
	return "", time.Time{}
}

// signature names the server only by the operator's setting, since anyone can choose a request's Host.
func (m *Mail) signature() string {
	if m.site.URL == nil {
		return "\n-- \nsecrt\n"
	}
	return "\n-- \nsecrt at " + m.site.URL.String() + "\n"
}

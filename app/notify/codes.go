package notify

import (
	"cmp"
	"context"
	"crypto/subtle"
	"errors"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
)

const (
	codeDigits   = 6
	codeTries    = 5
	codeLifetime = 10 * time.Minute
)

var (
	// A code that is used gives both back, so these hold only for mail that nobody wanted.
	mailboxRate = wire.Rate{PerSecond: 1.0 / 3600, Burst: 5}
	clientRate  = wire.Rate{PerSecond: 1.0 / 360, Burst: 10}
	// This one holds for all, so that one client cannot use up everyone's share on a mailbox of its own.
	clientTotalRate = wire.Rate{PerSecond: 1.0 / 120, Burst: 30}

	errWrongCode  = web.Errorf(http.StatusForbidden, wire.CodeWrongCode, "that is not the code in the latest mail")
	errSpentCode  = web.Errorf(http.StatusForbidden, wire.CodeWrongCode, "that code has expired, was used or was mistyped five times; ask for a new one").WithTries(0)
	errMailFailed = web.Errorf(http.StatusBadGateway, wire.CodeMailFailed, "the server could not send mail; try again later, or tell its operator")
	errNoMailbox  = web.Errorf(http.StatusBadRequest, wire.CodeMailFailed, "the mail server refuses that address")
	errNoMail     = web.Errorf(http.StatusBadRequest, wire.CodeMailFailed, "this server sends no mail")
)

type codeKey struct {
	scope   string
	address Address
}

type code struct {
	digits, client string
	triesLeft      int
	expiresAt      time.Time
	inUse          bool
}

// codes live in memory alone, so that no address is ever written down for one.
type codes struct {
	mutex   sync.Mutex
	pending map[codeKey]*code

	mailboxes, clients, clientTotals, everyone *web.Limiter
}

func newCodes(perHour int) *codes {
	return &codes{
		pending: map[codeKey]*code{}, mailboxes: web.NewLimiter(mailboxRate), clients: web.NewLimiter(clientRate),
		clientTotals: web.NewLimiter(clientTotalRate), everyone: web.NewLimiter(wire.Rate{PerSecond: float64(perHour) / 3600, Burst: perHour}),
	}
}

// allow always spends the client's tokens, and the others only together.
func (c *codes) allow(client string, to Address, forLink bool, now time.Time) error {
	if err := cmp.Or(c.clients.Take(client, now), c.clientTotals.Take(client, now)); err != nil {
		return err
	}
	if err := c.mailboxes.Take(to.mailbox(), now); err != nil {
		return err
	}
	err := c.everyone.Take(strconv.FormatBool(forLink), now)
	if err != nil {
		c.mailboxes.Refund(to.mailbox(), now)
	}
	return err
}

// sendCode waits for the mail server, so that the person learns if no mail will come.
func (m *Mail) sendCode(r *http.Request, scope string, to Address, purpose string) error {
	if m.smtp == nil {
		return errNoMail
	}
	fresh := &code{digits: random.Text("0123456789", codeDigits), client: m.clients.Key(r), triesLeft: codeTries, expiresAt: m.now().Add(codeLifetime)}
	if err := m.codes.allow(fresh.client, to, scope != confirming, m.now()); err != nil {
		return err
	}
	// If the caller could cancel this, they could have mail sent that no limit counts.
	err := m.smtp.send(context.WithoutCancel(r.Context()), letter{to, "Your secrt code", "Your code is " + fresh.digits + ".\n\nEnter it within ten minutes to " + purpose +
		".\nIf you did not ask for it, ignore this mail, and give the code to nobody.\n" + m.signature()})
	switch {
	case errors.As(err, new(permanentError)):
		return errNoMailbox
	case err != nil:
		m.log.Warn("cannot mail a code", "cause", err.Error())
		if !errors.Is(err, errMailTimeout) { // That one may have gone out all the same.
			m.codes.mailboxes.Refund(to.mailbox(), m.now())
		}
		return errMailFailed
	}
	m.codes.mutex.Lock()
	defer m.codes.mutex.Unlock()
	m.codes.pending[codeKey{scope, to}] = fresh
	return nil
}

// CheckCode holds a right code for one caller, who must settle whether it was used up.
func (m *Mail) CheckCode(scope string, address Address, typed string) (settle func(used bool), err error) {
	c, key := m.codes, codeKey{scope, address}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	held := c.pending[key]
	if held == nil || held.inUse || held.triesLeft == 0 || !held.expiresAt.After(m.now()) {
		return nil, errSpentCode
	}
	if subtle.ConstantTimeCompare([]byte(strings.Join(strings.Fields(strings.ReplaceAll(typed, "-", " ")), "")), []byte(held.digits)) == 0 {
		if held.triesLeft--; held.triesLeft == 0 {
			return nil, errSpentCode
		}
		return nil, errWrongCode.WithTries(held.triesLeft)
	}
	held.inUse = true
	return func(used bool) {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		if held.inUse = used; used {
			c.mailboxes.Refund(address.mailbox(), m.now())
			c.clients.Refund(held.client, m.now())
		}
	}, nil
}

func (c *codes) sweep(now time.Time) {
	c.mailboxes.Sweep(now)
	c.clients.Sweep(now)
	c.clientTotals.Sweep(now)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	maps.DeleteFunc(c.pending, func(_ codeKey, held *code) bool { return !held.expiresAt.After(now) })
}

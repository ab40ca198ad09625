package notify

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	pollInterval = 500 * time.Millisecond
	// What is this long overdue has nowhere to go: its setting was removed.
	abandonedAfter = 7 * 24 * time.Hour
)

// backOff is the wait after each failure. Together they span about a day.
var backOff = []time.Duration{2 * time.Second, 10 * time.Second, time.Minute, 5 * time.Minute, 30 * time.Minute, 2 * time.Hour, 5 * time.Hour, 8 * time.Hour, 8 * time.Hour}

// noticeRate bounds what one confirmed mailbox gets, should its ticket be stolen.
var noticeRate = wire.Rate{PerSecond: 1.0 / 60, Burst: 100}

// Courier delivers the queued notices, each at least once. Requests never wait for it.
type Courier struct {
	store     *store.Store
	config    Config
	mail      *Mail
	mailboxes *web.Limiter
	log       *slog.Logger
	now       func() time.Time
}

// NewCourier returns one that is not running yet.
func NewCourier(db *store.Store, config Config, mail *Mail, log *slog.Logger, now func() time.Time) *Courier {
	return &Courier{store: db, config: config, mail: mail, mailboxes: web.NewLimiter(noticeRate), log: log, now: now}
}

// Run delivers until ctx ends. Mail and webhooks go apart, so that one that hangs does not hold up the other.
func (c *Courier) Run(ctx context.Context) {
	var channels sync.WaitGroup
	for byMail, configured := range map[bool]bool{true: c.config.SMTP != nil, false: c.config.WebhookURL != nil} {
		channels.Go(func() {
			for configured && ctx.Err() == nil {
				pause := pollInterval
				if err := c.DeliverDue(ctx, byMail); err != nil && ctx.Err() == nil {
					c.log.Error("cannot work through the notices", "cause", err.Error())
					pause = time.Minute // Or a full disk would have the same one sent twice a second.
				}
				select {
				case <-ctx.Done():
				case <-time.After(pause):
				}
			}
		})
	}
	channels.Wait()
}

// DeliverDue tries every mail, or every webhook, whose time has come.
func (c *Courier) DeliverDue(ctx context.Context, byMail bool) error {
	channel, deliver := "webhook", c.postWebhook
	if byMail {
		channel, deliver = "mail", c.sendMail
	}
	for {
		n, err := c.store.NextNotice(ctx, byMail, c.now())
		if errors.Is(err, store.ErrNotFound) {
			return nil
		} else if err != nil {
			return err
		}
		switch failure := deliver(ctx, n); {
		case failure == nil:
			err = c.store.DropNotice(context.WithoutCancel(ctx), n)
		case ctx.Err() != nil:
			return ctx.Err()
		case n.Failures >= len(backOff) || errors.As(failure, new(permanentError)):
			c.log.Error("giving up on a "+channel, "type", string(n.Type), "cause", failure.Error())
			err = c.store.DropNotice(ctx, n)
		default:
			c.log.Warn("cannot deliver a "+channel+" yet", "type", string(n.Type), "retry_in", backOff[n.Failures].String(), "cause", failure.Error())
			err = c.store.PostponeNotice(ctx, n, c.now().Add(backOff[n.Failures]))
		}
		if err != nil {
			return err
		}
	}
}

func (c *Courier) sendMail(ctx context.Context, n store.Notice) error {
	to, _ := c.mail.open(n.Recipient)
	if to == "" {
		return permanentError{errors.New("its address was sealed with another key")}
	}
	if n.Failures == 0 && c.mailboxes.Take(to.mailbox(), c.now()) != nil {
		return permanentError{errors.New("its mailbox has had too many")}
	}
	words := wordings[n.Type]
	return c.mail.smtp.send(ctx, letter{to, "secrt: " + words.subject,
		sentence(n) + "\n" + words.advice + "\n\nYou asked for this mail when you made it.\n" + c.mail.signature()})
}

// Reap forgets expired codes, and notices that can no longer be delivered.
func (c *Courier) Reap(ctx context.Context) error {
	now := c.now()
	c.mail.codes.sweep(now)
	c.mailboxes.Sweep(now)
	var err error
	if c.config.SMTP == nil {
		err = c.store.ReapNotices(ctx, true, now.Add(-abandonedAfter))
	}
	if c.config.WebhookURL == nil {
		err = errors.Join(err, c.store.ReapNotices(ctx, false, now.Add(-abandonedAfter)))
	}
	return err
}

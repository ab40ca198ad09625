package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"time"

	"secrt/app/wire"
)

// maxNotices keeps a receiver that is down from filling the disk. The oldest go first.
const maxNotices = 100_000

// NoticeType says what has happened. Webhooks carry these names.
type NoticeType string

// The types of notice.
const (
	NoticeOpened           NoticeType = "link.opened"
	NoticeExpired          NoticeType = "link.expired"
	NoticeBurned           NoticeType = "link.burned"
	NoticeDestroyed        NoticeType = "link.destroyed"
	NoticeAnswered         NoticeType = "request.answered"
	NoticeAnswerOpened     NoticeType = "request.opened"
	NoticeRequestExpired   NoticeType = "request.expired"
	NoticeRequestBurned    NoticeType = "request.burned"
	NoticeAccountRequested NoticeType = "account.requested"
)

var requestNotices = map[NoticeType]NoticeType{NoticeOpened: NoticeAnswerOpened, NoticeExpired: NoticeRequestExpired, NoticeBurned: NoticeRequestBurned}

// Notice is a webhook or a mail that waits to be delivered.
type Notice struct {
	// MessageID stays the same from try to try.
	MessageID string
	Type      NoticeType
	// Subject is the id of the link, or of the request for an account.
	Subject, AccountID string
	ViewsLeft          int
	At                 time.Time
	// Recipient is a mail's sealed address.
	Recipient []byte
	Failures  int

	id int64
}

func (l Link) notice(happened NoticeType, now time.Time) Notice {
	if l.Kind == wire.KindRequest || l.Kind == wire.KindAnswer {
		happened = cmp.Or(requestNotices[happened], happened)
	}
	return Notice{Type: happened, Subject: l.ID, AccountID: l.AccountID, ViewsLeft: l.ViewsLeft, At: now}
}

// announce queues a webhook if the operator has one, and a mail if n has a recipient.
func (c *writeConn) announce(n Notice) (err error) {
	if n.Recipient != nil {
		err = c.queue(n)
	}
	if n.Recipient = nil; c.recording.Webhooks {
		err = cmp.Or(err, c.queue(n))
	}
	return err
}

func (c *writeConn) queue(n Notice) error {
	byMail := n.Recipient != nil
	return cmp.Or(
		c.exec(`INSERT INTO notices VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, 0, ?8)`,
			"msg_"+rand.Text(), byMail, n.Recipient, string(n.Type), n.Subject, n.AccountID, n.ViewsLeft, n.At.UnixMilli()),
		c.exec(`DELETE FROM notices WHERE id = last_insert_rowid() - ?`, maxNotices))
}

// NextNotice returns the mail or webhook that has been due the longest, or ErrNotFound.
func (s *Store) NextNotice(ctx context.Context, byMail bool, now time.Time) (n Notice, err error) {
	err = s.queryRow(ctx, `SELECT id, message_id, recipient, type, subject, account_id, views_left, created_at, failures FROM notices
		WHERE by_mail = ? AND due_at <= ? ORDER BY due_at, id LIMIT 1`, byMail, now.UnixMilli()).
		scan(&n.id, &n.MessageID, &n.Recipient, &n.Type, &n.Subject, &n.AccountID, &n.ViewsLeft, instant{&n.At}, &n.Failures)
	return n, err
}

// PostponeNotice counts a failure.
func (s *Store) PostponeNotice(ctx context.Context, n Notice, until time.Time) error {
	return s.writer.do(ctx, func(c *writeConn) error {
		return c.exec(`UPDATE notices SET failures = failures + 1, due_at = ? WHERE id = ?`, until.UnixMilli(), n.id)
	})
}

// DropNotice forgets one, delivered or not.
func (s *Store) DropNotice(ctx context.Context, n Notice) error {
	return s.writer.do(ctx, func(c *writeConn) error { return c.exec(`DELETE FROM notices WHERE id = ?`, n.id) })
}

// ReapNotices drops the mails or webhooks that have been due since before a time.
func (s *Store) ReapNotices(ctx context.Context, byMail bool, dueBefore time.Time) error {
	return s.reap(ctx, "notices", `by_mail = ? AND due_at <= ?`, byMail, dueBefore.UnixMilli())
}

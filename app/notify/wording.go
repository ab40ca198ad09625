package notify

import (
	"fmt"

	"secrt/store"
)

var wordings = map[store.NoticeType]struct{ subject, happened, advice string }{
	store.NoticeOpened:           {"a link was opened", "The link %s was opened", "If that was not your recipient, change the secret."},
	store.NoticeExpired:          {"a link has expired", "The link %s expired", "Nobody opened it, and it has been erased."},
	store.NoticeBurned:           {"a link was burned", "The link %s was burned", ""},
	store.NoticeDestroyed:        {"a link was destroyed", "Too many wrong passphrases destroyed the link %s", "Ask your recipient whether that was them."},
	store.NoticeAnswered:         {"a request was answered", "The request %s was answered", "Open the answer with your private link, or from your list of links."},
	store.NoticeAnswerOpened:     {"an answer was opened", "The answer to the request %s was opened", ""},
	store.NoticeRequestExpired:   {"a request has expired", "The request %s expired", "It has been erased, with any answer that you did not open."},
	store.NoticeRequestBurned:    {"a request was burned", "The request %s was burned", ""},
	store.NoticeAccountRequested: {"someone asks for an account", "The request %s for an account was made", ""},
}

func sentence(n store.Notice) string {
	text := fmt.Sprintf(wordings[n.Type].happened, n.Subject) + n.At.UTC().Format(" on 2 January 2006 at 15:04 UTC.")
	if n.Type == store.NoticeOpened && n.ViewsLeft > 0 {
		text += fmt.Sprintf(" Views left: %d.", n.ViewsLeft)
	}
	return text
}

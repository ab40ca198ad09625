package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/link"
	"secrt/app/crypto/request"
	"secrt/app/internal/ttl"
)

func newRequest(out *console) *cobra.Command {
	s := &sender{out: out}
	command := &cobra.Command{
		Use:   "request [TEXT]",
		Short: "Print a link by which someone can send you a secret",
		Long: `Print a link by which someone can send you a secret. They need only a browser, and
are shown TEXT. The private link that opens their answer goes to stderr.`,
		Example: `  secrt request 'The Wi-Fi password, please'
  secrt get --wait 'https://host/inbox/ID#KEY'`,
		RunE: func(command *cobra.Command, args []string) error { return s.request(command, strings.Join(args, " ")) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(lifetimeValue(&s.ttl), "ttl", "how long it waits for the answer, and then the answer for you")
	s.addHandingFlags(flags)
	addServerFlags(flags)
	return command
}

func (s *sender) request(command *cobra.Command, prompt string) error {
	ctx := command.Context()
	if len(prompt) > request.MaxPromptBytes {
		return usageError{request.ErrLongPrompt}
	}
	r, err := connect(s.out, command)
	if err != nil {
		return err
	} else if r.unusable != nil {
		s.out.warn("asking without your account: %v", r.unusable)
	}
	lifetime, err := s.lifetime(r.config)
	if err := cmp.Or(err, s.prepareNotify(ctx, r.api)); err != nil {
		return err
	}
	asked, err := r.api.Request(ctx, prompt, client.RequestOptions{TTL: lifetime, NotifyTicket: s.controls.NotifyTicket})
	if err != nil {
		return r.explainSending(err)
	}
	if s.out.watched() {
		s.out.status("Give this link to whoever has the secret. It takes one answer, within %s (%s).", ttl.Words(asked.TTL), localTime(asked.ExpiresAt))
	}
	err = s.out.result(asked.Link.String(), map[string]any{
		"id": asked.Link.ID, "request_link": asked.Link.String(), "private_link": asked.Inbox.String(), "expires_at": asked.ExpiresAt,
	})
	if err != nil {
		return err
	}
	if !s.out.json { // Shown even under --silent: without it the answer may be lost.
		fmt.Fprintf(os.Stderr, "Keep this to yourself. It opens the answer:\n  secrt get --wait '%s'\n", inert(asked.Inbox.String()))
	}
	if r.requireCredential() == nil {
		if err := r.keepInbox(ctx, asked, prompt); err != nil {
			s.out.status("Only the private link can open the answer, not your list of links: %v", err)
		}
	}
	return s.handOver(asked.Link.String(), r.config)
}

func (r *remote) keepInbox(ctx context.Context, asked client.Asked, prompt string) error {
	key, err := r.notesKey(ctx)
	if err == nil {
		err = r.api.KeepInbox(ctx, key, asked.Inbox)
	}
	if err == nil && prompt != "" {
		err = r.api.SetNote(ctx, key, asked.Link.ID, prompt)
	}
	return err
}

var wholeID = regexp.MustCompile(`^[A-Za-z0-9]{12}$`)

// findInbox lets an account open the answer to its request by the id. Anything else gets notALink.
func findInbox(out *console, command *cobra.Command, id string, notALink error) (link.Link, error) {
	if !wholeID.MatchString(id) {
		return link.Link{}, notALink
	}
	r, err := connectSignedIn(out, command)
	if err != nil {
		return link.Link{}, notALink
	}
	found, err := r.api.Link(command.Context(), id)
	if err != nil {
		return link.Link{}, r.explain(err)
	} else if err := (managed{shownLink: shownLink{OwnLink: found}}).checkWaiting(); err != nil {
		return link.Link{}, err
	} else if found.RequestKey == nil {
		return link.Link{}, errors.New("your account keeps no key to that; it takes the whole link")
	}
	key, err := r.notesKey(command.Context())
	if err != nil {
		return link.Link{}, err
	}
	return r.api.Inbox(key, found)
}

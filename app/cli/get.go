package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
)

type getter struct {
	out         *console
	passphrase  passphraseSource
	destination destination
	email, code string
	wait        bool
}

func newGet(out *console) *cobra.Command {
	g := &getter{out: out, destination: destination{out: out}}
	command := &cobra.Command{
		Use:   "get LINK",
		Short: "Open a link, once",
		Long: `Open a link, once. "secrt LINK" does the same, and "-" reads the link from stdin.

A pipe gets the exact bytes. On a terminal, text is shown and a file is saved
in the current folder. If something fails after the link is used up, the secret
is kept, still encrypted, and running the command again finishes the job.`,
		Example: `  secrt get 'https://host/s/ID#KEY'
  secrt get 'https://host/s/ID#KEY' -o key.pem`,
		RunE: g.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&g.destination.path, "output", "o", "", "save to this file or folder `path`, or - for stdout")
	flags.BoolVar(&g.destination.force, "force", false, "let --output replace a file")
	g.passphrase.addFlags(flags)
	flags.StringVar(&g.email, "email", "", "your mail `address`, for a link that needs a code")
	flags.StringVar(&g.code, "code", "", "the `digits` that were mailed to it")
	flags.BoolVar(&g.wait, "wait", false, "with a request's private link, wait for the answer")
	flags.String("base-url", "", "ask the server at this `url` instead of the one in the link")
	addAPIKeyFlag(flags) // For a sync link. A secret is always claimed without it.
	return command
}

func (g *getter) run(command *cobra.Command, args []string) error {
	l, err := readLink(command.Context(), args)
	if errors.Is(err, link.ErrNotALink) && len(args) == 1 {
		l, err = findInbox(g.out, command, args[0], err)
	}
	switch {
	case err != nil:
		return err
	case l.Kind == link.Sync:
		return syncNotesKey(g.out, command, l)
	case l.Kind == link.Request:
		return usagef("that link asks you for a secret; send one with 'secrt answer'")
	case l.Kind == link.Receipt:
		return usagef("that link is a receipt, and holds no secret; see it with 'secrt info'")
	}
	config, err := loadConfig(g.out)
	if err != nil {
		return err
	}
	api, err := clientFor(l, config, command.Flags())
	if err != nil {
		return err
	}
	unlock, err := newUnlocker(g.out, &g.passphrase, config)
	if err != nil {
		return err
	}
	incoming, keptAt, err := g.find(command.Context(), api, l)
	if err != nil {
		return err
	}
	var finish func(context.Context) error
	if _, _, isFiles := incoming.Files(); isFiles {
		saver := &fileSaver{destination: g.destination, link: l, incoming: incoming, keptAt: &keptAt}
		err, finish = saver.prepare(), func(ctx context.Context) error { return saver.save(ctx, unlock) }
	} else {
		err, finish = g.destination.prepare(), func(ctx context.Context) error { return g.finish(ctx, incoming, unlock) }
		defer g.destination.close()
	}
	if err != nil && keptAt != "" {
		return fmt.Errorf("%w; what was claimed before is still kept", err)
	} else if err != nil {
		return fmt.Errorf("%w; the link has not been used", err)
	}
	if unlock.code, err = g.prepareCode(command.Context(), incoming); err != nil {
		return err
	}

	// It returns, rather than dies, on a signal or a broken pipe, so that what was claimed can be kept.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := untilSignal(command.Context())
	defer stop()
	err = finish(ctx)
	switch claimed, isClaimed := incoming.Claimed(); {
	case err == nil && incoming.ViewsLeft() > 0:
		g.out.status("The link still opens %s.", times(incoming.ViewsLeft()))
	case errors.Is(err, client.ErrLeaseGone):
		err = fmt.Errorf("%w; run this again if the link has views left, or else ask the sender for a new one", err)
	case isHopeless(err):
		err = fmt.Errorf("%w; ask the sender for a new link", err)
	case err != nil && keptAt != "":
		return stillKept(err, keptAt, claimed)
	case err != nil && isClaimed:
		return keep(l, claimed, err)
	}
	if keptAt != "" {
		err = errors.Join(err, os.Remove(keptAt))
	}
	return err
}

// find takes what an earlier run has claimed and kept, if there is any.
func (g *getter) find(ctx context.Context, api *client.Client, l link.Link) (_ *client.Incoming, keptAt string, err error) {
	if claimed, path := findKept(l); path != "" {
		return api.Resume(l, claimed), path, nil
	}
	incoming, err := g.receive(ctx, api, l)
	return incoming, "", err
}

const answerPollInterval = 2 * time.Second

func (g *getter) receive(ctx context.Context, api *client.Client, l link.Link) (*client.Incoming, error) {
	ctx, stop := untilSignal(ctx)
	defer stop()
	for waiting := false; ; waiting = true {
		incoming, err := api.Receive(ctx, l)
		switch unanswered := errors.Is(err, client.ErrNotAnswered); {
		case ctx.Err() != nil:
			return nil, errInterrupted
		case unanswered && !g.wait:
			return nil, fmt.Errorf("%w; try later, or add --wait", err)
		case unanswered && !waiting:
			g.out.status("Waiting for the answer…")
		case err == nil, !waiting, errors.Is(err, client.ErrGone): // Once waiting, a server that is away for a while is no failure.
			return incoming, err
		}
		select {
		case <-ctx.Done():
		case <-time.After(answerPollInterval):
		}
	}
}

// isHopeless reports whether another try could not help. An envelope in an
// unknown format is not hopeless: a later release may read it.
func isHopeless(err error) bool {
	return errors.Is(err, envelope.ErrDamaged) || errors.Is(err, envelope.ErrFrame) || errors.Is(err, envelope.ErrTooLarge) || errors.Is(err, client.ErrLeaseGone)
}

func (g *getter) finish(ctx context.Context, incoming *client.Incoming, unlock unlocker) error {
	secret, err := openWith(ctx, unlock, incoming, incoming.Open)
	if err != nil {
		return err
	}
	_, err = interruptibly(ctx, func() (struct{}, error) { return struct{}{}, g.destination.deliver(secret, incoming) })
	return err
}

// readLink joins its arguments, because a shell splits a wrapped link that was pasted without quotes.
func readLink(ctx context.Context, args []string) (link.Link, error) {
	for i := 1; i < len(args); i++ {
		if _, err := link.Parse(strings.Join(args[:i], "\n")); err == nil {
			return link.Link{}, usagef("there is more after the link; get opens one link, and -o names a file to save it in")
		}
	}
	text := strings.Join(args, "\n")
	switch text {
	case "":
		return link.Link{}, usagef("give the link to open, as in: secrt get 'https://host/s/ID#KEY'")
	case "-":
		var err error
		if text, err = readText(ctx, question{label: "Link", echo: true, takesLines: true}); err != nil {
			return link.Link{}, usagef("reading the link: %w", err)
		}
	}
	l, err := link.Parse(text)
	if err != nil {
		return l, usageError{err}
	}
	return l, nil
}

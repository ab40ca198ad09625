package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/link"
	"secrt/app/internal/baseurl"
	"secrt/app/internal/size"
	"secrt/app/wire"
)

const longestPage = 20_000

// managed is a link that a command may act on, by an account or by its receipt.
type managed struct {
	shownLink
	burn   func(context.Context) error
	change func(context.Context, wire.LinkChange) (wire.OwnLink, error)
	// account is nil with a receipt.
	account *client.Client
}

func ownLinkCommand(out *console, name, short string, run func(*cobra.Command, managed) error) *cobra.Command {
	command := &cobra.Command{
		Use:   name + " RECEIPT|ID|LINK",
		Short: short,
		Long: short + `.

A receipt, or a request's private link, needs no account. With an account the link
itself will do, or its id, or the start of an id that fits only one.`,
		Args: oneArgument("the receipt, the link or its id"),
		RunE: func(command *cobra.Command, args []string) error {
			if l, err := link.Parse(args[0]); err == nil && (l.Kind == link.Receipt || l.Kind == link.Inbox) {
				return withReceipt(out, command, l, run)
			}
			r, err := connectSignedIn(out, command)
			if err != nil {
				return fmt.Errorf("%w; without one, give the link's receipt, whole", err)
			}
			found, err := r.findLink(command.Context(), args[0])
			if err != nil {
				return r.explain(err)
			}
			m := managed{shownLink: shownLink{OwnLink: found}, account: r.api}
			m.burn = func(ctx context.Context) error { return r.api.Burn(ctx, found.ID) }
			m.change = func(ctx context.Context, change wire.LinkChange) (wire.OwnLink, error) {
				return r.api.Change(ctx, found.ID, change)
			}
			if name == "info" {
				m.shownLink = r.withNotes(command.Context(), out, found)[0]
			}
			return r.explain(run(command, m))
		},
	}
	addServerFlags(command.Flags())
	return command
}

func withReceipt(out *console, command *cobra.Command, l link.Link, run func(*cobra.Command, managed) error) error {
	config, err := loadConfig(out)
	if err != nil {
		return err
	}
	api, err := clientFor(l, config, command.Flags())
	if err != nil {
		return err
	}
	receipt := api.Receipt(l)
	found, err := receipt.Show(command.Context())
	if err != nil {
		return err
	}
	return run(command, managed{shownLink: shownLink{OwnLink: found}, burn: receipt.Burn, change: receipt.Change})
}

func (m managed) checkWaiting() error {
	if m.EndedAt.IsZero() {
		return nil
	}
	return fmt.Errorf("%s has ended already: %s at %s", m.ID, m.State, localTime(m.EndedAt))
}

func newInfo(out *console) *cobra.Command {
	return ownLinkCommand(out, "info", "Show what has become of one of your links, without opening it", func(_ *cobra.Command, m managed) error {
		return describeLink(out, m.shownLink)
	})
}

func describeLink(out *console, l shownLink) error {
	rows := [][]string{{"ID:", l.ID}, {"URL:", l.ShareURL}, {"State:", l.stateText()}}
	moment := func(label string, at time.Time, matters bool) {
		if matters && !at.IsZero() {
			rows = append(rows, []string{label, localTime(at)})
		}
	}
	moment("Created:", l.CreatedAt, true)
	moment("Answered:", l.AnsweredAt, true)
	moment("Opened:", l.OpenedAt, true)
	moment("Last opened:", l.LastOpenedAt, l.Views > 1)
	moment("Ended:", l.EndedAt, l.State != wire.StateOpened)
	moment("Expires:", l.ExpiresAt, l.EndedAt.IsZero())
	rows = append(rows, []string{"Size:", size.Format(l.Size)}, []string{"Passphrase:", yesOrNo(l.PassphraseProtected)})
	if l.Meta != nil {
		rows = append(rows, []string{"Note:", l.noteText()})
	}
	return out.result(table(rows), l)
}

// findLink asks the configured server, also when a link names another.
func (r *remote) findLink(ctx context.Context, text string) (wire.OwnLink, error) {
	address, _, _ := strings.Cut(text, "#")
	l, err := link.Parse(address + link.Link{Kind: link.Request}.Fragment()) // The key is not needed, so it may be missing.
	if err != nil {
		return wire.OwnLink{}, usagef("that is neither a link nor an id")
	}
	found, err := r.api.Link(ctx, l.ID)
	switch {
	case !errors.Is(err, client.ErrNoSuchLink):
		return found, err
	case l.Server == "":
		return r.findByPrefix(ctx, l.ID)
	case !baseurl.Same(l.Server, r.api.URL()):
		err = r.errElsewhere(l)
	}
	return found, err
}

func (r *remote) findByPrefix(ctx context.Context, prefix string) (found wire.OwnLink, err error) {
	list, err := r.api.Links(ctx, client.Page{Limit: longestPage, State: "all"})
	if err != nil {
		return found, err
	}
	var ids []string
	for _, l := range list.Links {
		if strings.HasPrefix(l.ID, prefix) {
			found, ids = l, append(ids, l.ID)
		}
	}
	switch {
	case len(ids) == 0:
		return found, client.ErrNoSuchLink
	case len(ids) > 1:
		return found, fmt.Errorf("%d links start that way: %.200s", len(ids), strings.Join(ids, ", "))
	}
	return found, nil
}

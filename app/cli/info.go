package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/link"
	"secrt/app/internal/size"
	"secrt/app/wire"
)

const longestPage = 20_000

// ownLinkCommand is a command about one of the caller's links.
func ownLinkCommand(out *console, name, short string, run func(context.Context, *remote, wire.OwnLink) error) *cobra.Command {
	command := &cobra.Command{
		Use:   name + " ID|LINK",
		Short: short,
		Long:  short + ". The start of an id will do, if it fits only one.",
		Args:  oneArgument("the link or its id"),
		RunE: func(command *cobra.Command, args []string) error {
			r, err := connectSignedIn(out, command)
			if err != nil {
				return err
			}
			found, err := r.findLink(command.Context(), args[0])
			if err == nil {
				err = run(command.Context(), r, found)
			}
			return r.explain(err)
		},
	}
	addServerFlags(command.Flags())
	return command
}

func newInfo(out *console) *cobra.Command {
	return ownLinkCommand(out, "info", "Describe one of your links, without opening it", func(ctx context.Context, r *remote, found wire.OwnLink) error {
		l := r.withNotes(ctx, out, found)[0]
		return out.result(table([][]string{
			{"ID:", l.ID}, {"URL:", l.ShareURL}, {"Created:", localTime(l.CreatedAt)}, {"Expires:", localTime(l.ExpiresAt)},
			{"Size:", size.Format(l.Size)}, {"Passphrase:", yesOrNo(l.PassphraseProtected)}, {"Note:", l.noteText()},
		}), l)
	})
}

// findLink asks the configured server, also when a link names another.
func (r *remote) findLink(ctx context.Context, text string) (wire.OwnLink, error) {
	address, _, _ := strings.Cut(text, "#")
	l, err := link.Parse(address + link.Link{}.String()) // The key is not needed, so it may be missing.
	if err != nil {
		return wire.OwnLink{}, usagef("that is neither a link nor an id")
	}
	found, err := r.api.Link(ctx, l.ID)
	switch {
	case !errors.Is(err, client.ErrNoSuchLink):
		return found, err
	case l.Server == "":
		return r.findByPrefix(ctx, l.ID)
	case !sameServer(l.Server, r.api.URL()):
		err = r.errElsewhere(l)
	}
	return found, err
}

func (r *remote) findByPrefix(ctx context.Context, prefix string) (found wire.OwnLink, err error) {
	list, err := r.api.Links(ctx, client.Page{Limit: longestPage})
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

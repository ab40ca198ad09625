package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/internal/size"
	"secrt/app/wire"
)

// shownLink is a link with its note, if this machine can read that.
type shownLink struct {
	wire.OwnLink
	Note *string `json:"note,omitzero"`
}

func (l shownLink) noteText() string {
	switch {
	case l.Note != nil:
		return *l.Note
	case l.Meta != nil:
		return "(encrypted)"
	}
	return ""
}

func (l shownLink) stateText() string {
	text := string(cmp.Or(l.State, wire.StateWaiting))
	if l.Kind == wire.KindRequest {
		text += " (request)"
	} else if l.MaxViews > 1 {
		text += fmt.Sprintf(" (%d of %d views)", l.Views, l.MaxViews)
	}
	return text
}

func (r *remote) withNotes(ctx context.Context, out *console, links ...wire.OwnLink) []shownLink {
	shown := make([]shownLink, len(links))
	for i, link := range links {
		shown[i].OwnLink = link
	}
	if !slices.ContainsFunc(links, func(l wire.OwnLink) bool { return l.Meta != nil }) {
		return shown
	}
	key, err := r.notesKey(ctx)
	if err != nil {
		out.status("The notes cannot be read: %v", err)
		return shown
	}
	for i, link := range links {
		if text, err := client.ReadNote(key, link); err == nil && link.Meta != nil {
			shown[i].Note = &text
		}
	}
	return shown
}

func newList(out *console) *cobra.Command {
	page := client.Page{Limit: 50}
	command := &cobra.Command{
		Use:   "list",
		Short: "List your links: those that still wait, or with --state others",
		Args:  knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			r, err := connectSignedIn(out, command)
			if err != nil {
				return err
			}
			list, err := r.api.Links(command.Context(), page)
			if err != nil {
				return r.explain(err)
			}
			links := r.withNotes(command.Context(), out, list.Links...)
			if list.Total > len(links) || list.Total == 0 {
				defer out.status("Showing %d of %d %s links.", len(links), list.Total, strings.Replace(cmp.Or(page.State, "waiting"), "all", "recent", 1))
			}
			if len(links) == 0 && !out.json {
				return nil
			}
			rows := [][]string{{"ID", "STATE", "CREATED", "EXPIRES", "SIZE", "PASSPHRASE", "NOTE"}}
			for _, l := range links {
				rows = append(rows, []string{l.ID, l.stateText(), localTime(l.CreatedAt), localTime(l.ExpiresAt), size.Format(l.Size), yesOrNo(l.PassphraseProtected), l.noteText()})
			}
			return out.result(table(rows), map[string]any{"secrets": links, "total": list.Total, "limit": list.Limit, "offset": list.Offset})
		},
	}
	command.Flags().Var(countValue(&page.Limit, 1), "limit", "how many links to show")
	command.Flags().Var(countValue(&page.Offset, 0), "offset", "how many to skip")
	command.Flags().StringVar(&page.State, "state", "", "list those that have ended in the last 30 days: `all`, ended, opened, expired, burned or destroyed")
	addServerFlags(command.Flags())
	return command
}

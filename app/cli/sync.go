package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/link"
	"secrt/app/internal/baseurl"
)

func newSync(out *console) *cobra.Command {
	command := &cobra.Command{
		Use:   "sync LINK",
		Short: "Take the key to your notes from a sync link",
		RunE: func(command *cobra.Command, args []string) error {
			l, err := readLink(command.Context(), args)
			if err != nil {
				return err
			}
			if l.Kind != link.Sync && l.Server != "" {
				return usagef("that link holds no notes key; open it with 'secrt get'")
			}
			return syncNotesKey(out, command, l)
		},
	}
	addServerFlags(command.Flags())
	return command
}

func syncNotesKey(out *console, command *cobra.Command, l link.Link) error {
	r, err := connectSignedIn(out, command)
	if err != nil {
		return err
	}
	key, err := r.api.Sync(command.Context(), l)
	if errors.Is(err, client.ErrGone) && l.Server != "" && !baseurl.Same(l.Server, r.api.URL()) {
		return r.errElsewhere(l)
	} else if err != nil {
		return r.explain(err)
	}
	if r.account != nil {
		r.account.NotesKey = key[:]
		if err := r.account.save(r.config); err != nil {
			return err
		}
	}
	return out.done("This machine can read your notes now.")
}

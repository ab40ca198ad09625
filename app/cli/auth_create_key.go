package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"secrt/app/client"
	"secrt/app/crypto/apikey"
)

func newAuthCreateKey(out *console) *cobra.Command {
	var label string
	command := &cobra.Command{
		Use:   "create-key",
		Short: "Make an API key for the signed-in account, and print it",
		Args:  knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			r, err := requireRemembered(out)
			if err != nil {
				return err
			}
			key, err := r.createKey(command.Context(), label)
			if errors.Is(err, client.ErrKeyWithoutNotes) {
				out.warn("%v", err)
			} else if err != nil {
				return err
			}
			return out.result(key.Text(), map[string]string{"api_key": key.Text(), "prefix": key.Prefix})
		},
	}
	command.Flags().StringVar(&label, "label", "", "a `name` for the key in your settings; not encrypted")
	return command
}

// createKey signs in again if the session has ended.
func (r *remembered) createKey(ctx context.Context, label string) (apikey.Key, error) {
	return withSession(ctx, r, currentPassphrase, func(api *client.Client) (apikey.Key, error) { return api.CreateAPIKey(ctx, label, r.notesKey()) })
}

package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

func newAuthStatus(out *console) *cobra.Command {
	command := &cobra.Command{
		Use:   "status",
		Short: "Show which credential is in use, and whether it works",
		Args:  knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			r, err := connect(out, command)
			if err != nil {
				return err
			}
			status := struct {
				Authenticated bool   `json:"authenticated"`
				Server        string `json:"server"`
				Key           string `json:"key,omitzero"`
				AccountID     string `json:"account_id,omitzero"`
				Notes         bool   `json:"notes"`
			}{Server: r.api.URL()}
			if r.requireCredential() != nil {
				if r.unusable != nil {
					out.warn("%v", r.unusable)
				}
				return out.result("Not authenticated", status)
			}
			lines := []string{"Session: from 'secrt account login'"}
			if r.key != nil {
				status.Key, lines[0] = r.key.String(), fmt.Sprintf("Key: %s (from: %s)", r.key, r.keySource)
			}
			switch info, err := r.api.Info(command.Context()); {
			case err != nil:
				lines = append(lines, "Server: "+status.Server+" (unreachable)")
			case !info.Authenticated:
				lines = append(lines, "Server: "+status.Server+" (does not accept it)")
			default:
				_, err := r.notesKey(command.Context())
				status.Authenticated, status.AccountID, status.Notes = true, info.AccountID, err == nil
				lines = append(lines, "Server: "+status.Server+" (connected)", "Account: "+info.AccountID, "Notes key: "+notesState(err))
			}
			return out.result(inert(strings.Join(lines, "\n")), status)
		},
	}
	addServerFlags(command.Flags())
	return command
}

func notesState(err error) string {
	if err != nil {
		return "not synced (" + err.Error() + ")"
	}
	return "synced"
}

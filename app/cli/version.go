package cli

import (
	"github.com/spf13/cobra"

	"secrt/app/internal/version"
)

func newVersion(out *console) *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  knownSubcommand,
		RunE: func(*cobra.Command, []string) error {
			return out.result("secrt "+version.Number, map[string]string{"version": version.Number})
		},
	}
}

package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/internal/version"
	"secrt/app/verify"
)

func newVerify(out *console) *cobra.Command {
	return &cobra.Command{
		Use:   "verify URL",
		Short: "Compare a server's pages, scripts and WASM with this program's own",
		Long: `Compare a server's public pages, scripts and WASM modules with this program's own.

That shows what the server gave this program just now. It may give a browser,
or someone else, something different.`,
		Args: oneArgument("the server's address"),
		RunE: func(command *cobra.Command, args []string) error {
			config, err := loadConfig(out)
			if err != nil {
				return err
			}
			api, err := config.newClient(setting{args[0], "the address"})
			if err != nil {
				return err
			}
			info, err := api.Info(command.Context())
			if err != nil {
				return err
			}
			report, err := verify.Run(command.Context(), api.HTTPClient(), api.URL(), info)
			if err != nil {
				return err
			}
			if report.OK {
				return out.result(fmt.Sprintf("All %d pages and files are those of secrt %s.", report.Compared, version.Number), report)
			}
			var lines []string
			for _, difference := range report.Differences {
				lines = append(lines, inert(difference.Path+" "+difference.Problem))
			}
			if err := out.result(strings.Join(lines, "\n"), report); err != nil {
				return err
			}
			return fmt.Errorf("%d of %d pages and files are not those of this program; until you know why, use only the command line with that server", len(lines), report.Compared)
		},
	}
}

package cli

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"secrt/app/doctor"
	"secrt/app/internal/baseurl"
)

func (h *host) newDoctor() *cobra.Command {
	address := &url.URL{}
	command := &cobra.Command{
		Use:   "doctor",
		Short: "Check the installation, and say how to mend what is wrong",
		Args:  knownSubcommand,
		RunE: h.onFolder(func(ctx context.Context, _ []string) (failure error) {
			findings := doctor.Examine(ctx, h.data, address.String(), time.Now())
			var lines []string
			for _, f := range findings {
				if lines = append(lines, fmt.Sprintf("%-8s %s: %s", f.Status, f.Check, f.Finding)); f.Fix != "" {
					lines = append(lines, "         fix: "+f.Fix)
				}
				if f.Status == doctor.Failed {
					failure = errors.New("a check has failed")
				}
			}
			return errors.Join(h.out.result(inert(strings.Join(lines, "\n")), map[string]any{"ok": failure == nil, "findings": findings}), failure)
		}),
	}
	command.Flags().Var(newParsed(&address, "url", "", baseurl.Parse), "url", "judge passkeys at this address (default: the server's at its last start)")
	return command
}

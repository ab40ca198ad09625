package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/crypto/account"
)

func printKit(out *console, kit account.Kit) error {
	return out.result(strings.TrimSuffix(kit.Text(), "\n"),
		map[string]string{"server": kit.Server, "account_id": kit.AccountID, "secret_key": kit.SecretKey.Text()})
}

func newAccountKit(out *console) *cobra.Command {
	return &cobra.Command{
		Use:   "kit",
		Short: "Print the Emergency Kit of the account that this machine remembers",
		Args:  knownSubcommand,
		RunE: func(*cobra.Command, []string) error {
			r, err := requireRemembered(out)
			if err != nil {
				return err
			}
			kit, err := r.kit()
			if err != nil {
				return err
			}
			return printKit(out, kit)
		},
	}
}

package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

func newVaultSend(out *console) *cobra.Command {
	s := &sender{out: out}
	command := &cobra.Command{Use: "send NAME", Short: "Make a one-time link to an item's value", Args: itemArgument}
	s.addLinkFlags(command.Flags())
	return inVault(out, command, asPerson, func(ctx context.Context, v *opened, args []string) error {
		e, err := v.Get(ctx, args[0])
		if err != nil {
			return err
		}
		if len(e.Value) == 0 {
			return errors.New("its value is empty; there is nothing to send")
		}
		if err := s.prepareNotify(ctx, v.account.api); err != nil {
			return err
		}
		options, err := s.options(ctx, v.account.config)
		if err != nil {
			return err
		}
		sent, err := v.Send(ctx, e, options)
		if err != nil {
			return err
		}
		return s.report(sent, options, v.account.config)
	})
}

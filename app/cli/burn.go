package cli

import (
	"github.com/spf13/cobra"
)

func newBurn(out *console) *cobra.Command {
	return ownLinkCommand(out, "burn", "Destroy one of your links", func(command *cobra.Command, m managed) error {
		if err := m.checkWaiting(); err != nil {
			return err
		}
		if err := m.burn(command.Context()); err != nil {
			return err
		}
		return out.done("Burned %s.", m.ID)
	})
}

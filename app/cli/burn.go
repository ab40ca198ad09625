package cli

import (
	"context"

	"github.com/spf13/cobra"

	"secrt/app/wire"
)

func newBurn(out *console) *cobra.Command {
	return ownLinkCommand(out, "burn", "Destroy one of your links unopened", func(ctx context.Context, r *remote, found wire.OwnLink) error {
		if err := r.api.Burn(ctx, found.ID); err != nil {
			return err
		}
		return out.done("Burned %s.", found.ID)
	})
}

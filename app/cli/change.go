package cli

import (
	"time"

	"github.com/spf13/cobra"

	"secrt/app/wire"
)

func newChange(out *console) *cobra.Command {
	var lifetime time.Duration
	var views int
	command := ownLinkCommand(out, "change", "Give one of your links another expiry or number of views", func(command *cobra.Command, m managed) error {
		// SECRT_TTL and SECRT_VIEWS are defaults for sending.
		given := func(name string) bool {
			return command.Flags().Changed(name) && source(command.Flag(name)) == "--"+name
		}
		var change wire.LinkChange
		if given("ttl") {
			change.TTLSeconds = new(int64(lifetime / time.Second))
		}
		if given("views") {
			change.MaxViews = &views
		}
		if change == (wire.LinkChange{}) {
			return usagef("say what to change, with --ttl or --views")
		}
		if err := m.checkWaiting(); err != nil {
			return err
		}
		changed, err := m.change(command.Context(), change)
		if err != nil {
			return err
		}
		changed.Meta = nil
		return describeLink(out, shownLink{OwnLink: changed})
	})
	command.Flags().Var(lifetimeValue(&lifetime), "ttl", "how long it lives from now")
	command.Flags().Var(rangeValue(&views, 1, mostViews), "views", "how often it opens, counting the times so far")
	return command
}

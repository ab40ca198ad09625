package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"secrt/app/audit"
	"secrt/app/server"
	"secrt/app/web"
	"secrt/app/wire"
)

func (h *host) newAudit() *cobra.Command {
	return group("audit", "Verify and export the audit trail", h.newAuditVerify(), h.newAuditHead(), h.newAuditExport())
}

func (h *host) newAuditVerify() *cobra.Command {
	var head string
	command := &cobra.Command{
		Use:   "verify",
		Short: "Check that no entry was edited, removed or moved",
		Args:  knownSubcommand,
		RunE: h.attached(func(ctx context.Context, attached server.Host, _ []string) error {
			verdict, err := audit.Check(ctx, attached.Store, head)
			if errors.As(err, new(*web.Error)) {
				return usagef("--head: %w", err)
			} else if err != nil {
				return err
			}
			return h.reportVerdict(verdict)
		}),
	}
	command.Flags().StringVar(&head, "head", "", "also check that the chain holds this `value`, kept from earlier")
	return command
}

func (h *host) reportVerdict(verdict wire.AuditVerdict) error {
	if verdict.OK && verdict.Unchecked > 0 {
		h.out.warn("the first %d entries cannot be checked, because the server's key was replaced after them", verdict.Unchecked)
	}
	switch {
	case !verdict.OK && h.out.json:
		return errors.Join(h.out.result("", verdict), errors.New(verdict.Problem))
	case !verdict.OK:
		return errors.New(verdict.Problem)
	case verdict.Head == "":
		return h.out.result("The audit trail is empty.", verdict)
	}
	return h.out.result(fmt.Sprintf("The chain holds. Entries checked: %d\nHead: %s", verdict.Checked, verdict.Head), verdict)
}

func (h *host) newAuditHead() *cobra.Command {
	return &cobra.Command{
		Use:   "head",
		Short: "Print a value to keep elsewhere, which later exposes a cut-off tail",
		Args:  knownSubcommand,
		RunE: h.attached(func(ctx context.Context, attached server.Host, _ []string) error {
			head, err := attached.Store.AuditHead(ctx)
			if err != nil {
				return err
			} else if head.ID == 0 {
				return errors.New("the audit trail is empty")
			}
			return h.out.result(head.String(), map[string]string{"head": head.String()})
		}),
	}
}

func (h *host) newAuditExport() *cobra.Command {
	format, _ := audit.ParseFormat("jsonl")
	command := &cobra.Command{Use: "export", Short: "Print the entries, oldest first", Args: knownSubcommand}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(newParsed(&format, "format", "jsonl", audit.ParseFormat), "format", "jsonl or csv")
	flags.String("action", "", "only this `action`, such as ACCESS_DENIED")
	flags.String("account", "", "only what was done by or to the account of this `id`")
	flags.String("resource", "", "only what was done to the link, vault or key of this `id`")
	flags.String("since", "", "only from this `date` or time on, in UTC")
	flags.String("until", "", "only up to this `date` or time")
	command.RunE = h.attached(func(ctx context.Context, attached server.Host, _ []string) error {
		trail, err := audit.ParseFilter(func(name string) string { return flags.Lookup(name).Value.String() })
		if err != nil {
			return usagef("--%w", err)
		}
		return audit.Export(ctx, attached.Store, audit.Selection{Trail: trail, ForOperator: true}, format, os.Stdout)
	})
	return command
}

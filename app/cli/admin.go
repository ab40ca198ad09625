package cli

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"time"

	"github.com/spf13/cobra"

	"secrt/app/accounts"
	"secrt/app/internal/baseurl"
	"secrt/app/server"
	"secrt/app/wire"
	"secrt/store"
)

// host runs an operator's commands straight on the data folder, beside the server.
type host struct {
	out  *console
	data string
}

func newAdmin(out *console) *cobra.Command {
	h := &host{out: out}
	command := group("admin", "Manage the server from a shell on its host",
		h.newInvite(), h.newUsers(),
		h.newChange("approve", "Let someone who asked for an account set it up", "Approved.", accounts.Admin.Approve),
		h.newChange("decline", "Refuse a request, or withdraw an invitation", "Removed.", accounts.Admin.Decline),
		h.newChange("suspend", "Lock an account out at once", "Suspended.", accounts.Admin.Suspend),
		h.newChange("resume", "Let a suspended account back in", "Resumed.", accounts.Admin.Resume),
		h.newBackup(), h.newRestore(), h.newDoctor(), h.newAudit(), h.newWebhookSecret(), h.newResetKey(),
	)
	command.PersistentFlags().StringVar(&h.data, "data", "", "the server's data `folder`")
	return command
}

type runner = func(*cobra.Command, []string) error

func (h *host) onFolder(task func(context.Context, []string) error) runner {
	return func(command *cobra.Command, args []string) error {
		if h.data == "" {
			return usagef("name the server's data folder, as in: --data /var/lib/secrt")
		}
		return task(server.FromShell(command.Context()), args)
	}
}

func (h *host) attached(task func(context.Context, server.Host, []string) error) runner {
	return h.onFolder(func(ctx context.Context, args []string) error {
		attached, err := server.Attach(ctx, h.data)
		if err != nil {
			return err
		}
		return errors.Join(task(ctx, attached, args), attached.Store.Close())
	})
}

func (h *host) run(task func(context.Context, accounts.Admin, []string) error) runner {
	return h.attached(func(ctx context.Context, attached server.Host, args []string) error {
		return task(ctx, accounts.Admin{Store: attached.Store, Now: time.Now}, args)
	})
}

func (h *host) newWebhookSecret() *cobra.Command {
	return &cobra.Command{
		Use:   "webhook-secret",
		Short: "Print the secret that signs webhooks, unless --webhook-secret replaces it",
		Args:  knownSubcommand,
		RunE: h.attached(func(_ context.Context, attached server.Host, _ []string) error {
			return h.out.result(attached.WebhookSecret(), map[string]string{"webhook_secret": attached.WebhookSecret()})
		}),
	}
}

func (h *host) newInvite() *cobra.Command {
	var request wire.InviteRequest
	var address *url.URL
	command := &cobra.Command{
		Use:   "invite",
		Short: "Print a link that makes one account, within seven days",
		Args:  knownSubcommand,
		RunE: h.run(func(ctx context.Context, admin accounts.Admin, _ []string) error {
			base, err := admin.BaseURL(ctx)
			if err != nil {
				return err
			}
			if address != nil {
				base = address.String()
			}
			invitation, err := admin.Invite(ctx, "", request)
			if err != nil {
				return err
			}
			link := accounts.JoinURL(base, invitation.Token)
			return h.out.result(link, map[string]any{"id": invitation.ID, "link": link, "expires_at": invitation.ExpiresAt})
		}),
	}
	flags := command.Flags()
	flags.StringVar(&request.Contact, "contact", "", "`who` it is for, shown to operators")
	flags.BoolVar(&request.Operator, "operator", false, "make the account an operator")
	flags.Var(newParsed(&address, "url", "", baseurl.Parse), "url", "the address for the link (default: the server's at its last start)")
	return command
}

func (h *host) newUsers() *cobra.Command {
	return &cobra.Command{
		Use:   "users",
		Short: "List requests, invitations and accounts",
		Args:  knownSubcommand,
		RunE: h.run(func(ctx context.Context, admin accounts.Admin, _ []string) error {
			users, err := admin.Users(ctx)
			if err != nil {
				return err
			}
			rows := [][]string{{"ID", "STATUS", "OPERATOR", "CREATED", "NAME", "CONTACT"}}
			for _, user := range users {
				rows = append(rows, []string{user.ID, user.Status, yesOrNo(user.Operator), localTime(user.CreatedAt), user.Name, user.Contact})
			}
			return h.out.result(table(rows), wire.UserList{Users: users})
		}),
	}
}

func (h *host) newChange(name, short, done string, change func(accounts.Admin, context.Context, string) error) *cobra.Command {
	return &cobra.Command{
		Use:   name + " ID",
		Short: short,
		Args:  oneArgument("an id from 'secrt admin users'"),
		RunE: h.run(func(ctx context.Context, admin accounts.Admin, args []string) error {
			if err := change(admin, ctx, args[0]); errors.Is(err, store.ErrNotFound) {
				return fmt.Errorf("there is nothing to %s with that id; see 'secrt admin users'", name)
			} else if err != nil {
				return err
			}
			return h.out.done("%s", done)
		}),
	}
}

func (h *host) newResetKey() *cobra.Command {
	var force bool
	command := &cobra.Command{
		Use:   "reset-key",
		Short: "Go on after losing secrt.key or API_KEY_PEPPER",
		Args:  knownSubcommand,
		RunE: h.onFolder(func(ctx context.Context, _ []string) error {
			if !force {
				return usagef("this revokes every API key and ends every session; accounts, links and notes stay. Add --force to do it")
			}
			if err := server.ResetKey(ctx, h.data); err != nil {
				return err
			}
			return h.out.done("Done. Now start or restart the server: it takes the key and peppers that it finds.")
		}),
	}
	command.Flags().BoolVar(&force, "force", false, "really do it")
	return command
}

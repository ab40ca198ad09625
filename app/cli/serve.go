package cli

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"

	"github.com/spf13/cobra"

	"secrt/app/internal/baseurl"
	"secrt/app/server"
	"secrt/app/web"
)

func newServe(out *console) *cobra.Command {
	config, level := server.DefaultConfig(), slog.LevelInfo
	var notices noticeSettings
	command := &cobra.Command{
		Use:   "serve --data DIR",
		Short: "Run the server",
		Long: `Run the server. "secrt --data DIR" does the same.

Every flag can also be set as SECRT_<FLAG>, such as SECRT_LISTEN.
A quota or rate of 0 is switched off.`,
		Args: knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := errors.Join(checkConfig(&config, command.Flags()), checkTLS(&config, command.Flags()), notices.apply(&config.Notify)); err != nil {
				return usageError{err}
			}
			// These have no flags, which other users could read.
			config.APIKeyPepper = cmp.Or(os.Getenv("SECRT_API_KEY_PEPPER"), os.Getenv("API_KEY_PEPPER"))
			config.SessionPepper = cmp.Or(os.Getenv("SECRT_SESSION_TOKEN_PEPPER"), os.Getenv("SESSION_TOKEN_PEPPER"))
			ctx, stop := untilSignal(command.Context())
			defer stop()
			log, flush := newLogger(out, level)
			defer flush()
			return server.Run(ctx, config, log, func(at server.Addresses) { announce(out, at, config.Links.RequireAccount) })
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&config.Data, "data", "", "`folder` for the database; made if missing")
	flags.Var(newParsed(&config.Listen, "address", config.Listen, parseListen), "listen", "host:port to listen on")
	flags.Var(newParsed(&config.Site.URL, "url", "", baseurl.Parse), "url", "public address for links (default: the one each sender used)")
	flags.Var(newParsed(&config.Site.Proxies, "networks", "127.0.0.0/8,::1", web.ParseProxies), "trusted-proxies",
		"proxies whose X-Forwarded headers count, or none")
	flags.Var(newParsed(&level, "level", "info", parseLevel), "log-level", "debug, info, warn or error")
	flags.BoolVar(&config.Site.Notes, "encrypted-notes", config.Site.Notes, "let accounts keep private notes on their links")
	addTLSFlags(flags, &config)
	addIdentityFlags(flags, &config.Site.Identity)
	addUpkeepFlags(flags, &config)
	addAccountFlags(flags, &config.Accounts)
	addPolicyFlags(flags, &config.Links)
	addVaultFlags(flags, &config.Vaults)
	addAuditFlags(flags, &config)
	notices.addFlags(flags, &config.Notify)
	return command
}

func parseListen(text string) (string, error) {
	if _, port, err := net.SplitHostPort(text); err != nil || port == "" {
		return "", fmt.Errorf("%q is not an address such as :8080 or 127.0.0.1:8080", text)
	}
	return text, nil
}

func parseLevel(text string) (slog.Level, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(text)) != nil {
		return level, fmt.Errorf("%q is not debug, info, warn or error", text)
	}
	return level, nil
}

func announce(out *console, at server.Addresses, requireAccount bool) {
	text := "secrt is ready at " + at.URL
	if at.URL != at.LocalURL {
		text += " (listening on " + at.LocalURL + ")"
	}
	if at.SetupURL != "" && requireAccount {
		text += "\nTo make the operator's account, open this link once: " + at.SetupURL
	} else if at.SetupURL != "" {
		text += "\nSending needs no account. To make the operator's, open this link once: " + at.SetupURL
	}
	if at.RootFingerprint != "" {
		text += "\nEach device must trust this server's root once. Its SHA-256 is " + at.RootFingerprint + ", and the steps are at " + at.URL + "/trust"
	}
	_ = out.result(text, at) // A server with nowhere to print still serves.
}

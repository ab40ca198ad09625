package cli

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"secrt/app/internal/baseurl"
	"secrt/app/internal/size"
	"secrt/app/internal/ttl"
	"secrt/app/links"
	"secrt/app/server"
	"secrt/app/web"
	"secrt/app/wire"
)

func newServe(out *console) *cobra.Command {
	config, level := server.DefaultConfig(), slog.LevelInfo
	command := &cobra.Command{
		Use:   "serve --data DIR",
		Short: "Run the server",
		Long: `Run the server. "secrt --data DIR" does the same.

Every flag can also be set as SECRT_<FLAG>, such as SECRT_LISTEN.
A quota or rate of 0 is switched off.`,
		Args: knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := checkConfig(&config, command.Flags()); err != nil {
				return usageError{err}
			}
			ctx, stop := untilSignal(command.Context())
			defer stop()
			return server.Run(ctx, config, newLogger(out, level), func(localURL string) { announce(out, config, localURL) })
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
	addPolicyFlags(flags, &config.Links)
	return command
}

// checkConfig refuses settings that contradict each other. A default gives way instead.
func checkConfig(config *server.Config, flags *pflag.FlagSet) error {
	policy := &config.Links
	switch {
	case config.Data == "":
		return errors.New("say where to keep the data, as in: secrt --data ./data")
	case policy.DefaultTTL > policy.MaxTTL && flags.Changed("default-ttl"):
		return fmt.Errorf("--default-ttl is longer than --max-ttl (%s)", ttl.Words(policy.MaxTTL))
	}
	policy.DefaultTTL = min(policy.DefaultTTL, policy.MaxTTL)
	return checkTier("public", &policy.Public, flags)
}

func checkTier(name string, tier *wire.Tier, flags *pflag.FlagSet) error {
	each, total := name+"-max-envelope-bytes", name+"-max-total-bytes"
	switch {
	case tier.MaxEnvelopeBytes > links.EnvelopeCeiling:
		return fmt.Errorf("--%s must be at most %s", each, size.Format(links.EnvelopeCeiling))
	case !flags.Changed(total):
		tier.MaxTotalBytes = max(tier.MaxTotalBytes, tier.MaxEnvelopeBytes)
	case flags.Changed(each) && tier.MaxTotalBytes != 0 && tier.MaxEnvelopeBytes > tier.MaxTotalBytes:
		return fmt.Errorf("--%s is larger than --%s", each, total)
	}
	return nil
}

func addPolicyFlags(flags *pflag.FlagSet, policy *links.Policy) {
	public := &policy.Public
	flags.Var(lifetimeValue(&policy.DefaultTTL), "default-ttl", "how long a link lives unless the sender says")
	flags.Var(lifetimeValue(&policy.MaxTTL), "max-ttl", "the longest that a link may live")
	flags.Var(sizeValue(&policy.MaxStorage), "max-storage", "room for all links together")
	flags.Var(sizeValue(&public.MaxEnvelopeBytes), "public-max-envelope-bytes", "one secret, after encryption")
	flags.Var(countValue(&public.MaxSecrets, 0), "public-max-secrets", "unopened links from one address")
	flags.Var(sizeValue(&public.MaxTotalBytes), "public-max-total-bytes", "room for the links from one address")
	flags.Var(rateValue(&public.Rate.PerSecond), "public-create-rate", "new links a second from one address")
	flags.Var(countValue(&public.Rate.Burst, 0), "public-create-burst", "new links at once from one address")
	flags.Var(rateValue(&policy.ClaimRate.PerSecond), "claim-rate", "claims a second from one address")
	flags.Var(countValue(&policy.ClaimRate.Burst, 0), "claim-burst", "claims at once from one address")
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

func newLogger(out *console, level slog.Level) *slog.Logger {
	if out.silent {
		level = max(level, slog.LevelWarn)
	}
	options := &slog.HandlerOptions{Level: level}
	if out.json {
		return slog.New(slog.NewJSONHandler(os.Stderr, options))
	}
	return slog.New(slog.NewTextHandler(os.Stderr, options))
}

func announce(out *console, config server.Config, localURL string) {
	publicURL, text := localURL, "secrt is ready at "+localURL
	if config.Site.URL != nil {
		publicURL = config.Site.URL.String()
		text = fmt.Sprintf("secrt is ready at %s (listening on %s)", publicURL, localURL)
	}
	// A server with nowhere to print still serves.
	_ = out.result(text, map[string]string{"url": publicURL, "local_url": localURL})
}

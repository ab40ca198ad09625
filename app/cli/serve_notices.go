package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"secrt/app/notify"
)

// noticeSettings are checked after the flags are parsed, since pflag would quote a bad value, password and all.
type noticeSettings struct{ webhookURL, webhookSecret, smtpURL, smtpFrom string }

func (n *noticeSettings) addFlags(flags *pflag.FlagSet, config *notify.Config) {
	flags.StringVar(&n.webhookURL, "webhook-url", "", "post what becomes of every link to this `url`")
	flags.Var(newParsed(&config.WebhookAsText, "format", "json", func(text string) (bool, error) {
		if text != "json" && text != "text" {
			return false, fmt.Errorf("%q is not json or text", text)
		}
		return text == "text", nil
	}), "webhook-format", "json, or text for ntfy")
	flags.StringVar(&n.webhookSecret, "webhook-secret", "", "sign webhooks with this `secret` (default: that of 'secrt admin webhook-secret')")
	flags.StringVar(&n.smtpURL, "smtp-url", "", "send mail through this `url`, such as smtp://user:password@host:587")
	flags.StringVar(&n.smtpFrom, "smtp-from", "", "the `address` that mail comes from")
	flags.Var(countValue(&config.MaxCodesPerHour, 0), "mail-max-codes-per-hour", "mailed codes for everyone together")
}

func (n *noticeSettings) apply(config *notify.Config) (err error) {
	if n.webhookURL != "" {
		if config.WebhookURL, err = notify.ParseWebhookURL(strings.TrimSpace(n.webhookURL)); err != nil {
			return fmt.Errorf("--webhook-url: %w", err)
		}
	}
	if n.webhookSecret != "" {
		if config.WebhookSecret, err = notify.ParseSecret(strings.TrimSpace(n.webhookSecret)); err != nil {
			return fmt.Errorf("--webhook-secret: %w", err)
		}
	}
	if n.smtpURL != "" {
		config.SMTP, err = notify.ParseSMTP(strings.TrimSpace(n.smtpURL), n.smtpFrom)
	} else if n.smtpFrom != "" {
		err = errors.New("--smtp-from needs --smtp-url")
	}
	return err
}

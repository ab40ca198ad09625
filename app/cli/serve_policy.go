package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"secrt/app/accounts"
	"secrt/app/internal/size"
	"secrt/app/internal/ttl"
	"secrt/app/links"
	"secrt/app/server"
	"secrt/app/vaults"
	"secrt/app/wire"
	"secrt/store"
)

// checkConfig refuses settings that contradict each other. A default gives way instead.
func checkConfig(config *server.Config, flags *pflag.FlagSet) error {
	policy := &config.Links
	switch {
	case config.Data == "":
		return errors.New("say where to keep the data, as in: secrt --data ./data")
	case config.Vaults.Limits.MaxItemBytes < 1 || config.Vaults.Limits.MaxItemBytes > vaults.ItemCeiling:
		return fmt.Errorf("--vault-max-item-bytes must be from 1 byte to %s", size.Format(vaults.ItemCeiling))
	case config.Backups.Folder == "" && (flags.Changed("backup-every") || flags.Changed("backup-keep")):
		return errors.New("scheduled backups need --backup-dir")
	case policy.DefaultTTL > policy.MaxTTL && flags.Changed("default-ttl"):
		return fmt.Errorf("--default-ttl is longer than --max-ttl (%s)", ttl.Words(policy.MaxTTL))
	}
	policy.DefaultTTL = min(policy.DefaultTTL, policy.MaxTTL)
	return errors.Join(checkTier("public", &policy.Public, flags), checkTier("authed", &policy.Authed, flags),
		checkFiles("public-", &policy.Public, flags), checkFiles("", &policy.Authed, flags))
}

func checkFiles(prefix string, tier *wire.Tier, flags *pflag.FlagSet) error {
	each, total := prefix+"max-file-size", prefix+"max-file-total"
	switch {
	case !flags.Changed(total):
		tier.MaxFileTotalBytes = max(tier.MaxFileTotalBytes, tier.MaxFileBytes)
	case tier.MaxFileTotalBytes == 0 || tier.MaxFileBytes <= tier.MaxFileTotalBytes:
	case flags.Changed(each):
		return fmt.Errorf("--%s is larger than --%s", each, total)
	default:
		tier.MaxFileBytes = tier.MaxFileTotalBytes
	}
	return nil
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
	flags.BoolVar(&policy.RequireAccount, "require-account", false, "let only account holders make links")
	flags.Var(lifetimeValue(&policy.DefaultTTL), "default-ttl", "how long a link lives unless the sender says")
	flags.Var(lifetimeValue(&policy.MaxTTL), "max-ttl", "the longest that a link may live")
	flags.Var(sizeValue(&policy.MaxStorage), "max-storage", "room for all links together")
	addTierFlags(flags, "public", "one address", &policy.Public)
	addTierFlags(flags, "authed", "one account", &policy.Authed)
	flags.Var(sizeValue(&policy.Authed.MaxFileBytes), "max-file-size", "large files in one link from an account; 0 allows none")
	flags.Var(sizeValue(&policy.Authed.MaxFileTotalBytes), "max-file-total", "room for the large files from one account")
	flags.Var(sizeValue(&policy.Public.MaxFileBytes), "public-max-file-size", "large files in one link without an account; 0 allows none")
	flags.Var(sizeValue(&policy.Public.MaxFileTotalBytes), "public-max-file-total", "room for the large files from one address")
	flags.Var(sizeValue(&policy.MinFreeDisk), "min-free-disk", "what uploads leave free on the disk")
	addRateFlags(flags, "claim", "claims from one address", &policy.ClaimRate)
}

func addTierFlags(flags *pflag.FlagSet, name, sender string, tier *wire.Tier) {
	flags.Var(sizeValue(&tier.MaxEnvelopeBytes), name+"-max-envelope-bytes", "one secret from "+sender+", after encryption")
	flags.Var(countValue(&tier.MaxSecrets, 0), name+"-max-secrets", "unopened links from "+sender)
	flags.Var(sizeValue(&tier.MaxTotalBytes), name+"-max-total-bytes", "room for the links from "+sender)
	addRateFlags(flags, name+"-create", "new links from "+sender, &tier.Rate)
}

func addRateFlags(flags *pflag.FlagSet, name, what string, rate *wire.Rate) {
	flags.Var(rateValue(&rate.PerSecond), name+"-rate", what+", a second")
	flags.Var(countValue(&rate.Burst, 0), name+"-burst", what+", at once")
}

func addAccountFlags(flags *pflag.FlagSet, policy *accounts.Policy) {
	flags.Var(newParsed(&policy.Signup, "mode", string(policy.Signup), parseSignup), "signup", "who may make an account: approval, open or closed")
	addRateFlags(flags, "signin", "sign-in and sign-up steps from one address", &policy.SignInRate)
	addRateFlags(flags, "apikey-register", "new API keys from one address", &policy.KeyRate)
	quota := &policy.KeyQuota
	flags.Var(countValue(&quota.AccountPerHour, 0), "apikey-register-account-max-per-hour", "new API keys for one account")
	flags.Var(countValue(&quota.AccountPerDay, 0), "apikey-register-account-max-per-day", "new API keys for one account")
	flags.Var(countValue(&quota.ClientPerHour, 0), "apikey-register-ip-max-per-hour", "new API keys from one address")
	flags.Var(countValue(&quota.ClientPerDay, 0), "apikey-register-ip-max-per-day", "new API keys from one address")
}

func addVaultFlags(flags *pflag.FlagSet, policy *vaults.Policy) {
	flags.Var(sizeValue(&policy.Limits.MaxItemBytes), "vault-max-item-bytes", "one kept secret")
	flags.Var(countValue(&policy.Limits.MaxItems, 0), "vault-max-items", "items in one vault")
	flags.Var(sizeValue(&policy.Limits.MaxAccountBytes), "vault-max-account-bytes", "room for the vaults that one account owns")
	addRateFlags(flags, "machine-signin", "machines' sign-ins from one address", &policy.SignInRate)
}

func parseSignup(text string) (wire.Signup, error) {
	if signup := wire.Signup(text); signup == wire.SignupApproval || signup == wire.SignupOpen || signup == wire.SignupClosed {
		return signup, nil
	}
	return "", fmt.Errorf("%q is not approval, open or closed", text)
}

func addAuditFlags(flags *pflag.FlagSet, config *server.Config) {
	flags.Var(newParsed(&config.Site.Audit, "mode", string(config.Site.Audit), func(text string) (store.AuditMode, error) {
		if mode := store.AuditMode(text); mode == store.AuditOff || mode == store.AuditPrivate || mode == store.AuditFull {
			return mode, nil
		}
		return "", fmt.Errorf("%q is not off, private or full", text)
	}), "audit", "what the audit trail records: off, private or full")
	flags.Var(newParsed(&config.AuditRetention, "days", "0", func(text string) (time.Duration, error) {
		days, err := strconv.ParseUint(strings.TrimSuffix(text, "d"), 10, 16)
		if err != nil {
			return 0, fmt.Errorf("%q is not a number of days, such as 365d", text)
		}
		return time.Duration(days) * ttl.Day, nil
	}), "audit-retention", "how long audit entries are kept; 0 is for ever")
}

package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"secrt/app/internal/testkit"
	"secrt/app/links"
	"secrt/app/wire"
)

func TestTheReferencesVariablesSetThePolicy(t *testing.T) {
	for name, value := range map[string]string{
		"PUBLIC_MAX_ENVELOPE_BYTES": "1KiB", "PUBLIC_MAX_SECRETS": "2", "PUBLIC_MAX_TOTAL_BYTES": "3", "PUBLIC_CREATE_RATE": "4.5",
		"PUBLIC_CREATE_BURST": "5", "CLAIM_RATE": "6", "CLAIM_BURST": "99", "SECRT_CLAIM_BURST": "7", "SECRT_MAX_STORAGE": "99",
	} {
		t.Setenv(name, value)
	}
	var got links.Policy
	flags := pflag.NewFlagSet("serve", pflag.ContinueOnError)
	addPolicyFlags(flags, &got)
	if err := flags.Parse([]string{"--max-storage", "8"}); err != nil {
		t.Fatal(err)
	}
	want := links.Policy{
		Public:    wire.Tier{MaxEnvelopeBytes: 1024, MaxSecrets: 2, MaxTotalBytes: 3, Rate: wire.Rate{PerSecond: 4.5, Burst: 5}},
		ClaimRate: wire.Rate{PerSecond: 6, Burst: 7}, MaxStorage: 8,
	}
	if err := applyEnvironment(flags); err != nil || got != want {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestTheManualCoversEveryFlag(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(command *cobra.Command) {
		page := "docs/cli.md"
		if path := command.CommandPath(); strings.HasPrefix(path, "secrt serve") || strings.HasPrefix(path, "secrt admin") {
			page = "docs/server.md"
		} else if strings.HasPrefix(path, "secrt vault") || path == "secrt run" {
			page = "docs/vaults.md"
		}
		if command.CommandPath() == "secrt vault send" {
			page = "docs/cli.md" // Its flags are those of send.
		}
		manual, err := os.ReadFile(testkit.ProjectFile(page))
		if err != nil {
			t.Fatal(err)
		}
		command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if !regexp.MustCompile("[` ]--"+flag.Name+"[` =]").Match(manual) || !strings.Contains(string(manual), referenceVariable(flag.Name)) {
				t.Errorf("%s lacks --%s or its other name", page, flag.Name)
			}
		})
		for _, child := range command.Commands() {
			visit(child)
		}
	}
	visit(newRoot(&console{}))
}

func TestTheSettingsTableHasOnlyRealFlagsAndTheirDefaults(t *testing.T) {
	manual, err := os.ReadFile(testkit.ProjectFile("docs/server.md"))
	if err != nil {
		t.Fatal(err)
	}
	table, _, _ := strings.Cut(string(manual), "## admin")
	flags, rows := newServe(&console{}).Flags(), regexp.MustCompile("(?m)^\\| (`--.*?) \\|(.*?)\\|").FindAllStringSubmatch(table, -1)
	if len(rows) < 50 {
		t.Fatalf("found only %d rows", len(rows))
	}
	for _, row := range rows {
		defaults := strings.Split(row[2], "`, `")
		for i, name := range strings.Split(row[1], ", ") {
			flag := flags.Lookup(strings.Trim(name, "`-"))
			if flag == nil {
				t.Errorf("there is no %s", name)
			} else if given := strings.Contains(row[2], "`"); given && strings.Trim(defaults[i], " `") != flag.DefValue || row[2] == " " && strings.Trim(flag.DefValue, "[]") != "" {
				t.Errorf("the default of %s is %s", name, flag.DefValue)
			}
		}
	}
}

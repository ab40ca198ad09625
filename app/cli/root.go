// Package cli is the secrt command: the server's entry point and a thin layer over app/client.
package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"secrt/app/crypto/link"
	"secrt/app/internal/version"
)

// Main runs the command line and returns the exit status.
func Main(args []string) int {
	out := &console{}
	root := newRoot(out)
	root.SetArgs(withImpliedCommand(root, args))
	command, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	if !out.started {
		// Cobra stops at the first bad flag, which may come before --json.
		out.json = out.json || slices.Contains(args, "--json")
		err = usagef("%w (see '%s --help')", err, command.CommandPath())
	}
	out.fail(err)
	return exitStatus(err)
}

func newRoot(out *console) *cobra.Command {
	root := &cobra.Command{
		Use:   "secrt",
		Short: "Hand over secrets with links that open once, and keep them in vaults",
		Example: `  secrt --data ./data          run the server
  secrt send                   type a secret, get a link
  secrt send --file id_rsa     send a file
  secrt 'https://host/s/ID#K'  open a link
  secrt request 'Wi-Fi key'    ask someone for a secret
  secrt vault set DB_PASSWORD  keep a secret
  secrt run -- ./deploy.sh     give a command what is kept`,
		Version:       version.Number,
		Args:          knownSubcommand,
		RunE:          func(command *cobra.Command, _ []string) error { return command.Help() },
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(command *cobra.Command, _ []string) error {
			if err := applyEnvironment(command.Flags()); err != nil {
				return err
			}
			out.started = true
			return nil
		},
	}
	root.SetVersionTemplate("secrt {{.Version}}\n")
	flags := root.PersistentFlags()
	flags.BoolVar(&out.json, "json", false, "print results and errors as JSON")
	flags.BoolVar(&out.silent, "silent", false, "print no status messages")
	flags.StringVar(&out.caFile, "ca-file", "", "also trust the certificate authority in the file at `path`")
	// Scripts written for the reference CLI pass this. There is never a check.
	flags.Bool("no-update-check", false, "")
	flags.Lookup("no-update-check").Hidden = true

	cobra.EnableCommandSorting = false
	root.AddCommand(newSend(out), newGet(out), newGen(out), newRequest(out), newAnswer(out),
		newList(out), newInfo(out), newChange(out), newBurn(out), newTrail(out), newNotify(out), newSync(out),
		newVault(out), newRun(out), newAuth(out), newAccount(out), newConfig(out), newVerify(out), newServe(out), newAdmin(out), newCompletion(), newVersion(out))
	root.InitDefaultHelpCmd()
	return root
}

// withImpliedCommand makes "secrt LINK" mean get, and "secrt --data DIR" mean serve.
func withImpliedCommand(root *cobra.Command, args []string) []string {
	if command, _, _ := root.Find(args); command != root || len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		return args
	}
	serve, _, _ := root.Find([]string{"serve"})
	isServeFlag := func(arg string) bool {
		name, _, _ := strings.Cut(arg, "=")
		return strings.HasPrefix(name, "--") && serve.LocalNonPersistentFlags().Lookup(name[2:]) != nil
	}
	isLink := func(arg string) bool {
		_, err := link.Parse(arg)
		return !errors.Is(err, link.ErrNotALink) || strings.Contains(arg, "#") || strings.Contains(arg, "/s/") || strings.Contains(strings.ToUpper(arg), "%2F")
	}
	switch {
	case slices.ContainsFunc(args, isServeFlag):
		return append([]string{"serve"}, args...)
	case slices.ContainsFunc(args, isLink):
		return append([]string{"get"}, args...)
	}
	return args
}

// group is a command that only holds others.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	command := &cobra.Command{Use: name, Short: short, Args: knownSubcommand, RunE: func(command *cobra.Command, _ []string) error { return command.Help() }}
	command.AddCommand(commands...)
	return command
}

// oneArgument is cobra.ExactArgs(1) with an error that says what is wanted.
func oneArgument(what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != 1 || args[0] == "" {
			return errors.New("give " + what + ", and nothing else")
		}
		return nil
	}
}

// knownSubcommand is the argument check of a command that takes none of its own.
func knownSubcommand(command *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	command.SuggestionsMinimumDistance = 2
	if similar := command.SuggestionsFor(args[0]); len(similar) > 0 {
		return fmt.Errorf("unknown command %q; did you mean %q?", args[0], similar[0])
	}
	return errors.New("unknown command or extra argument") // It may be a secret, so it is not repeated.
}

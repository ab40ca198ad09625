package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
	"secrt/app/crypto/password"
)

const maxPasswords = 10_000

func newGen(out *console) *cobra.Command {
	var options password.Options
	count := 1
	command := &cobra.Command{
		Use:     "gen",
		Aliases: []string{"generate"},
		Short:   "Generate a password",
		Args:    knownSubcommand,
		RunE: func(*cobra.Command, []string) (err error) {
			if count > maxPasswords {
				return usagef("--count must be at most %d", maxPasswords)
			}
			passwords := make([]string, count)
			for i := range passwords {
				if passwords[i], err = password.Generate(options); err != nil {
					return usageError{err}
				}
			}
			if count == 1 {
				return out.result(passwords[0], map[string]string{"password": passwords[0]})
			}
			return out.result(strings.Join(passwords, "\n"), map[string][]string{"passwords": passwords})
		},
	}
	addPasswordFlags(command.Flags(), &options)
	command.Flags().Var(countValue(&count, 1), "count", "how many passwords")
	command.AddCommand(newSendGenerated(out, "send"))
	return command
}

// newSendGenerated is both "send gen" and "gen send".
func newSendGenerated(out *console, name string, aliases ...string) *cobra.Command {
	var options password.Options
	s := &sender{out: out}
	command := &cobra.Command{
		Use:     name,
		Aliases: aliases,
		Short:   "Generate a password and send it",
		Long:    "Generate a password and send it. The link goes to stdout and the password to stderr.",
		Args:    knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) (err error) {
			if s.generated, err = password.Generate(options); err != nil {
				return usageError{err}
			}
			return s.run(command, func(configFile) ([]client.File, error) {
				return inMemory(envelope.Secret{Content: []byte(s.generated)}), nil
			})
		},
	}
	addPasswordFlags(command.Flags(), &options)
	s.addFlags(command.Flags())
	return command
}

func addPasswordFlags(flags *pflag.FlagSet, options *password.Options) {
	flags.SortFlags = false
	options.Length = password.DefaultLength
	flags.VarP(countValue(&options.Length, 1), "length", "L", "characters in the password")
	flags.BoolVarP(&options.NoSymbols, "no-symbols", "S", false, "leave out symbols")
	flags.BoolVarP(&options.NoNumbers, "no-numbers", "N", false, "leave out digits")
	flags.BoolVarP(&options.NoCaps, "no-caps", "C", false, "leave out capitals")
	flags.BoolVarP(&options.Grouped, "grouped", "G", false, "keep each kind of character together")
}

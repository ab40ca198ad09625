package cli

import (
	"github.com/spf13/cobra"

	"secrt/app/crypto/link"
)

func newAnswer(out *console) *cobra.Command {
	in := &input{}
	command := &cobra.Command{
		Use:   "answer LINK",
		Short: "Send a secret to someone who has asked for it",
		Long:  "Send a secret to someone who has asked for it. It is typed, piped or named as for send.",
		Args:  oneArgument("the request's link"),
		RunE: func(command *cobra.Command, args []string) error {
			l, err := link.Parse(args[0])
			if err != nil {
				return usageError{err}
			} else if l.Kind != link.Request {
				return usagef("that is not a request's link, which has /r/ in it")
			}
			config, err := loadConfig(out)
			if err != nil {
				return err
			}
			api, err := clientFor(l, config, command.Flags())
			if err != nil {
				return err
			}
			question, err := api.ReadRequest(command.Context(), l)
			if err != nil {
				return err
			}
			if question.Prompt != "" {
				out.status("They ask: %q", question.Prompt)
			}
			secret, err := in.read(command, config)
			if err != nil {
				return err
			}
			if err := question.Answer(command.Context(), secret); err != nil {
				return err
			}
			return out.done("Sent. Only whoever made the request can open it.")
		},
	}
	command.Flags().SortFlags = false
	in.addFlags(command.Flags())
	command.Flags().String("base-url", "", "ask the server at this `url` instead of the one in the link")
	return command
}

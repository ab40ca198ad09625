package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"secrt/app/client"
)

var codeQuestion = question{label: "Code", echo: true}

// prepareCode gets the mailed code that a link may need. On a terminal it returns how to ask for it again.
func (g *getter) prepareCode(ctx context.Context, incoming *client.Incoming) (askAgain func(context.Context) error, err error) {
	if !incoming.NeedsCode() {
		return nil, nil
	}
	if g.email == "" {
		if !isTerminal(os.Stdin) {
			return nil, fmt.Errorf("%w; give your address with --email", client.ErrCodeRequired)
		}
		g.out.status("%s", sentence(client.ErrCodeRequired.Error()))
		if g.email, err = (question{label: "Your mail address", echo: true}).askFilled(ctx); err != nil {
			return nil, err
		}
	}
	if incoming.UseCode(g.email, g.code); g.code != "" {
		return nil, nil
	}
	if err := incoming.RequestCode(ctx, g.email); err != nil {
		return nil, err
	}
	if !isTerminal(os.Stdin) {
		return nil, fmt.Errorf("a code has been mailed to %s; run this again with --code, within ten minutes", g.email)
	}
	g.out.status("A code has been mailed to %s.", g.email)
	askAgain = func(ctx context.Context) error {
		code, err := codeQuestion.askFilled(ctx)
		incoming.UseCode(g.email, code)
		return err
	}
	return askAgain, askAgain(ctx)
}

// mayRetype reports, also to the person, whether err is a wrong code that has tries left.
func mayRetype(out *console, err error) bool {
	failure, ok := errors.AsType[*client.Error](err)
	if !ok || !errors.Is(err, client.ErrWrongCode) || failure.TriesLeft() == 0 {
		return false
	}
	out.status("%s Tries left: %d.", sentence(err.Error()), failure.TriesLeft())
	return true
}

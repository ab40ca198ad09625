package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/cli/browser"
	"github.com/spf13/cobra"

	"secrt/app/client"
)

func newAuthLogin(out *console) *cobra.Command {
	var keychain bool
	command := &cobra.Command{
		Use:   "login",
		Short: "Get an API key by approving this terminal in a browser",
		Args:  knownSubcommand,
		RunE: func(command *cobra.Command, _ []string) error {
			r, err := prepareToRemember(out, keychain)
			if err != nil {
				return err
			}
			api, err := r.config.newClient(r.config.server(command.Flags()))
			if err != nil {
				return err
			}
			device, err := api.RequestAPIKey(command.Context())
			if err != nil {
				return err
			}
			// These are shown even under --silent: the person cannot go on without them.
			fmt.Fprintf(os.Stderr, "Open %s\nand check that it shows the code %s.\n", inert(device.URL), inert(device.UserCode))
			if isTerminal(os.Stderr) && out.chatty() {
				_ = drawQR(os.Stderr, device.URL) // The address is there to type.
				go openBrowser(device.URL)
			}
			key, err := device.Wait(command.Context(), func(digits string) {
				fmt.Fprintf(os.Stderr, "The browser must show the digits %s %s. If it does not, cancel there.\n", digits[:3], digits[3:])
			})
			if errors.Is(err, client.ErrKeyWithoutNotes) {
				out.warn("%v", err)
			} else if err != nil {
				return err
			}
			return storeKey(out, r.config, api.URL(), key)
		},
	}
	addBaseURLFlag(command.Flags())
	addKeychainFlag(command.Flags(), &keychain)
	return command
}

func openBrowser(address string) {
	// Without a display, a text browser would take the terminal over.
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") == "" {
		return
	}
	browser.Stdout, browser.Stderr = io.Discard, io.Discard
	_ = browser.OpenURL(address) // The address has been printed.
}

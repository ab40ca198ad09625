package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"secrt/app/client"
	"secrt/app/crypto/apikey"
	"secrt/app/crypto/link"
	"secrt/app/crypto/notes"
	"secrt/app/internal/baseurl"
	"secrt/app/wire"
)

// remote is the configured server, with the credential that belongs to it if
// there is one. Every credential leaves the machine through here, and a link
// never has a say in where to.
type remote struct {
	config configFile
	api    *client.Client

	// At most one of key and account is set.
	key       *apikey.Key
	keySource string
	account   *savedAccount
	// unusable says why a stored credential was left out.
	unusable error
	// byDefault means that nothing has named a server.
	byDefault bool
}

func addServerFlags(flags *pflag.FlagSet) {
	addBaseURLFlag(flags)
	addAPIKeyFlag(flags)
}

func addAPIKeyFlag(flags *pflag.FlagSet) {
	flags.String("api-key", "", "act as this API `key`; prefer SECRT_API_KEY, which other users cannot see")
}

func (c configFile) apiKey(flags *pflag.FlagSet) setting {
	switch flag := flags.Lookup("api-key"); {
	case flag.Changed:
		return setting{flag.Value.String(), source(flag)}
	case c.inKeychain["api_key"]:
		return setting{c.APIKey, fromKeychain}
	case c.APIKey != "":
		return setting{c.APIKey, fromFile}
	}
	return setting{}
}

// keyServer is the one server that the stored key may go to.
func (c configFile) keyServer() string { return cmp.Or(c.APIKeyServer, c.BaseURL, defaultBaseURL) }

func connect(out *console, command *cobra.Command) (*remote, error) {
	config, err := loadConfig(out)
	if err != nil {
		return nil, err
	}
	r, server := &remote{config: config}, config.server(command.Flags())
	r.byDefault = server.source == fromDefault
	if r.api, err = config.newClient(server); err != nil {
		return nil, err
	}
	option, err := r.useKey(config.apiKey(command.Flags()))
	if option == nil && err == nil {
		option, err = r.useAccount()
	}
	if option == nil || err != nil {
		return r, err
	}
	r.unusable = nil
	r.api, err = config.newClient(server, option)
	return r, err
}

func (r *remote) useKey(given setting) (client.Option, error) {
	if given.source == "" {
		return nil, nil
	}
	owner := r.config.keyServer()
	if stored := given.source == fromFile || given.source == fromKeychain; stored && !baseurl.Same(owner, r.api.URL()) {
		r.unusable = fmt.Errorf("the stored API key belongs to %s, so it is not sent to %s; if that is wrong, set api_key_server in %s", owner, r.api.URL(), r.config.path)
		return nil, nil
	}
	key, err := apikey.Parse(given.value)
	if err != nil {
		return nil, usagef("%s: %w", given.source, err)
	}
	r.key, r.keySource = &key, given.source
	return client.WithAPIKey(key), nil
}

func (r *remote) useAccount() (client.Option, error) {
	saved, err := loadAccount(r.config)
	switch {
	case err != nil || saved.Session == "":
		return nil, err
	case !baseurl.Same(saved.Server, r.api.URL()):
		r.unusable = fmt.Errorf("you are signed in to %s, not to %s", saved.Server, r.api.URL())
		return nil, nil
	}
	r.account = &saved
	return client.WithSession(saved.Session), nil
}

// connectSignedIn is for a command that is of no use without a credential.
func connectSignedIn(out *console, command *cobra.Command) (*remote, error) {
	r, err := connect(out, command)
	if err != nil {
		return nil, err
	}
	return r, r.requireCredential()
}

func (r *remote) requireCredential() error {
	if r.key != nil || r.account != nil {
		return nil
	}
	return usageError{cmp.Or(r.unusable, errors.New("this needs an account: run 'secrt auth login' or 'secrt account login', or set SECRT_API_KEY"))}
}

// explain adds what to do about a refusal that concerns the credential.
func (r *remote) explain(err error) error {
	failure, _ := errors.AsType[*client.Error](err)
	switch {
	case errors.Is(err, client.ErrUnauthorized) && r.account != nil:
		return errors.New("your session has ended; run 'secrt account login', or 'secrt account logout' to go on without the account")
	case errors.Is(err, client.ErrUnauthorized):
		return fmt.Errorf("%w (the API key from: %s); run 'secrt auth login' for a new one", err, r.keySource)
	case errors.Is(err, client.ErrNoNotesKey):
		return fmt.Errorf("%w; make a sync link in a browser's settings and give it to 'secrt sync'", err)
	case failure != nil && failure.Code == wire.CodeBadTicket:
		return fmt.Errorf("%w, with 'secrt notify ADDRESS'", err)
	case failure != nil && failure.Code == wire.CodeAccountRequired:
		return fmt.Errorf("%w, with 'secrt auth login' or 'secrt account login'", err)
	}
	return err
}

func (r *remote) explainSending(err error) error {
	if errors.Is(err, syscall.ECONNREFUSED) && r.byDefault {
		return fmt.Errorf("%w\nName your server with --base-url, or once and for all with 'secrt config init'", err)
	}
	return r.explain(err)
}

// clientFor has no credential. A server set in the environment or the config file is for sending; a link names its own.
func clientFor(l link.Link, config configFile, flags *pflag.FlagSet) (*client.Client, error) {
	server := config.server(flags)
	if l.Server != "" && server.source != "--base-url" {
		server = setting{l.Server, "the link"}
	}
	return config.newClient(server)
}

func (r *remote) notesKey(ctx context.Context) (notes.Key, error) {
	if r.account != nil {
		if key := r.account.notesKey(); key != nil {
			return *key, r.explain(r.api.CheckNotesKey(ctx, *key))
		}
	}
	key, err := r.api.NotesKey(ctx)
	return key, r.explain(err)
}

func (r *remote) errElsewhere(l link.Link) error {
	return fmt.Errorf("that link is on %s, and your credentials go only to %s", l.Server, r.api.URL())
}

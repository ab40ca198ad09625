package e2e

import (
	"bufio"
	"io"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/storage"
	"github.com/chromedp/cdproto/webauthn"
	"github.com/chromedp/chromedp"

	"secrt/app/crypto/account"
)

const accountPassphrase = "cörrect horse battery"

// setupLink is printed at the start of a server that has no operator.
func (s *server) setupLink() string {
	link, err := s.readAddress()
	check(s.t, err)
	return link
}

func (s *server) admin(args ...string) string {
	s.t.Helper()
	return strings.TrimSpace(newUser(s.t).run("", append([]string{"admin", "--data", s.data}, args...)...))
}

// member is a user whose CLI is signed in to an account.
type member struct {
	*user
	kit account.Kit
}

func join(t testing.TB, invitation string, flags ...string) member {
	t.Helper()
	return joinWith(t, nil, invitation, flags...)
}

func joinWith(t testing.TB, env []string, invitation string, flags ...string) member {
	t.Helper()
	u := newUser(t, append(env, "SECRT_ACCOUNT_PASSPHRASE="+accountPassphrase)...)
	kit, err := account.ParseKit(u.run("", append([]string{"account", "init", invitation}, flags...)...))
	check(t, err)
	return member{u, kit}
}

// deviceLogin is a running "auth login", ours or the reference's.
type deviceLogin struct {
	t      testing.TB
	stderr *bufio.Reader
	wait   func() error
}

func (u *user) startLogin() deviceLogin {
	command := u.command("auth", "login")
	stderr, err := command.StderrPipe()
	check(u.t, err)
	check(u.t, command.Start())
	u.t.Cleanup(func() { _ = command.Process.Kill() })
	return deviceLogin{u.t, bufio.NewReader(stderr), command.Wait}
}

// lineWith returns the next line that holds text, from there on.
func (d deviceLogin) lineWith(text string) string {
	d.t.Helper()
	for seen := ""; ; {
		line, err := d.stderr.ReadString('\n')
		if at := strings.Index(line, text); at >= 0 {
			return strings.TrimSpace(line[at:])
		}
		if seen += line; err != nil {
			d.t.Fatalf("no %q in:\n%s", text, seen)
		}
	}
}

func (d deviceLogin) finish() string {
	d.t.Helper()
	rest, _ := io.ReadAll(d.stderr)
	if err := d.wait(); err != nil {
		d.t.Fatalf("%v:\n%s", err, rest)
	}
	return string(rest)
}

// authenticator is a virtual passkey store in one tab.
type authenticator struct {
	*tab
	id webauthn.AuthenticatorID
}

// The kinds of authenticator, by when they can derive a key.
var (
	prfAlways   = webauthn.VirtualAuthenticatorOptions{Transport: "internal", HasPrf: true}
	prfWhenUsed = webauthn.VirtualAuthenticatorOptions{Transport: "usb", HasHmacSecret: true}
	prfNever    = webauthn.VirtualAuthenticatorOptions{Transport: "internal"}
)

func (b *tab) plugIn(options webauthn.VirtualAuthenticatorOptions) authenticator {
	options.Protocol, options.Ctap2version = "ctap2", "ctap2_1"
	options.HasResidentKey, options.HasUserVerification, options.IsUserVerified, options.AutomaticPresenceSimulation = true, true, true, true
	call(b, webauthn.Enable, webauthn.EnableParams{})
	added, err := chromedp.Call(b.ctx, webauthn.AddVirtualAuthenticator, webauthn.AddVirtualAuthenticatorParams{Options: &options})
	check(b.t, err)
	return authenticator{b, added.AuthenticatorID}
}

func (a authenticator) unplug() {
	call(a.tab, webauthn.RemoveVirtualAuthenticator, webauthn.RemoveVirtualAuthenticatorParams{AuthenticatorID: a.id})
}

// copyTo gives another browser the passkeys, as a syncing service that leaves their PRF secret behind would.
func (a authenticator) copyTo(other authenticator) authenticator {
	held, err := chromedp.Call(a.ctx, webauthn.GetCredentials, webauthn.GetCredentialsParams{AuthenticatorID: a.id})
	check(a.t, err)
	for _, credential := range held.Credentials {
		// The typed command always sends an option that Chromium refuses for these authenticators.
		call(other.tab, cdp.Command[map[string]any, cdp.Empty]{Method: webauthn.CommandAddCredential}, map[string]any{
			"authenticatorId": other.id, "credential": map[string]any{
				"credentialId": credential.CredentialID, "isResidentCredential": true, "rpId": credential.RpID,
				"privateKey": credential.PrivateKey, "userHandle": credential.UserHandle, "signCount": credential.SignCount,
			},
		})
	}
	return other
}

func (b *tab) registerPasskey(invitation string) *tab {
	b.t.Helper()
	return b.visit(onLocalhost(invitation)).see("Create your account").click("#use-passkey").see("Nothing is waiting")
}

// typeKit fills the sign-in page in and submits it.
func (b *tab) typeKit(kit account.Kit, passphrase string) *tab {
	b.t.Helper()
	return b.fill("#account-id", kit.AccountID).fill("#secret-key", kit.SecretKey.Text()).fill("#passphrase", passphrase).click("#use-passphrase")
}

func (b *tab) signIn(site string, kit account.Kit) *tab {
	b.t.Helper()
	return b.visit(site+"/login").typeKit(kit, accountPassphrase).see("Your links")
}

func (b *tab) choosePassphrase(passphrase string) *tab {
	return b.fill("#new-passphrase", passphrase).fill("#repeated-passphrase", passphrase)
}

// saveKit downloads the Emergency Kit on show, and goes on.
func (b *tab) saveKit() account.Kit {
	b.t.Helper()
	_, text := b.see("Save your Emergency Kit").download("#download-kit")
	kit, err := account.ParseKit(text)
	check(b.t, err)
	b.click("#kit-saved").leaveBy("#kit-done")
	return kit
}

func (b *tab) sendWithNote(site, note string) (link string) {
	b.t.Helper()
	return b.visit(site).fill("#text", "the secret").fill("#note", note).createLink()
}

// clearStorage makes the browser as good as new for a site, but for its passkeys.
func (b *tab) clearStorage(origin string) *tab {
	call(b.visit(origin+"/privacy"), storage.ClearDataForOrigin, storage.ClearDataForOriginParams{Origin: origin, StorageTypes: "all"})
	return b
}

// leaveBy clicks, and waits for the page that this loads.
func (b *tab) leaveBy(selector string) *tab {
	b.t.Helper()
	eval[any](b, `window.previousPage = true`)
	b.click(selector)
	eventually(b.t, "the page after "+selector, func() bool {
		loaded, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`!window.previousPage && document.readyState === "complete"`))
		return loaded
	})
	return b
}

// shownOnce returns the key or link in the dialog under a heading.
func (b *tab) shownOnce(heading string) string { return b.see(heading).text("#once-value") }

const closeOnce = "#once [data-closes]"

package e2e

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"secrt/app/crypto/apikey"
	"secrt/app/wire"
)

func (m member) createKey() string { return strings.TrimSpace(m.run("", "auth", "create-key")) }

func TestCredentialsGoOnlyToTheirOwnServer(t *testing.T) {
	t.Parallel()
	home, other := startServer(t), startServer(t)
	elsewhere := startProxy(t).forward(other, "")
	bySession := join(t, home.setupLink())
	stored := newUser(t)
	stored.run(bySession.createKey(), "auth", "setup", "--base-url", home.url)
	byVariable := home.user("SECRT_API_KEY=" + bySession.createKey())

	for _, u := range []*user{bySession.user, stored, byVariable} {
		link := newUser(t).send("x", "--base-url", elsewhere.url)
		for _, args := range [][]string{{"info", link}, {"burn", link}, {"sync", strings.Replace(link, "/s/", "/sync/", 1)}} {
			contains(t, u.fail(1, args...), "your credentials go only to "+home.url)
		}
		equal(t, u.get(link), "x")
	}
	for _, u := range []*user{bySession.user, stored} {
		contains(t, u.fail(2, "list", "--base-url", elsewhere.url), home.url)
		contains(t, runCommand(t, u.command("send", "--text", "x", "--base-url", elsewhere.url)).stderr, "sending without your account")
	}
	unbound := newUser(t, "SECRT_BASE_URL="+elsewhere.url)
	unbound.write(".config/secrt/config.toml", "api_key = '"+bySession.createKey()+"'")
	contains(t, unbound.fail(2, "list"), "is not sent to")
	// Joining the other server moves base_url, and the stored key must not follow.
	stored.env = append(stored.env, "SECRT_ACCOUNT_PASSPHRASE="+accountPassphrase)
	equal(t, elsewhere.count("Authorization"), 0)
	stored.run("", "account", "init", other.setupLink(), "--base-url", elsewhere.url)
	stored.run("", "list")
	equal(t, elsewhere.count("ak2_"), 0)
}

func TestANoteCannotDriveTheTerminal(t *testing.T) {
	t.Parallel()
	m := join(t, startServer(t).setupLink())
	link := m.send("x", "--note", "a\x1b[2Jb\nc\u202e")
	for _, output := range []string{m.run("", "list"), m.run("", "info", link)} {
		contains(t, output, "[2Jb")
		if strings.ContainsAny(output, "\x1b\u202e") || strings.Contains(output, "[2Jb\n") {
			t.Errorf("%q", output)
		}
	}
}

func TestAccountsOutliveACrash(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	p := startProxy(t).forward(s, "")
	m := join(t, s.setupLink(), "--base-url", p.url)
	script := newUser(t, "SECRT_BASE_URL="+p.url, "SECRT_API_KEY="+m.createKey())
	script.send("x", "--note", "still here")
	s.kill()
	p.forward(startServerIn(t, s.data), "")
	contains(t, script.run("", "list"), "still here")
	contains(t, m.run("", "list"), "still here")
	m.run("", "account", "login")
}

func TestTheServerKeepsNothingThatItMustNot(t *testing.T) {
	t.Parallel()
	const address, note, nextPassphrase = "2001:db8:a1b2:c3d4::77", "the private note", "the next passphrase"
	s := startServer(t, "--log-level", "debug")
	p := startProxy(t).forward(s, "")
	p.from = address
	private := map[string][]byte{"address": []byte(address[:18]), "packed address": net.ParseIP(address)[:8], "note": []byte(note),
		"passphrase": []byte(accountPassphrase), "next passphrase": []byte(nextPassphrase)}
	addToken := func(name, token string) {
		tail := token[len(token)-43:]
		decoded, err := base64.RawURLEncoding.DecodeString(tail)
		check(t, err)
		private[name] = decoded
	}

	setup, invitation := s.setupLink(), s.admin("invite")
	addToken("set-up token", setup)
	addToken("unused invitation", invitation)
	m := join(t, setup, "--base-url", p.url)
	m.env = append(m.env, "SECRT_NEW_ACCOUNT_PASSPHRASE="+nextPassphrase)
	m.run("", "account", "passphrase")
	key, err := apikey.Parse(m.createKey())
	check(t, err)
	addToken("root key", key.Text())
	addToken("API token", key.Credential())
	script := newUser(t, "SECRT_BASE_URL="+p.url, "SECRT_API_KEY="+key.Text())
	script.send("x", "--note", note)
	script.fail(1, "burn", "nothing")
	newUser(t, "SECRT_BASE_URL="+p.url).send("anonymous")
	contains(t, m.run("", "list"), note)

	var saved struct {
		Session  string     `json:"session"`
		NotesKey wire.Bytes `json:"notes_key"`
	}
	check(t, json.Unmarshal([]byte(m.read(".config/secrt/account.json")), &saved))
	addToken("session", saved.Session)
	private["notes key"], private["Secret Key"], private["Secret Key as text"] = saved.NotesKey, m.kit.SecretKey[:], []byte(m.kit.SecretKey.Text())

	var application struct {
		ID string `json:"application_id"`
	}
	answer, err := httpClient.Post(p.url+"/v1/enroll", "application/json", strings.NewReader(`{"contact":"a visible contact"}`))
	check(t, err)
	defer answer.Body.Close()
	check(t, json.NewDecoder(answer.Body).Decode(&application))
	addToken("application", application.ID)

	s.kill() // Leaves the write-ahead log to be searched too.
	kept := s.log.Bytes()
	files, _ := filepath.Glob(filepath.Join(s.data, "*"))
	for _, file := range files {
		data, err := os.ReadFile(file)
		check(t, err)
		kept = append(kept, data...)
	}
	contains(t, string(kept), "a visible contact", key.Prefix, "/v1/auth/srp/finish")
	for name, value := range private {
		for _, form := range []string{string(value), hex.EncodeToString(value), base64.RawURLEncoding.EncodeToString(value), base64.RawStdEncoding.EncodeToString(value)} {
			if bytes.Contains(kept, []byte(form)) {
				t.Errorf("the server keeps the %s as %q", name, form)
			}
		}
	}
	for _, name := range []string{"note", "passphrase", "next passphrase", "root key", "notes key", "Secret Key", "Secret Key as text"} {
		if p.count(string(private[name]))+p.count(base64.RawURLEncoding.EncodeToString(private[name])) > 0 {
			t.Errorf("the %s was sent", name)
		}
	}
}

func TestAPassphraseFromAWindowsEnvironmentFile(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	kit := newUser(t, "SECRT_ACCOUNT_PASSPHRASE="+accountPassphrase+"\r").run("", "account", "init", s.setupLink())
	u := newUser(t, "SECRT_ACCOUNT_PASSPHRASE="+accountPassphrase)
	u.run("", "account", "login", "--kit", u.write("kit.txt", kit))
}

func TestAFirstKeyCanBeStoredOffline(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	key := join(t, s.setupLink()).createKey()
	s.stop()
	u := s.user()
	u.run(key, "auth", "setup")
	again := u.command("auth", "setup")
	again.Stdin = strings.NewReader(key)
	contains(t, runCommand(t, again).stderr, "not stored")
}

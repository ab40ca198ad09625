package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/pflag"

	"secrt/app/client"
	"secrt/app/internal/roots"
	"secrt/app/internal/textfile"
)

const (
	defaultBaseURL = "http://localhost:8080"

	fromDefault  = "default"
	fromFile     = "config file"
	fromKeychain = "keychain"
)

// configFile has the reference CLI's place and keys, so one file serves both.
type configFile struct {
	BaseURL               string   `toml:"base_url"`
	DefaultTTL            string   `toml:"default_ttl"`
	Passphrase            string   `toml:"passphrase"`
	DecryptionPassphrases []string `toml:"decryption_passphrases"`
	ShowInput             bool     `toml:"show_input"`
	AutoCopy              bool     `toml:"auto_copy"`
	APIKey                string   `toml:"api_key"`
	// APIKeyServer keeps a stored key with its server when base_url changes.
	APIKeyServer string `toml:"api_key_server"`
	UseKeychain  bool   `toml:"use_keychain"`
	CAFile       string `toml:"ca_file"`

	path string
	// withheld means that the file has a passphrase for sending, or the keychain may, which was not loaded.
	withheld bool
	keys     map[string]any
	// inKeychain holds the keys whose values came from there.
	inKeychain map[string]bool
}

// configKeys gives each key's type. Those without one are the reference CLI's
// switches for things that never happen here.
var configKeys = map[string]string{
	"base_url": "text in quotes", "default_ttl": "text in quotes", "passphrase": "text in quotes",
	"decryption_passphrases": "a list of texts in quotes", "show_input": "true or false", "auto_copy": "true or false",
	"api_key": "text in quotes", "api_key_server": "text in quotes", "use_keychain": "true or false", "ca_file": "text in quotes",
	"update_check": "", "update_channel": "", "trusted_servers": "",
}

// userFolder returns secrt's folder in an XDG base directory, or "" if there is no home.
func userFolder(variable, fallback string) string {
	if base := os.Getenv(variable); base != "" {
		return filepath.Join(base, "secrt")
	}
	if home, err := os.UserHomeDir(); err == nil {
		return filepath.Join(home, filepath.FromSlash(fallback), "secrt")
	}
	return ""
}

func configPath() (string, error) {
	folder := userFolder("XDG_CONFIG_HOME", ".config")
	if folder == "" {
		return "", errors.New("there is no home folder; set HOME or XDG_CONFIG_HOME")
	}
	return filepath.Join(folder, "config.toml"), nil
}

// loadConfig stops at a broken file: going on with defaults could send a secret
// to the wrong server, or without its passphrase.
func loadConfig(out *console) (configFile, error) {
	config, err := readConfig(out)
	if config.CAFile != "" && !filepath.IsAbs(config.CAFile) {
		config.CAFile = filepath.Join(filepath.Dir(config.path), config.CAFile)
	}
	config.CAFile = cmp.Or(out.caFile, config.CAFile)
	return config, err
}

func readConfig(out *console) (configFile, error) {
	config := configFile{AutoCopy: true}
	config.path, _ = configPath() // With no home there is no file.
	data, err := os.ReadFile(config.path)
	if errors.Is(err, fs.ErrNotExist) {
		return config, nil
	}
	if err == nil {
		err = config.decode(data)
	}
	if err != nil {
		return config, usagef("%s: %w", config.path, err)
	}
	for _, key := range slices.Sorted(maps.Keys(config.keys)) {
		if _, known := configKeys[key]; !known {
			out.warn("%s: ignoring the unknown key %q", config.path, key)
		}
	}
	if (config.Passphrase != "" || config.APIKey != "" || len(config.DecryptionPassphrases) > 0) && readableByOthers(config.path) {
		out.warn("other users can read %s, so its API key and passphrases are NOT used; fix that with: chmod 600 %[1]s", config.path)
		config.withheld = config.Passphrase != ""
		config.APIKey, config.Passphrase, config.DecryptionPassphrases = "", "", nil
	}
	if config.UseKeychain {
		config.readKeychain(out)
	}
	return config, nil
}

// decode words its own errors, because the library's may quote a passphrase.
func (c *configFile) decode(data []byte) error {
	text, err := textfile.Decode(data)
	if err != nil {
		return err
	}
	if err := toml.Unmarshal([]byte(text), &c.keys); err != nil {
		return fmt.Errorf("%s is not valid TOML; write each key once, as in base_url = \"https://host\"", tomlPlace(err))
	}
	for key, value := range c.keys {
		if lower := strings.ToLower(key); lower != key && configKeys[lower] != "" {
			return fmt.Errorf("write %s in small letters", key)
		}
		if configKeys[key] == "" {
			continue
		}
		line, err := toml.Marshal(map[string]any{key: value})
		if err != nil || toml.Unmarshal(line, c) != nil {
			return fmt.Errorf("%s must be %s", key, configKeys[key])
		}
	}
	return nil
}

func tomlPlace(err error) string {
	if failure, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := failure.Position()
		return fmt.Sprintf("line %d", line)
	}
	return "this"
}

func readableByOthers(path string) bool {
	info, err := os.Stat(path)
	return runtime.GOOS != "windows" && err == nil && info.Mode().Perm()&0o077 != 0
}

// setting is a value and where it came from.
type setting struct{ value, source string }

func addBaseURLFlag(flags *pflag.FlagSet) {
	flags.String("base-url", "", "the server's `url` (default: the config file's, or "+defaultBaseURL+")")
}

func (c configFile) server(flags *pflag.FlagSet) setting {
	switch flag := flags.Lookup("base-url"); {
	case flag.Changed:
		return setting{flag.Value.String(), source(flag)}
	case c.BaseURL != "":
		return setting{c.BaseURL, fromFile}
	}
	return setting{defaultBaseURL, fromDefault}
}

func (c configFile) newClient(server setting, options ...client.Option) (*client.Client, error) {
	if c.CAFile != "" {
		trusted, err := roots.Load(c.CAFile)
		if err != nil {
			return nil, usagef("--ca-file or ca_file: %w", err)
		}
		options = append(options, client.WithRoots(trusted))
	}
	api, err := client.New(server.value, options...)
	if err != nil {
		return nil, usagef("%s: %w", server.source, err)
	}
	return api, nil
}

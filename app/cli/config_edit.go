package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// editConfig sets keys in the config file, or removes those whose value is nil.
// Comments and other lines stay as they are.
func editConfig(changes map[string]any) error {
	path, text, err := editedConfig(changes)
	if err != nil {
		return err
	}
	return replaceFile(path, []byte(text))
}

func editedConfig(changes map[string]any) (path, text string, err error) {
	if path, err = configPath(); err != nil {
		return "", "", err
	}
	if text, err = readTextFile(path); errors.Is(err, fs.ErrNotExist) {
		text = configTemplate
	} else if err != nil {
		return "", "", err
	}
	keys := slices.Sorted(maps.Keys(changes))
	for _, key := range keys {
		text = withSetting(text, key, changes[key])
	}
	// The edit goes by lines, and TOML allows spellings that it does not foresee.
	var edited configFile
	if edited.decode([]byte(text)) != nil || slices.ContainsFunc(keys, func(key string) bool { return edited.keys[key] != changes[key] }) {
		return "", "", fmt.Errorf("cannot edit %s safely; put each of its keys on one plain line", path)
	}
	return path, text, nil
}

var firstTable = regexp.MustCompile(`(?m)^[ \t]*\[|\z`)

// withSetting replaces a key's value, or else its commented example, or else adds a line.
func withSetting(text, key string, value any) string {
	end := firstTable.FindStringIndex(text)[0]
	text, tables := text[:end], text[end:]
	assignment := key + `[ \t]*=[ \t]*("(\\.|[^"\\\n])*"|'[^'\n]*'|\w+)`
	if value == nil {
		return regexp.MustCompile(`(?m)^[ \t]*`+assignment+`.*\n?`).ReplaceAllString(text, "") + tables
	}
	line := fmt.Sprintf("%s = %v", key, value)
	if quoted, ok := value.(string); ok {
		line = key + " = " + strconv.Quote(quoted)
	}
	for _, start := range []string{`(?m)^[ \t]*`, `(?m)^# `} {
		if at := regexp.MustCompile(start + assignment).FindStringIndex(text); at != nil {
			return text[:at[0]] + line + text[at[1]:] + tables
		}
	}
	lineEnd := "\n"
	if strings.Contains(text+tables, "\r\n") {
		lineEnd = "\r\n"
	}
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += lineEnd
	}
	return text + line + lineEnd + tables
}

// checkConfigWritable finds out before a key or an invitation is spent. It leaves the file as it is.
func checkConfigWritable(useKeychain bool) error {
	if useKeychain {
		if _, err := keychainGet("api_key"); err != nil {
			return err
		}
	}
	path, _, err := editedConfig(map[string]any{"base_url": "x", "api_key": "x", "api_key_server": "x"})
	if err != nil {
		return err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := replaceFile(path+".trial", nil); err != nil {
		return err
	}
	return os.Remove(path + ".trial")
}

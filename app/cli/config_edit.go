package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// editConfig sets keys in the config file, or removes those whose value is nil.
// Comments and other lines stay as they are.
func editConfig(changes map[string]any) error {
	path, err := configPath()
	if err != nil {
		return err
	}
	text, err := readTextFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		text, err = configTemplate, nil
	}
	if err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(changes)) {
		text = withSetting(text, key, changes[key])
	}
	// The edit goes by lines, and TOML allows spellings that it does not foresee.
	var edited configFile
	if edited.decode([]byte(text)) != nil || slices.ContainsFunc(slices.Collect(maps.Keys(changes)), func(key string) bool { return edited.keys[key] != changes[key] }) {
		return fmt.Errorf("cannot edit %s safely; put each of its keys on one plain line", path)
	}
	return replaceFile(path, []byte(text))
}

// withSetting replaces a key's line, or else its commented example, or else adds one.
func withSetting(text, key string, value any) string {
	line := fmt.Sprintf("%s = %v", key, value)
	if quoted, ok := value.(string); ok {
		line = key + " = " + strconv.Quote(quoted)
	}
	assignment := key + `[ \t]*=[^\r\n]*`
	if value == nil {
		return regexp.MustCompile(`(?m)^[ \t]*`+assignment+`\r?\n?`).ReplaceAllString(text, "")
	}
	for _, start := range []string{`(?m)^[ \t]*`, `(?m)^# `} {
		if at := regexp.MustCompile(start + assignment).FindStringIndex(text); at != nil {
			return text[:at[0]] + line + text[at[1]:]
		}
	}
	return strings.TrimLeft(strings.TrimRight(text, "\n")+"\n"+line+"\n", "\n")
}

// checkConfigWritable finds out before a key or an invitation is spent.
func checkConfigWritable(useKeychain bool) error {
	if useKeychain {
		if _, err := keychainGet("api_key"); err != nil {
			return err
		}
	}
	return editConfig(nil)
}

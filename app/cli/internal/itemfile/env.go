package itemfile

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"secrt/app/crypto/vault"
)

var (
	envName       = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_.-]*$`)
	assignment    = regexp.MustCompile(`^(?:export[ \t]+)?([A-Za-z_][A-Za-z0-9_.-]*)[ \t]*=`)
	comment       = regexp.MustCompile(`[ \t]#[^\r]*`)
	controlEscape = regexp.MustCompile(`\\[nt]`)

	escapes = map[byte]byte{'n': '\n', 'r': '\r', 't': '\t', '"': '"', '\\': '\\', '$': '$', '`': '`'}
	escaper = strings.NewReplacer("\r", `\r`, `"`, `\"`, `\`, `\\`, "$", `\$`, "`", "\\`")
)

// readEnv expands no variables: a $ is a $.
func readEnv(text string) (records []Record, err error) {
	for line := 1; text != ""; line++ {
		text = strings.TrimLeft(text, " \t")
		rest, after, _ := strings.Cut(text, "\n")
		rest = strings.TrimRight(rest, "\r")
		if strings.TrimSpace(rest) == "" || rest[0] == '#' && !strings.Contains(rest, "\r") {
			text = after
			continue
		}
		found := assignment.FindStringSubmatch(rest)
		if found == nil {
			return nil, lineError(line, "expected NAME=value; or for CSV, a first row with a password column")
		}
		record, value := Record{Item: vault.Item{Name: found[1]}, Line: line}, strings.TrimLeft(text[len(found[0]):], " \t")
		if value == "" || value[0] != '"' && value[0] != '\'' {
			if rest = rest[len(found[0]):]; strings.Contains(rest, "\r") {
				return nil, lineError(line, "there is a carriage return in the middle of it")
			}
			if comment.MatchString(rest) {
				record.Warning = "what follows # is taken as a comment; quote the value if it belongs to it"
			}
			record.Value, text = []byte(strings.Trim(comment.ReplaceAllString(rest, ""), " \t")), after
		} else {
			var length int
			if record.Value, length = unquote(value); length == 0 {
				return nil, lineError(line, "the quote is never closed")
			}
			if value[0] == '"' && controlEscape.MatchString(strings.ReplaceAll(value[:length], `\\`, "")) {
				record.Warning = `\n or \t is taken as a line end or tab; use single quotes to keep the backslash`
			}
			line += strings.Count(value[:length], "\n")
			if rest, text, _ = strings.Cut(value[length:], "\n"); strings.TrimSpace(comment.ReplaceAllString(rest, "")) != "" {
				return nil, lineError(line, "there is more after the closing quote of the value from line %d", record.Line)
			}
		}
		records = append(records, record)
	}
	return records, nil
}

// unquote returns a quoted value and how much of text it took, or 0 if it has no end.
func unquote(text string) (value []byte, length int) {
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == text[0]:
			return value, i + 1
		case text[0] == '"' && text[i] == '\\' && i+1 < len(text) && escapes[text[i+1]] != 0:
			i++
			value = append(value, escapes[text[i]])
		default:
			value = append(value, text[i])
		}
	}
	return nil, 0
}

// WriteEnv refuses whatever [Read] would not give back exactly.
func WriteEnv(items []vault.Item) (string, error) {
	var text strings.Builder
	for _, item := range items {
		value := string(item.Value)
		switch {
		case !envName.MatchString(item.Name):
			return "", fmt.Errorf("%q is not a variable's name", item.Name)
		case !utf8.ValidString(value) || strings.Contains(value, "\x00"):
			return "", fmt.Errorf("%q is not text", item.Name)
		case item.Size() != len(value):
			return "", fmt.Errorf("%q has more fields than its value", item.Name)
		case strings.ContainsAny(value, "'\r"):
			fmt.Fprintf(&text, "%s=\"%s\"\n", item.Name, escaper.Replace(value))
		default:
			fmt.Fprintf(&text, "%s='%s'\n", item.Name, value)
		}
	}
	return text.String(), nil
}

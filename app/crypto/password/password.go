// Package password generates random passwords.
package password

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"secrt/app/internal/random"
)

const (
	// DefaultLength gives about 122 bits with every class of character.
	DefaultLength = 20
	maxLength     = 4096

	lowercase = "abcdefghijklmnopqrstuvwxyz"
	uppercase = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	digits    = "0123456789"
	symbols   = "!@*^_+-=?"
)

// Options shape a password. The zero value asks for [DefaultLength]
// characters of every class.
type Options struct {
	Length    int
	NoCaps    bool
	NoNumbers bool
	NoSymbols bool
	// Grouped keeps each class together, which is easier to type on a phone.
	Grouped bool
}

// Generate returns a password with at least one character of each class in use.
func Generate(options Options) (string, error) {
	classes := options.classes()
	length := cmp.Or(options.Length, DefaultLength)
	if length < len(classes) || length > maxLength {
		return "", fmt.Errorf("the length must be from %d to %d", len(classes), maxLength)
	}
	alphabet := strings.Join(classes, "")
	var password []byte
	lacks := func(class string) bool { return !strings.ContainsAny(string(password), class) }
	// Drawing again, rather than patching, keeps every valid password equally likely.
	for slices.ContainsFunc(classes, lacks) {
		password = []byte(random.Text(alphabet, length))
	}
	if options.Grouped {
		classOf := func(c byte) int {
			return slices.IndexFunc(classes, func(class string) bool { return strings.IndexByte(class, c) >= 0 })
		}
		slices.SortStableFunc(password, func(a, b byte) int { return classOf(a) - classOf(b) })
	}
	return string(password), nil
}

func (o Options) classes() []string {
	classes := []string{lowercase}
	if !o.NoCaps {
		classes = append(classes, uppercase)
	}
	if !o.NoNumbers {
		classes = append(classes, digits)
	}
	if !o.NoSymbols {
		classes = append(classes, symbols)
	}
	return classes
}

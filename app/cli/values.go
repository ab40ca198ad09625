package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"secrt/app/internal/size"
	"secrt/app/internal/ttl"
)

// parsed is a flag whose text is checked as it is set.
type parsed[T any] struct {
	target *T
	kind   string
	parse  func(string) (T, error)
	text   string
}

// newParsed takes the default's text, for the help.
func newParsed[T any](target *T, kind, text string, parse func(string) (T, error)) pflag.Value {
	return &parsed[T]{target: target, kind: kind, parse: parse, text: text}
}

func (p *parsed[T]) String() string { return p.text }
func (p *parsed[T]) Type() string   { return p.kind }

func (p *parsed[T]) Set(text string) error {
	value, err := p.parse(strings.TrimSpace(text))
	if err == nil {
		*p.target, p.text = value, text
	}
	return err
}

func sizeValue(target *int64) pflag.Value {
	return newParsed(target, "size", strings.NewReplacer(" bytes", "", " ", "").Replace(size.Format(*target)), size.Parse)
}

func lifetimeValue(target *time.Duration) pflag.Value {
	text := ""
	if *target != 0 {
		text = ttl.Format(*target)
	}
	return newParsed(target, "lifetime", text, ttl.Parse)
}

func countValue[T int | int64](target *T, least T) pflag.Value {
	return rangeValue(target, least, math.MaxInt32)
}

func rangeValue[T int | int64](target *T, least, most T) pflag.Value {
	return newParsed(target, "number", fmt.Sprint(*target), func(text string) (T, error) {
		n, err := strconv.ParseInt(text, 10, 32)
		if err != nil || T(n) < least || T(n) > most {
			return 0, fmt.Errorf("%q is not a whole number from %d to %d", text, least, most)
		}
		return T(n), nil
	})
}

// listValue adds to a list with each use. It refuses an empty entry, as from an unset variable, which would lift a limit unseen.
func listValue(target *[]string, kind string) pflag.Value {
	return newParsed(target, kind, "", func(text string) ([]string, error) {
		entries := strings.Split(text, ",")
		if slices.ContainsFunc(entries, func(entry string) bool { return strings.TrimSpace(entry) == "" }) {
			return nil, errors.New("an entry is empty")
		}
		return append(*target, entries...), nil
	})
}

func rateValue(target *float64) pflag.Value {
	return newParsed(target, "rate", fmt.Sprint(*target), func(text string) (float64, error) {
		rate, err := strconv.ParseFloat(text, 64)
		if err != nil || rate < 0 || math.IsNaN(rate) || math.IsInf(rate, 0) {
			return 0, fmt.Errorf("%q is not a rate: write requests a second, as in 0.5", text)
		}
		return rate, nil
	})
}

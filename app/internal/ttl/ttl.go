// Package ttl reads and writes lifetimes such as "90", "5m" and "2d".
package ttl

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Day and Max extend the time package's units. No link lives longer than Max.
const (
	Day = 24 * time.Hour
	Max = 365 * Day
)

var units = []struct {
	letter, name string
	length       time.Duration
}{
	{"d", "day", Day}, {"h", "hour", time.Hour}, {"m", "minute", time.Minute}, {"s", "second", time.Second},
	{"w", "week", 7 * Day}, // last, because it is read but never written
}

// Parse reads a positive whole number with an optional unit: s, m, h, d or w.
func Parse(text string) (time.Duration, error) {
	digits, length := strings.TrimSpace(text), time.Second
	for _, unit := range units {
		if rest, ok := strings.CutSuffix(digits, unit.letter); ok {
			digits, length = rest, unit.length
			break
		}
	}
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		return 0, fmt.Errorf("%q is not a lifetime: write a whole number and one of s, m, h, d or w, as in 30m or 7d", text)
	}
	count, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || count < 1 || count > int64(Max/length) {
		return 0, fmt.Errorf("%q is out of range: a lifetime is from 1 second to 365 days", text)
	}
	return time.Duration(count) * length, nil
}

// Format writes whole seconds in the form that Parse reads.
func Format(d time.Duration) string {
	count, letter, _ := largestUnit(d)
	return strconv.FormatInt(count, 10) + letter
}

// Words writes whole seconds for people: "1 day", "90 minutes".
func Words(d time.Duration) string {
	count, _, name := largestUnit(d)
	if count != 1 {
		name += "s"
	}
	return fmt.Sprintf("%d %s", count, name)
}

func largestUnit(d time.Duration) (count int64, letter, name string) {
	d = d.Truncate(time.Second)
	i := 0
	for d%units[i].length != 0 {
		i++
	}
	return int64(d / units[i].length), units[i].letter, units[i].name
}

// Package size reads and writes byte counts such as "256KiB".
package size

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
)

// Parse reads a number of bytes with an optional unit, binary (KiB) or decimal (kB).
func Parse(text string) (int64, error) {
	n, err := humanize.ParseBytes(text)
	// The library drops commas, which would read the European "1,5MiB" as 15.
	if err != nil || n > math.MaxInt64/2 || strings.Contains(text, ",") {
		return 0, fmt.Errorf("%q is not a size: write bytes, or a number and a unit as in 256KiB or 2GiB", text)
	}
	return int64(n), nil
}

// Format writes n for people, rounded down so that a limit is never overstated.
func Format(n int64) string {
	if n == 1 {
		return "1 byte"
	}
	value, unit := float64(n), "bytes"
	for _, larger := range []string{"KiB", "MiB", "GiB", "TiB"} {
		if value >= 1024 {
			value, unit = value/1024, larger
		}
	}
	if value >= 100 {
		value = math.Floor(value)
	}
	return strconv.FormatFloat(math.Floor(value*10)/10, 'f', -1, 64) + " " + unit
}

// ContentCapacity estimates how much content that does not compress fits into
// an envelope of the given size, after base64, the JSON and a long file name.
func ContentCapacity(envelopeBytes int64) int64 {
	const overhead = 1024
	return max(envelopeBytes-overhead, 0) / 4 * 3
}

// FileLimit names a sender's limit on files in chunks, and how to get a higher one.
func FileLimit(limit, withAccount int64, hasAccount bool) string {
	text, flag := "this server takes no large or several files", "--max-file-size"
	if limit > 0 {
		text = "this server takes " + Format(limit) + " of files a link"
	}
	if !hasAccount {
		text, flag = text+" without an account", "--public-max-file-size"
		if withAccount > limit {
			return text + "; sign in to send up to " + Format(withAccount) + ", or ask its operator to raise " + flag
		}
	}
	return text + "; ask its operator to raise " + flag
}

package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"time"
)

// table lines cells up. Others may have chosen their text, so none can break out of its cell.
func table(rows [][]string) string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(columns, inert(strings.Join(strings.Fields(cell), " ")), "\t")
		}
		fmt.Fprintln(columns)
	}
	_ = columns.Flush() // Writing to memory cannot fail.
	var lines []string
	for line := range strings.Lines(text.String()) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return strings.Join(lines, "\n")
}

// localTime is absolute, so it is right whatever this machine's clock says.
func localTime(t time.Time) string { return t.Local().Format("2006-01-02 15:04 MST") }

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

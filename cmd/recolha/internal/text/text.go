// Package text words figures and lays out tables for a terminal, the same way in every command.
package text

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// Blank stands in a cell that has no figure.
const Blank = "-"

// Printable keeps users' text from steering the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, text)
}

// Message is a printable text of several lines, with all but the first indented alike.
func Message(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i, line := range lines {
		lines[i] = Printable(strings.TrimSpace(line))
	}
	return strings.Join(lines, "\n  ")
}

// Line writes one printable line.
func Line(w io.Writer, format string, args ...any) {
	fmt.Fprintln(w, Printable(fmt.Sprintf(format, args...)))
}

// Columns writes rows as a table of printable cells. Each letter of align, l or r, says to which side a column keeps.
func Columns(w io.Writer, align string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			format := "%-*s  "
			if align[i] == 'r' {
				format = "%*s  "
			}
			fmt.Fprintf(&line, format, widths[i], cell)
		}
		Line(w, "%s", strings.TrimRight(line.String(), " "))
	}
}

// Cells words each value as [fmt.Sprint] does.
func Cells(values ...any) []string {
	cells := make([]string, len(values))
	for i, value := range values {
		cells[i] = fmt.Sprint(value)
	}
	return cells
}

// Counted puts a number before a regular noun.
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Seconds words a wall time.
func Seconds(seconds float64) string {
	if seconds < 60 {
		return fmt.Sprintf("%.1fs", seconds)
	}
	return (time.Duration(seconds) * time.Second).String()
}

// Gap words an open gap as a percentage. It rounds up, so that it claims no more than is proved.
func Gap(gap *float64) string {
	if gap == nil {
		return Blank
	}
	millionths := max(1, math.Round(1e6**gap)) // as plans store it
	return fmt.Sprintf("%.2f%%", math.Ceil(millionths/100)/100)
}

package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/recolha/recolha/schemas"
)

// Notes collects what the user should be told.
type Notes []schemas.Note

// Assume records a choice made for the user.
func (n *Notes) Assume(format string, args ...any) { n.add(schemas.NoteAssumed, format, args) }

// Total records a count or a sum.
func (n *Notes) Total(format string, args ...any) { n.add(schemas.NoteTotal, format, args) }

// Warn records something doubtful.
func (n *Notes) Warn(format string, args ...any) { n.add(schemas.NoteWarning, format, args) }

func (n *Notes) add(kind, format string, args []any) {
	if note := (schemas.Note{Kind: kind, Text: fmt.Sprintf(format, args...)}); !slices.Contains(*n, note) {
		*n = append(*n, note)
	}
}

// Count writes a whole number with commas between its thousands.
func Count[N int | int64](n N) string { return group(strconv.FormatInt(int64(n), 10)) }

// Counted writes a count with its noun, which takes an s in the plural.
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Amount writes a quantity with commas between its thousands.
func Amount(q schemas.Quantity) string { return group(q.String()) }

func group(number string) string {
	digits := strings.TrimPrefix(number, "-")
	whole, _, _ := strings.Cut(digits, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		cut := at + len(number) - len(digits)
		number, digits = number[:cut]+","+number[cut:], digits[:at]+","+digits[at:]
	}
	return number
}

// Quote shows a user's text in a message, cut short if it is long.
func Quote(text string) string {
	if short := fmt.Sprintf("%.60s", text); short != text {
		return strconv.Quote(short + "…")
	}
	return strconv.Quote(text)
}

// List quotes the first few texts, and counts the rest.
func List(texts []string) string {
	const most = 25
	var quoted []string
	for _, text := range texts[:min(most, len(texts))] {
		quoted = append(quoted, Quote(text))
	}
	if len(texts) > most {
		return fmt.Sprintf("%s and %s more", strings.Join(quoted, ", "), Count(len(texts)-most))
	}
	return strings.Join(quoted, ", ")
}

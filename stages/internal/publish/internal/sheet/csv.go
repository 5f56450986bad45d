package sheet

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"
	"unicode"
)

// CSV is one truck's sheet for a spreadsheet.
func (s *Sheets) CSV(truck int) ([]byte, error) {
	l := s.language
	load := l.Load
	if unit := s.table.Fleet.AmountUnit; unit != "" {
		load += " (" + unit + ")"
	}
	rows := [][]string{{l.Number, l.Trip, l.Turn, l.Street, l.Until, l.Action, l.Kerb, l.Distance + " (m)", l.Elapsed, load, l.StreetID}}
	for i, line := range s.lines[truck] {
		metres := ""
		if line.length > 0 {
			metres = strconv.FormatFloat(line.length.Float(), 'f', 0, 64)
		}
		rows = append(rows, []string{
			strconv.Itoa(i + 1), strconv.Itoa(line.trip), l.turns[line.turn], inert(line.street), inert(line.until), s.actionName(line.action),
			line.kerb, metres, s.clock(line.elapsed, true), l.exact(line.load), inert(strings.Join(line.ids, " ")),
		})
	}
	out := bytes.NewBufferString("\ufeff") // or Excel takes UTF-8 for a legacy code page
	writer := csv.NewWriter(out)
	writer.Comma, writer.UseCRLF = l.separator, true
	err := writer.WriteAll(rows)
	return out.Bytes(), err
}

// inert keeps a spreadsheet from running text as a formula, by an apostrophe before each sign that could begin one.
// That includes signs after a separator, since a spreadsheet in another language splits the line elsewhere.
func inert(text string) string {
	if !strings.ContainsAny(text, formulaSigns) {
		return text
	}
	var out strings.Builder
	begins := true
	for _, c := range text {
		if begins && strings.ContainsRune(formulaSigns, c) {
			out.WriteByte('\'')
		}
		begins = strings.ContainsRune(",;\t\r\n", c) || begins && (unicode.IsSpace(c) || c == '"')
		out.WriteRune(c)
	}
	return out.String()
}

const formulaSigns = "=+-@"

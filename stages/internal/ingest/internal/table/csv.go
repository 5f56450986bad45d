package table

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

var separatorLine = regexp.MustCompile(`(?i)^"?sep=([\t,;|: ])"?[,; \t]*\n`)

func (t *Table) readText(expected headings) error {
	text, err := t.File.Text(input.MaxFile, t.Habits)
	if err != nil {
		return err
	}
	t.Garbled = text.Garbled
	return t.parseText(text.Content, expected)
}

func (t *Table) parseText(text string, expected headings) error {
	if head := strings.TrimSpace(text[:min(len(text), 100)]); strings.HasPrefix(head, "<") || strings.HasPrefix(head, "{") {
		return t.File.Errorf("it holds HTML, XML or JSON, not a table; check the file and its extension")
	}
	s := scanner{file: t.File, text: text, line: 1}
	if hint := separatorLine.FindStringSubmatch(text[:min(len(text), 2*input.MaxColumns)]); hint != nil {
		s.text, s.line, s.separator = text[len(hint[0]):], 2, hint[1][0]
	} else {
		s.separator = s.likeliestSeparator(expected)
	}
	if s.separator != ';' { // semicolons go with decimal commas, though not always
		t.Usual = '.'
	}
	rows, err := s.rows(allRows)
	if err != nil {
		return err
	}
	if err := t.take(rows, expected); err != nil {
		return err
	}
	return t.checkWidths(strings.HasSuffix(text, "\n"))
}

// checkWidths lets a row leave out its last cells, as spreadsheets do, unless the file may have been cut there.
func (t *Table) checkWidths(lastLineEnded bool) error {
	for i, row := range t.Rows {
		if len(row.Cells) > len(t.Header) && !isBlank(row.Cells[len(t.Header):]) {
			return t.Errorf(i, Absent, "it has %d cells, but the header has %d; put quotes round a cell that holds the separator",
				len(row.Cells), len(t.Header))
		}
		if last := i == len(t.Rows)-1; last && !lastLineEnded && len(row.Cells) < len(t.Header) {
			return t.Errorf(i, Absent, "the file ends after %d of this row's %d cells, so it seems cut off; save it again",
				len(row.Cells), len(t.Header))
		}
	}
	return nil
}

// scanner splits CSV. The standard library's reader either refuses a space after a closing quote, or lets one stray
// quote swallow the rest of the file in silence.
type scanner struct {
	file      input.File
	text      string
	line      int
	separator byte
}

// likeliestSeparator is the one that shows the best header.
func (s scanner) likeliestSeparator(expected headings) byte {
	choice, best := byte(','), likeness{}
	for _, separator := range []byte(",;\t|") {
		trial := s
		trial.separator, trial.text = separator, s.text[:min(len(s.text), 1<<20)]
		rows, _ := trial.rows(headerDepth) // the rows before a fault are evidence enough
		if _, l := expected.find(rows); l.beats(best) {
			choice, best = separator, l
		}
	}
	return choice
}

// rows reads up to so many filled rows.
func (s *scanner) rows(most int) ([]Row, error) {
	kept := rowList{file: s.file}
	var cells []string
	for s.skipEmptyLines(); s.text != "" && len(kept.rows) < most; s.skipEmptyLines() {
		line := s.line
		cells = cells[:0]
		for more := true; more && len(cells) <= input.MaxColumns; {
			cell, err := s.cell()
			if len(cell) > input.MaxCell {
				err = fmt.Errorf("%w; check the file's separators and quotes", input.ErrLongCell)
			}
			if err != nil {
				return kept.rows, s.file.ErrorAt(fmt.Sprintf("row %d", line), "%w", err)
			}
			cells, more = append(cells, input.Clean(cell)), s.nextCell()
		}
		if err := kept.add(line, cells); err != nil {
			return kept.rows, err
		}
	}
	return kept.rows, nil
}

func (s *scanner) skipEmptyLines() {
	rest := strings.TrimLeft(s.text, "\n")
	s.text, s.line = rest, s.line+len(s.text)-len(rest)
}

// nextCell steps over the end of a cell, and reports whether its row goes on.
func (s *scanner) nextCell() bool {
	if s.text == "" {
		return false
	}
	end := s.text[0]
	if s.text = s.text[1:]; end == '\n' {
		s.line++
	}
	return end != '\n'
}

func (s *scanner) bare() string {
	end := 0
	for end < len(s.text) && s.text[end] != s.separator && s.text[end] != '\n' {
		end++
	}
	cell := s.text[:end]
	s.text = s.text[end:]
	return cell
}

var errOpenQuote = fmt.Errorf("a quote opens here and is not closed, or the file is cut off; close it, and write a quote inside a text as %s", `""`)

func (s *scanner) cell() (string, error) {
	start := s.text
	if s.separator != ' ' {
		start = strings.TrimLeft(start, " ")
	}
	inside, quoted := strings.CutPrefix(start, `"`)
	if !quoted {
		return s.bare(), nil
	}
	end := 0
	for {
		next := strings.IndexByte(inside[end:], '"')
		if next < 0 {
			return "", errOpenQuote
		}
		if end += next; !strings.HasPrefix(inside[end:], `""`) {
			break
		}
		end += 2
	}
	cell, breaks := strings.ReplaceAll(inside[:end], `""`, `"`), strings.Count(inside[:end], "\n")
	s.text, s.line = inside[end+1:], s.line+breaks
	switch rest := s.bare(); {
	case strings.TrimSpace(rest) == "":
		return cell, nil
	case breaks > 0: // the closing quote was the opening one of a later row
		return "", errOpenQuote
	default:
		return `"` + cell + `"` + rest, nil
	}
}

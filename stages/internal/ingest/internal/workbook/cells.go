package workbook

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/markup"
)

// value gathers the text of a cell, or a shared text.
type value []byte

// add takes a stored value, and the runs of a formatted text. It leaves formulas and guides to pronunciation.
func (v *value) add(token *markup.Reader) error {
	if in := token.Within(0); in == "v" || in == "t" && token.Within(1) != "rPh" {
		if *v = append(*v, token.Text...); len(*v) > input.MaxCell {
			return input.ErrLongCell
		}
	}
	return nil
}

// escaped is how a workbook writes a character that XML cannot hold.
var escaped = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

func (v value) text() string {
	text := string(v)
	if strings.Contains(text, "_x") {
		text = escaped.ReplaceAllStringFunc(text, func(escape string) string {
			code, _ := strconv.ParseUint(escape[2:6], 16, 16)
			return string(rune(code))
		})
	}
	return input.Clean(text)
}

func (b *Book) readStrings(part string) error {
	var v value
	return b.scan(part, func(token *markup.Reader) error {
		if token.Kind == markup.Text {
			return v.add(token)
		}
		if token.Kind == markup.End && token.Name == "si" {
			b.strings, v = append(b.strings, v.text()), v[:0]
		}
		if len(b.strings) > maxStrings {
			return b.file.TooMany("different texts", maxStrings)
		}
		return nil
	})
}

const maxStrings = input.MaxCells / 2

// Rows calls visit with each row that is not blank, until it gives an error, and then gives that. The cells have been
// through [input.Clean], and the slice is reused.
func (b *Book) Rows(sheet Sheet, visit func(number int, cells []string) error) error {
	r := sheetReader{Book: b}
	var stop error
	err := b.scan(sheet.part, func(token *markup.Reader) error {
		switch {
		case token.Kind == markup.Start:
			return r.open(token.Name, token.Attributes)
		case token.Kind == markup.Text:
			return r.value.add(token)
		case token.Name == "c":
			return r.closeCell()
		case token.Name == "row" && len(r.cells) > 0:
			stop, r.cells = visit(r.row, r.cells), r.cells[:0]
		}
		return stop
	})
	if stop != nil {
		return stop
	}
	return b.explain(err)
}

// sheetReader holds the row and the cell that are open. One that does not give its place follows the one before.
type sheetReader struct {
	*Book
	row, column int // from 1
	cells       []string
	kind        string
	value       value
}

func (r *sheetReader) open(name string, a markup.Attributes) (err error) {
	switch place := a.Get("r"); name {
	case "row":
		if r.row, r.column = r.row+1, 0; place != "" {
			if r.row, err = strconv.Atoi(place); err != nil {
				return fmt.Errorf("%s is not a row's number", input.Quote(place))
			}
		}
	case "c":
		if r.column, r.kind, r.value = r.column+1, a.Get("t"), r.value[:0]; place != "" {
			r.column, err = columnOf(place)
		}
	}
	return err
}

// columnOf reads the letters of a place such as AB12.
func columnOf(place string) (column int, err error) {
	letters := strings.ToUpper(strings.Trim(place, "$0123456789"))
	if letters == "" || len(letters) > 3 || strings.Trim(letters, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != "" {
		return 0, fmt.Errorf("%s is not a cell's place", input.Quote(place))
	}
	for _, letter := range letters {
		column = 26*column + int(letter-'A') + 1
	}
	return column, nil
}

func (r *sheetReader) closeCell() error {
	cell := r.value.text()
	switch {
	case cell == "":
	case r.kind == "s":
		index, err := strconv.Atoi(cell)
		if err != nil || index < 0 || index >= len(r.strings) {
			return errors.New("a cell refers to a text that is missing")
		}
		cell = r.strings[index]
	case r.kind == "" || r.kind == "n":
		cell = input.Unambiguous(cell)
	}
	switch {
	case cell == "":
		return nil
	case r.column > input.MaxColumns:
		return r.file.TooMany("columns", input.MaxColumns)
	case r.column <= len(r.cells):
		return fmt.Errorf("the cells of row %d are out of order", r.row)
	}
	r.cells = append(append(r.cells, make([]string, r.column-1-len(r.cells))...), cell)
	return nil
}

package table

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// Texts gives a column's cells, unless the file's unknown code page has garbled one.
func (t *Table) Texts(c Column) ([]string, error) {
	texts := make([]string, len(t.Rows))
	for row := range texts {
		if texts[row] = t.Cell(row, c); t.Garbled && !input.IsPlain(texts[row]) {
			return nil, input.NeedsKey(t.Errorf(row, c, "%s is in an encoding that is neither Unicode nor Western; %s", input.Quote(texts[row]), input.EncodingCure))
		}
	}
	return texts, nil
}

// IDs gives columns that hold the same kind of id. Where all their numbers are whole, they lose what a spreadsheet
// added, so that 12.0 is 12; among ids such as 12.0 and 12.1, each stays as it is.
func (t *Table) IDs(columns ...Column) ([][]string, error) {
	var given, plain [][]string
	allWhole := true
	for _, c := range columns {
		texts, err := t.Texts(c)
		if err != nil {
			return nil, err
		}
		if row := slices.IndexFunc(texts, input.IsShortened); row >= 0 {
			return nil, t.Errorf(row, c, "a spreadsheet has cut the id %s short; format the column as text, and export it again", texts[row])
		}
		// All the rows of a failed lookup would share one id, and distant streets would meet there.
		if row := slices.IndexFunc(texts, input.IsSpreadsheetError); row >= 0 {
			return nil, t.Errorf(row, c, "%s is a spreadsheet's error, not an id; mend its formula, and export it again", input.Quote(texts[row]))
		}
		wholes, mark := slices.Clone(texts), cmp.Or(t.Habits.Decimal, markOf(texts, 0))
		for row, text := range texts {
			if _, err := input.Number(text, mark); errors.Is(err, input.ErrAmbiguous) {
				mark = t.markOfFile()
			}
			if whole, ok := input.Whole(text, mark); ok && !strings.HasPrefix(text, "+") {
				wholes[row] = whole
			} else if input.IsNumber(text) && strings.ContainsAny(text, ".,") {
				allWhole = false
			}
		}
		given, plain = append(given, texts), append(plain, wholes)
	}
	if allWhole {
		return plain, nil
	}
	return given, nil
}

// markOf is the decimal mark that the cells show; zero if they disagree, and the fallback if they show none.
func markOf(cells []string, fallback byte) byte {
	var shown byte
	for _, cell := range cells {
		if mark := input.DecimalMark(cell); mark != 0 {
			if shown != 0 && shown != mark {
				return 0
			}
			shown = mark
		}
	}
	return cmp.Or(shown, fallback)
}

// markOfFile is the decimal mark that the first rows show in any column.
func (t *Table) markOfFile() byte {
	if t.fileMark == nil {
		var cells []string
		for _, row := range t.Rows[:min(len(t.Rows), 1000)] {
			cells = append(cells, row.Cells...)
		}
		if t.Typed {
			cells = slices.DeleteFunc(cells, func(cell string) bool { return !strings.Contains(cell, ",") })
		}
		t.fileMark = new(markOf(cells, 0))
	}
	return *t.fileMark
}

// number reads a cell of a column that shows the decimal mark, or none.
func (t *Table) number(text string, mark byte) (float64, error) {
	value, err := input.Number(text, cmp.Or(t.Habits.Decimal, mark))
	if !errors.Is(err, input.ErrAmbiguous) {
		return value, err
	}
	if mark = t.markOfFile(); mark == 0 && strings.Contains(text, ".") {
		mark = t.Usual
	}
	return input.Number(text, mark)
}

// Numbers gives a column's numbers, and NaN for its empty cells. The cells may all end in one of the folded units.
func (t *Table) Numbers(c Column, units ...string) ([]float64, error) {
	cells := t.withoutUnit(c, units)
	values, mark := make([]float64, len(cells)), markOf(cells, 0)
	for row, cell := range cells {
		if values[row] = math.NaN(); cell == "" {
			continue
		}
		var err error
		switch values[row], err = t.number(cell, mark); {
		case errors.Is(err, input.ErrAmbiguous):
			return nil, input.NeedsKey(t.Errorf(row, c, `%s is ambiguous: %w; set decimal = "point" or "comma" in the zone file`, input.Quote(cell), err))
		case err != nil:
			return nil, t.Errorf(row, c, "cannot use %s: %w; correct the cell", input.Quote(cell), err)
		}
	}
	return values, nil
}

// withoutUnit gives a column's cells without the first unit met. Another unit stays, and so is no number.
func (t *Table) withoutUnit(c Column, units []string) []string {
	cells, chosen := make([]string, len(t.Rows)), ""
	for row := range cells {
		cells[row] = t.Cell(row, c)
		number := strings.TrimRightFunc(cells[row], func(r rune) bool { return unicode.IsLetter(r) || r == '/' })
		if unit := input.Fold(cells[row][len(number):]); number != "" && slices.Contains(units, unit) && cmp.Or(chosen, unit) == unit {
			cells[row], chosen = strings.TrimSpace(number), unit
		}
	}
	return cells
}

// Empty is what [Table.Quantities] gives for an empty cell.
const Empty schemas.Quantity = -1

// The units that a cell may end in.
var (
	AmountUnits = []string{"kg", "l", "lt", "litres", "liters", "litros"}
	TimeUnits   = []string{"s", "sec", "seconds"}
)

// Quantities gives a column of numbers that may not be negative.
func (t *Table) Quantities(c Column, units ...string) ([]schemas.Quantity, error) {
	values, err := t.Numbers(c, units...)
	quantities := make([]schemas.Quantity, len(values))
	for row, value := range values {
		switch {
		case math.IsNaN(value):
			quantities[row] = Empty
		case value < 0:
			return nil, t.Errorf(row, c, "%s is negative; give zero or more", input.Quote(t.Cell(row, c)))
		default:
			quantities[row] = input.Quantity(value)
		}
	}
	return quantities, err
}

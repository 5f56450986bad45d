// Package table reads rows and columns from CSV files and workbooks, however they were saved, and gives their
// cells as numbers, ids and texts.
package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// Table is a header and the rows of data below it. Its cells have been through [input.Clean].
type Table struct {
	File    input.File
	Header  []string
	Rows    []Row
	RowWord string // what messages call a row
	Garbled bool   // see [input.Text]
	Habits  input.Habits
	Usual   byte // the decimal mark that such a file has when nothing shows one; zero if there is no telling
	Typed   bool // its numbers were stored as numbers, so they say nothing about those stored as text

	fileMark *byte
}

// Row is one row of a table.
type Row struct {
	Number int // as the user's editor counts, from 1
	Cells  []string
}

// Column is a column's place in a table.
type Column int

// Absent stands for a column that the table lacks. Its cells are empty.
const Absent Column = -1

// The extensions of workbooks, and of all the files that [Read] takes.
var (
	WorkbookExtensions = []string{".xlsx", ".xlsm"}
	Extensions         = append([]string{".csv", ".tsv", ".tab"}, WorkbookExtensions...)
)

// Read reads a workbook or a text table. The header is the row, and in a workbook the sheet unless one is named, that
// holds most of the expected headings.
func Read(file input.File, sheet string, expected []string, habits input.Habits) (*Table, error) {
	if file.Is(".xls", ".ods") {
		return nil, file.Errorf("this kind of workbook cannot be read; save it as .xlsx or as CSV")
	}
	t := &Table{File: file, RowWord: "row", Habits: habits}
	var err error
	if file.Is(WorkbookExtensions...) {
		err = t.readWorkbook(sheet, newHeadings(expected))
	} else {
		err = t.readText(newHeadings(expected))
	}
	if err != nil {
		return nil, err
	}
	if len(t.Rows) == 0 {
		return nil, file.Errorf("there are no rows of data below the header %s; export the table again", input.List(t.Header))
	}
	return t, nil
}

// Find gives the column with the first of the names that the header has, in any letter case or spacing. A Shapefile's
// headings count although they are cut to ten letters.
func (t *Table) Find(names ...string) Column {
	for _, name := range names {
		folded := input.Fold(name)
		for _, fits := range []func(string) bool{
			func(h string) bool { return h == name },
			func(h string) bool { return folded != "" && input.Fold(h) == folded },
			func(h string) bool { return folded != "" && foldWithoutUnit(h) == folded },
			func(h string) bool { return t.File.Is(".shp") && len(name) > 10 && strings.EqualFold(h, name[:10]) },
		} {
			if at := slices.IndexFunc(t.Header, fits); at >= 0 && name != "" {
				return Column(at)
			}
		}
	}
	return Absent
}

// Need is [Table.Find] for a column that must be there, once. The cure says what to do if it is not.
func (t *Table) Need(cure string, names ...string) (Column, error) {
	c := t.Find(names...)
	if c == Absent {
		return c, t.File.Errorf("there is no column %s, only %s; %s", input.Quote(names[0]), input.List(t.Header), cure)
	}
	if slices.Contains(t.Header[c+1:], t.Header[c]) {
		return c, t.File.Errorf("two columns are called %s; rename one", input.Quote(t.Header[c]))
	}
	return c, nil
}

// Choose gives the column that a key of the zone file names, which must be there. If the key is not set, it gives
// the first of the usual columns, or [Absent].
func (t *Table) Choose(key, name string, usual ...string) (Column, error) {
	if name == "" {
		return t.Find(usual...), nil
	}
	return t.Need("correct "+key+" in the zone file", name)
}

// Cell is the text of a cell.
func (t *Table) Cell(row int, c Column) string {
	if cells := t.Rows[row].Cells; c != Absent && int(c) < len(cells) {
		return cells[c]
	}
	return ""
}

// Place names a row for a message.
func (t *Table) Place(row int) string { return fmt.Sprintf("%s %d", t.RowWord, t.Rows[row].Number) }

// Errorf is bad input in a cell, or in a row if the column is absent.
func (t *Table) Errorf(row int, c Column, format string, args ...any) error {
	if c == Absent {
		return t.File.ErrorAt(t.Place(row), format, args...)
	}
	return t.File.ErrorAt(t.Place(row)+", column "+input.Quote(t.Header[c]), format, args...)
}

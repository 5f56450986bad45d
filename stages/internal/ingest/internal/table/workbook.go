package table

import (
	"errors"
	"slices"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/workbook"
)

// sheetsSearched is how many of a workbook's sheets are searched for the table.
const sheetsSearched = 100

func (t *Table) readWorkbook(named string, expected headings) (err error) {
	content, size, err := t.File.Stream(input.MaxWorkbook)
	if err != nil {
		return err
	}
	defer content.Close()
	defer t.File.Guard(&err)
	book, err := workbook.Open(t.File, content, size)
	if err != nil {
		return err
	}
	sheet, err := t.chooseSheet(book, named, expected)
	if err != nil {
		return err
	}
	rows, err := t.sheetRows(book, sheet, allRows)
	if err != nil {
		return err
	}
	t.Typed = true
	return t.take(rows, expected)
}

func sheetNames(sheets []workbook.Sheet) string {
	var names []string
	for _, sheet := range sheets {
		names = append(names, sheet.Name)
	}
	return input.List(names)
}

func (t *Table) chooseSheet(book *workbook.Book, named string, expected headings) (workbook.Sheet, error) {
	if named == "" {
		return t.likeliestSheet(book, expected)
	}
	if at := slices.IndexFunc(book.Sheets, func(s workbook.Sheet) bool { return input.Match(s.Name) == input.Match(named) }); at >= 0 {
		return book.Sheets[at], nil
	}
	return workbook.Sheet{}, t.File.Errorf("there is no sheet %s, only %s; correct the key sheet in the zone file", input.Quote(named), sheetNames(book.Sheets))
}

// likeliestSheet is the first of those that show the best header.
func (t *Table) likeliestSheet(book *workbook.Book, expected headings) (workbook.Sheet, error) {
	if len(book.Sheets) == 1 {
		return book.Sheets[0], nil
	}
	var best []workbook.Sheet
	most := -1
	for _, sheet := range book.Sheets[:min(len(book.Sheets), sheetsSearched)] {
		rows, err := t.sheetRows(book, sheet, headerDepth)
		if errors.Is(err, workbook.ErrDamaged) { // it may be the table; a sheet that is only too wide shows that if chosen
			return sheet, err
		}
		_, l := expected.find(rows)
		if sheet.Hidden {
			l.expected = min(l.expected, 1)
		}
		if l.expected > most {
			best, most = nil, l.expected
		}
		if l.expected == most {
			best = append(best, sheet)
		}
	}
	if len(best) > 1 && most > 0 {
		t.Habits.Notes.Warn("%s: the sheets %s all look like the table, and only the first is read; choose one with the key sheet", t.File.Name, sheetNames(best))
	}
	return best[0], nil
}

var errEnough = errors.New("no more rows are wanted")

// sheetRows reads up to so many filled rows.
func (t *Table) sheetRows(book *workbook.Book, sheet workbook.Sheet, most int) ([]Row, error) {
	kept := rowList{file: t.File}
	err := book.Rows(sheet, func(number int, cells []string) error {
		if len(kept.rows) == most {
			return errEnough
		}
		return kept.add(number, cells)
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return kept.rows, err
}

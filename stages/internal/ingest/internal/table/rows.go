package table

import (
	"math"
	"slices"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// allRows asks a reader for as many rows as the limits allow.
const allRows = math.MaxInt

// rowList gathers a file's filled rows, within the limits.
type rowList struct {
	file         input.File
	rows         []Row
	cells, bytes int
}

// add keeps a copy of the cells, unless all are empty.
func (l *rowList) add(number int, cells []string) error {
	if len(cells) > input.MaxColumns {
		return l.file.TooMany("columns", input.MaxColumns)
	}
	if isBlank(cells) {
		return nil
	}
	for _, cell := range cells {
		l.bytes += len(cell)
	}
	switch l.cells += len(cells); {
	case len(l.rows) == input.MaxRows+headerDepth:
		return l.file.TooMany("rows", input.MaxRows)
	case l.cells > input.MaxCells:
		return l.file.TooManyCells()
	case l.bytes > input.MaxFile: // a workbook's cells may all repeat one long text
		return l.file.TooMany("bytes of text", input.MaxFile)
	}
	l.rows = append(l.rows, Row{number, slices.Clone(cells)})
	return nil
}

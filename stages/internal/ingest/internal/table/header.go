package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

const (
	headerDepth    = 50 // how far down a header is looked for
	longestHeading = 200
)

// headings is a set of folded headings.
type headings map[string]bool

func newHeadings(names []string) headings {
	set := headings{}
	for _, name := range names {
		set[input.Fold(name)] = true
	}
	delete(set, "")
	return set
}

var bracketedUnit = regexp.MustCompile(`\s*[(\[（][^()\[\]]*[)\]）]$`)

// foldWithoutUnit lets "Demand (kg)" stand for "demand".
func foldWithoutUnit(heading string) string {
	if len(heading) <= longestHeading {
		heading = bracketedUnit.ReplaceAllString(heading, "")
	}
	return input.Fold(heading)
}

// likeness is how much a row looks like the header.
type likeness struct{ expected, filled int }

func (l likeness) beats(other likeness) bool {
	return l.expected > other.expected || l.expected == other.expected && l.filled > other.filled
}

// find gives the first of the rows that look most like the header.
func (h headings) find(rows []Row) (at int, best likeness) {
	for i, row := range rows[:min(len(rows), headerDepth)] {
		var l likeness
		seen := headings{}
		for _, cell := range row.Cells {
			if cell != "" && !input.IsNumber(cell) {
				l.filled++
			}
			if len(cell) > longestHeading {
				continue
			}
			if name := foldWithoutUnit(cell); (h[name] || h[input.Fold(cell)]) && !seen[name] {
				l.expected, seen[name] = l.expected+1, true
			}
		}
		if l.beats(best) {
			at, best = i, l
		}
	}
	return at, best
}

// take keeps the header and the data among a sheet's filled rows.
func (t *Table) take(rows []Row, expected headings) error {
	if len(rows) == 0 {
		return t.File.Errorf("the file is empty; save it again")
	}
	at, _ := expected.find(rows)
	t.Header = rows[at].Cells
	for t.Header[len(t.Header)-1] == "" {
		t.Header = t.Header[:len(t.Header)-1]
	}
	t.Rows = slices.DeleteFunc(rows[at+1:], func(row Row) bool { return isRemark(row) || slices.Equal(row.Cells, rows[at].Cells) })
	if len(t.Rows) > 0 && isUnits(t.Rows[0]) {
		t.Rows = t.Rows[1:]
	}
	if last := len(t.Rows) - 1; last > 0 && isTotal(t.Rows[last], t.Rows[last-1]) {
		t.Habits.Notes.Assume("%s, %s holds totals, and is not read", t.File.Name, t.Place(last))
		t.Rows = t.Rows[:last]
	}
	return nil
}

func filled(row Row) []string {
	return slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
}

func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
}

// isRemark knows a comment, and the fence around text copied from a web page.
func isRemark(row Row) bool {
	first := row.Cells[0]
	return (strings.HasPrefix(first, "# ") || strings.HasPrefix(first, "```")) && !slices.ContainsFunc(row.Cells[1:], input.IsNumber)
}

var unitWords = newHeadings(strings.Fields(`kg t l lt litres liters litros m m2 m3 km kmh mph s sec secs seconds deg degrees
	text id wkt yesno unit units pcs eur usd`))

// isUnits knows a row that gives each column's unit.
func isUnits(row Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell string) bool { return input.Fold(cell) != "" && !unitWords[input.Fold(cell)] })
}

var totalWords = newHeadings(strings.Fields("total totals totais totale totaal totalgeral grandtotal sum soma suma somme summe gesamt"))

// isTotal knows a last row that has a word for total, numbers, and gaps where the row above has none.
func isTotal(row, above Row) bool {
	cells := filled(row)
	words := slices.DeleteFunc(slices.Clone(cells), input.IsNumber)
	return len(words) == 1 && totalWords[input.Fold(words[0])] && len(cells) < len(filled(above))
}

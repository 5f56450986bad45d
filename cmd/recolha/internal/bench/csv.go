package bench

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/recolha/recolha/schemas"
)

// These limits are far from any real table, and keep the ratios that the tables and the plot show finite.
const (
	mostBytes                  = 16 << 20
	leastPositive, mostInTable = 0.001, 1e15
)

var header = []string{"set", "instance", "solver", "limit_s", "seed", "cost", "bound", "wall_s", "peak_mb"}

func (r *Result) numbers() []*float64 {
	return []*float64{&r.Limit, &r.Seed, &r.Cost, &r.Bound, &r.Seconds, &r.Megabytes}
}

// Append adds the result to a CSV file, and begins the file if need be.
func (r *Result) Append(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return schemas.BadInput("%w; give --csv a file that can be written", err)
	}
	rows := [][]string{{r.Set, r.Name, r.Solver}}
	for _, n := range r.numbers() {
		rows[0] = append(rows[0], strconv.FormatFloat(*n, 'f', -1, 64))
	}
	if info, err := file.Stat(); err == nil && info.Size() == 0 {
		rows = slices.Insert(rows, 0, header)
	}
	return errors.Join(csv.NewWriter(file).WriteAll(rows), file.Close())
}

// ReadResults reads what [Result.Append] wrote.
func ReadResults(path string) ([]Result, error) { return readFile(path, sheet.results) }

// BestKnown holds the best published costs, by set/name.
type BestKnown map[string]float64

// ReadBestKnown reads a table with the columns file and best_known.
func ReadBestKnown(path string) (BestKnown, error) { return readFile(path, sheet.bestKnown) }

// sheet is a CSV file with at least one row, and all its rows of one length.
type sheet struct {
	path string
	rows [][]string
}

func readFile[T any](path string, interpret func(sheet) (T, error)) (none T, err error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // opening a pipe may wait for ever
		return none, schemas.BadInput("%s is a folder or a device; name a CSV file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return none, schemas.BadInput("%w; name a CSV file", err)
	}
	defer file.Close()
	s, err := readSheet(path, file)
	if err != nil {
		return none, err
	}
	return interpret(s)
}

func readSheet(path string, content io.Reader) (sheet, error) {
	s := sheet{path: path}
	data, err := io.ReadAll(io.LimitReader(content, mostBytes+1))
	if len(data) > mostBytes {
		return s, schemas.BadInput("%s: it is over the limit of %d MiB; name a smaller table", path, mostBytes>>20)
	}
	if err == nil {
		s.rows, err = csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))).ReadAll()
	}
	if err == nil && len(s.rows) == 0 {
		err = errors.New("it is empty")
	}
	if err != nil {
		return s, schemas.BadInput("%s cannot be read as a table: %w; give CSV with commas between its cells", path, err)
	}
	return s, nil
}

func (s sheet) number(row, column int, least float64) (float64, error) {
	cell := s.rows[row][column]
	value, err := strconv.ParseFloat(strings.TrimSpace(cell), 64)
	if inRange := value >= least && value <= mostInTable; err != nil || !inRange {
		return 0, schemas.BadInput("%s, row %d: %s is %.40q; give a number from %g to %g", s.path, row+1, s.rows[0][column], cell, least, mostInTable)
	}
	return value, nil
}

func (s sheet) results() ([]Result, error) {
	if !slices.Equal(s.rows[0], header) {
		return nil, schemas.BadInput("%s was not written by recolha bench; give --csv another name", s.path)
	}
	const names = 3 // the columns before the numbers
	var results []Result
	for row := 1; row < len(s.rows); row++ {
		r := Result{Set: s.rows[row][0], Name: s.rows[row][1], Solver: s.rows[row][2]}
		for i, n := range r.numbers() {
			var least float64
			if n == &r.Limit { // its logarithm is plotted
				least = leastPositive
			}
			var err error
			if *n, err = s.number(row, names+i, least); err != nil {
				return nil, err
			}
		}
		results = append(results, r)
	}
	return results, nil
}

func (s sheet) bestKnown() (BestKnown, error) {
	file, cost := slices.Index(s.rows[0], "file"), slices.Index(s.rows[0], "best_known")
	if file < 0 || cost < 0 {
		return nil, schemas.BadInput("%s lacks the column file or best_known; name them in its first row, with commas between", s.path)
	}
	best := BestKnown{}
	for row := 1; row < len(s.rows); row++ {
		if s.rows[row][cost] == "" {
			continue
		}
		value, err := s.number(row, cost, leastPositive)
		if err != nil {
			return nil, err
		}
		name := strings.TrimSpace(s.rows[row][file])
		if earlier, listed := best[name]; listed && earlier != value {
			return nil, schemas.BadInput("%s, row %d: %.80q has another best_known in an earlier row; keep one", s.path, row+1, name)
		}
		best[name] = value
	}
	return best, nil
}

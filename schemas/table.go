package schemas

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/parquet-go/parquet-go"
)

// Table is a Parquet table whose rows are the struct Row. Each field of Row has these tags:
//
//	parquet:"demand,decimal(3:18)"  the column's name and type; a Quantity needs this decimal
//	doc:"Waste to collect."         its line in the reference
//	unit:"amount"                   its unit, if it has one
//	geometry:"LineString"           on an optional []byte of WKB in WGS84: its GeoParquet type
//
// Rows hold no run or zone: the folders give those, so equal content is stored once.
//
// A column that a later release adds must be optional. Older files then read as null there, and older releases pass
// over it, so the format stays.
type Table[Row any] struct {
	Name   string
	Format int    // rises only if a column goes, or changes its type or meaning
	Doc    string // what one row is
}

// The keys of a table's Parquet metadata.
const (
	nameKey   = "recolha.table"
	formatKey = "recolha.format"
	geoKey    = "geo"
)

// These sizes are part of the stored bytes, and so of every digest.
const (
	rowsPerWrite = 1024
	rowsPerGroup = 1 << 20
)

// Write stores the rows. Equal rows give equal bytes.
func (t Table[Row]) Write(w io.Writer, rows []Row) (err error) {
	defer t.explain("writing", &err)
	options := []parquet.WriterOption{
		parquet.Compression(&parquet.Zstd),
		parquet.MaxRowsPerRowGroup(rowsPerGroup),
		parquet.CreatedBy("recolha", "1", "1"), // the default would change with each release of the library
		parquet.KeyValueMetadata(nameKey, t.Name),
		parquet.KeyValueMetadata(formatKey, strconv.Itoa(t.Format)),
	}
	if geo := geoMetadata(t.Describe().Columns); geo != "" {
		options = append(options, parquet.KeyValueMetadata(geoKey, geo))
	}
	writer := parquet.NewGenericWriter[Row](w, options...)
	for batch := range slices.Chunk(rows, rowsPerWrite) {
		if _, err := writer.Write(batch); err != nil {
			return err
		}
	}
	return writer.Close()
}

// Read returns the rows of a Parquet file, after checking that it is this table, in this format.
func (t Table[Row]) Read(data []byte) (rows []Row, err error) {
	defer t.explain("reading", &err)
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)),
		parquet.SkipBloomFilters(true), parquet.SkipPageIndex(true))
	if err != nil {
		return nil, err
	}
	if err := t.check(file); err != nil {
		return nil, err
	}
	reader := parquet.NewGenericReader[Row](file)
	defer func() { err = errors.Join(err, reader.Close()) }()
	return readRows(reader, int(file.NumRows()))
}

// readRows grows its result as rows arrive, since a damaged footer may promise any number.
func readRows[Row any](reader *parquet.GenericReader[Row], promised int) ([]Row, error) {
	var rows []Row
	for len(rows) < promised {
		have := len(rows)
		want := min(promised, max(2*have, 1<<16))
		rows = slices.Grow(rows, want-have)
		n, err := reader.Read(rows[have:want])
		rows = rows[:have+n]
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if n == 0 {
			return nil, fmt.Errorf("the file ends after %d of its %d rows", have, promised)
		}
	}
	return rows, nil
}

// check is needed because the library reads a missing or retyped column as zeros.
func (t Table[Row]) check(file *parquet.File) error {
	if name, _ := file.Lookup(nameKey); name != t.Name {
		return fmt.Errorf("the file holds the table %q", name)
	}
	text, _ := file.Lookup(formatKey)
	switch format, _ := strconv.Atoi(text); {
	case format > t.Format:
		return fmt.Errorf("it has format %d, not %d: %w", format, t.Format, ErrNewerFormat)
	case format != t.Format:
		return fmt.Errorf("it has format %q, not %d", text, t.Format)
	}
	return checkColumns(file.Schema(), parquet.SchemaOf(new(Row)), "")
}

// checkColumns allows the stored columns to be more than those wanted, and to lack optional ones.
func checkColumns(stored, wanted parquet.Node, prefix string) error {
	fields := stored.Fields()
	for _, want := range wanted.Fields() {
		name := prefix + want.Name()
		at := slices.IndexFunc(fields, func(f parquet.Field) bool { return f.Name() == want.Name() })
		switch {
		case at < 0 && want.Optional():
		case at < 0:
			return fmt.Errorf("it lacks the column %s", name)
		case !want.Leaf() && !fields[at].Leaf() && want.Repeated() == fields[at].Repeated():
			if err := checkColumns(fields[at], want, name+"."); err != nil {
				return err
			}
		case !parquet.EqualNodes(fields[at], want):
			return fmt.Errorf("its column %s has another type", name)
		}
	}
	return nil
}

// explain names the table in an error, and turns the library's panics on damaged files into errors.
func (t Table[Row]) explain(doing string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("malformed Parquet: %v", cause)
	}
	if *err != nil {
		*err = fmt.Errorf("%s the table %s: %w", doing, t.Name, *err)
	}
}

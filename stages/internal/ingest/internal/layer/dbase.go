package layer

import (
	"bytes"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
)

// dbase is the .dbf that holds a Shapefile's attributes.
type dbase struct {
	file    input.File
	habits  input.Habits
	fields  []dbaseField
	records []byte
	width   int
	count   int
}

type dbaseField struct {
	start, end int
	numeric    bool
}

const dbaseBlock = 32 // the size of the header, and of each field's description

// languageDrivers gives the code pages that a header's byte may name. Many writers set 0x57 whatever they write.
var languageDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950", 0x57: "1252",
	0x64: "852", 0x65: "866", 0x7c: "874", 0x7d: "1255", 0x7e: "1256", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

// readAttributes gives each shape its row, and drops those whose records are marked as deleted.
func (l *Layer) readAttributes() error {
	d, err := l.openDBase()
	if err != nil {
		return err
	}
	if d.count != len(l.Shapes) {
		return l.File.Errorf("its shapes do not match the %s records of %s; export the layer again", input.Count(d.count), d.file.Name)
	}
	shapes := l.Shapes
	l.Shapes, l.Rows = shapes[:0], make([]table.Row, 0, len(shapes))
	for i, shape := range shapes {
		if cells, kept := l.record(d, i); kept {
			l.Shapes, l.Rows = append(l.Shapes, shape), append(l.Rows, table.Row{Number: i + 1, Cells: cells})
		}
	}
	return nil
}

func (l *Layer) openDBase() (*dbase, error) {
	d := &dbase{file: l.File.Sidecar(".dbf"), habits: l.Habits}
	if !d.file.Exists() {
		return nil, l.File.Errorf("a Shapefile is several files, and %s is missing; copy the .dbf and the .prj with it", d.file.Name)
	}
	data, err := d.file.Bytes(input.MaxFile)
	if err != nil {
		return nil, err
	}
	damaged := d.file.Errorf("it is cut off, or is not a dBase table; export the layer again")
	if len(data) < dbaseBlock {
		return nil, damaged
	}
	start := int(little.Uint16(data[8:]))
	d.count, d.width = int(little.Uint32(data[4:])), int(little.Uint16(data[10:]))
	if start <= dbaseBlock || d.width == 0 || int64(start)+int64(d.count)*int64(d.width) > int64(len(data)) {
		return nil, damaged
	}
	if d.records = data[start:]; d.habits.Encoding == nil {
		d.habits.Encoding = l.codePage(data[29])
	}
	at := 1 // after the mark of a deleted record
	for block := data[dbaseBlock:start]; len(block) >= dbaseBlock && block[0] != '\r'; block = block[dbaseBlock:] {
		name, _, _ := bytes.Cut(block[:11], []byte{0})
		l.Header = append(l.Header, input.Clean(d.habits.Decode(d.file, name).Content))
		d.fields = append(d.fields, dbaseField{at, at + int(block[16]), block[11] == 'N' || block[11] == 'F'})
		if at += int(block[16]); at > d.width {
			return nil, damaged
		}
	}
	return d, l.checkSize()
}

// codePage is the one that the .cpg or the header names, or nil.
func (l *Layer) codePage(driver byte) encoding.Encoding {
	named, _ := l.File.Sidecar(".cpg").Bytes(input.MaxSettings) // the file is optional, and often empty
	for _, name := range []string{string(named), languageDrivers[driver]} {
		if page, err := input.Encoding(name); err == nil {
			return page
		}
	}
	return nil
}

// record gives a record's cells, unless it is marked as deleted.
func (l *Layer) record(d *dbase, index int) (cells []string, kept bool) {
	record := d.records[index*d.width:]
	if record[0] == '*' {
		return nil, false
	}
	cells = make([]string, 0, len(d.fields))
	for _, field := range d.fields {
		text := d.habits.Decode(d.file, bytes.Trim(record[field.start:field.end], " \x00"))
		cell := input.Clean(text.Content)
		if l.Garbled = l.Garbled || text.Garbled; field.numeric {
			cell = input.Unambiguous(strings.Trim(cell, "*")) // stars stand for no value
		}
		cells = append(cells, cell)
	}
	return cells, true
}

// Package workbook reads the cells of an .xlsx file (ECMA-376, part 1), a row at a time.
//
// We read it ourselves: excelize holds a whole sheet in memory to tell a cell's type, and takes a sheet that is cut
// off for a shorter one.
package workbook

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/markup"
)

// Book is an open workbook.
type Book struct {
	Sheets []Sheet // at least one

	file    input.File
	parts   map[string]*zip.File // by [partName]
	strings []string             // the texts that cells share
}

// Sheet is one of a workbook's sheets.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// maxListed bounds a workbook's lists of sheets and of parts.
const maxListed = 10_000

// Open reads a workbook's list of sheets and its shared texts.
func Open(file input.File, content io.ReaderAt, size int64) (*Book, error) {
	b := &Book{file: file, parts: map[string]*zip.File{}}
	err := b.listParts(content, size)
	if err == nil {
		err = b.readIndex()
	}
	return b, b.explain(err)
}

// ErrDamaged marks a fault in the workbook itself, as against a sheet that is past a limit.
var ErrDamaged = errors.New("it is cut off, has a password or is no workbook")

func (b *Book) explain(err error) error {
	if err == nil || errors.Is(err, schemas.ErrBadInput) {
		return err
	}
	return b.file.Errorf("%w (%.200s); save it again as .xlsx or as CSV", ErrDamaged, err.Error())
}

func (b *Book) listParts(content io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(content, size)
	if err != nil {
		return err
	}
	limit := input.UnpackedLimit(size, input.MaxUnpackedWorkbook)
	left := uint64(limit)
	for _, part := range archive.File { // the zip reader holds each to the size that it declares
		if part.UncompressedSize64 > left {
			return b.file.UnpacksTooFar(limit)
		}
		left -= part.UncompressedSize64
		b.parts[partName("", part.Name)] = part
	}
	return nil
}

// partName resolves a name from a folder. Writers differ in letter case and in slashes.
func partName(folder, name string) string {
	if name = strings.ReplaceAll(name, `\`, "/"); !path.IsAbs(name) {
		name = path.Join("/", folder, name)
	}
	return strings.ToLower(name)
}

func (b *Book) readIndex() error {
	roots, err := b.relations("/")
	if err != nil {
		return err
	}
	index := cmp.Or(roots.byType["officeDocument"], "/xl/workbook.xml")
	related, err := b.relations(index)
	if err != nil {
		return err
	}
	sheets, err := b.elements(index, "sheet")
	if err != nil {
		return err
	}
	for _, sheet := range sheets {
		id, state := sheet.Get("id"), sheet.Get("state")
		if part, listed := related.byID[id]; listed {
			b.Sheets = append(b.Sheets, Sheet{sheet.Get("name"), state != "" && state != "visible", part})
			delete(related.byID, id)
		}
	}
	if len(b.Sheets) == 0 {
		return errors.New("it has no sheets")
	}
	if shared := cmp.Or(related.byType["sharedStrings"], "/xl/sharedstrings.xml"); b.parts[shared] != nil {
		return b.readStrings(shared)
	}
	return nil
}

// relations are the parts that one part refers to.
type relations struct{ byID, byType map[string]string }

func (b *Book) relations(part string) (relations, error) {
	r := relations{map[string]string{}, map[string]string{}}
	folder, name := path.Split(part)
	list := partName(folder, "_rels/"+name+".rels")
	if b.parts[list] == nil {
		return r, nil
	}
	found, err := b.elements(list, "Relationship")
	for _, relation := range found {
		target := partName(folder, relation.Get("Target"))
		r.byID[relation.Get("Id")], r.byType[path.Base(relation.Get("Type"))] = target, target
	}
	return r, err
}

// elements gives the attributes of a part's elements of one name.
func (b *Book) elements(part, name string) (found []markup.Attributes, err error) {
	err = b.scan(part, func(token *markup.Reader) error {
		if token.Kind == markup.Start && token.Name == name {
			found = append(found, slices.Clone(token.Attributes))
		}
		if len(found) > maxListed {
			return b.file.TooMany("sheets and parts", maxListed)
		}
		return nil
	})
	return found, err
}

// scan visits each token of a part.
func (b *Book) scan(part string, visit func(*markup.Reader) error) error {
	if b.parts[part] == nil {
		return fmt.Errorf("it lacks the part %s", input.Quote(part))
	}
	content, err := b.parts[part].Open()
	if err != nil {
		return err
	}
	defer content.Close()
	document, err := markup.NewReader(content)
	for err == nil {
		if err = document.Next(); err == nil {
			err = visit(document)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

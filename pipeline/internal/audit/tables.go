package audit

import (
	"os"
	"slices"
	"strings"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// checkTable checks a file under tables. Most are hard links to stored bytes, which need no second reading.
func (a *auditor) checkTable(summary string, table schemas.PlacedFile) {
	name, _ := archive.TableAt(table.Path)
	if name == "" {
		a.fault(summary, "it lists %q, which is no place for a table", table.Path)
		return
	}
	a.tables[table.Path] = true
	file := a.archive.Path(table.Path)
	if !a.checkBlob(schemas.Artifact{Name: name, Digest: table.Digest}) || !sameFile(file, a.archive.BlobPath(table.Digest)) {
		a.checkFile(file, "the table", table.Digest)
	}
}

func sameFile(x, y string) bool {
	first, err := os.Stat(x)
	second, otherErr := os.Stat(y)
	return err == nil && otherErr == nil && os.SameFile(first, second)
}

// sweepTables finds files under tables that no run placed, which would change the answer to a query.
func (a *auditor) sweepTables() {
	for _, file := range a.filesUnder(a.archive.Path(archive.TablesFolder)) {
		if file = archive.TablesFolder + "/" + file; !a.tables[file] && !a.placedLate(file) {
			a.fault(a.archive.Path(file), "no run wrote this file")
		}
	}
}

// placedLate reports whether a file is a sound table that a run placed, and was killed before it could say so.
func (a *auditor) placedLate(file string) bool {
	if _, run := archive.TableAt(file); !slices.Contains(a.cutShort, run) {
		return false
	}
	digest, err := archive.DigestOfFile(a.archive.Path(file))
	return err == nil && a.blobs[digest] && strings.HasSuffix(file, digest.Short()+".parquet")
}

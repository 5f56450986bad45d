package ingest

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// Source is what one ingest job reads: a zone file with the files that it names, a benchmark file, or a map.
type Source struct {
	Name   string
	Path   string // as the user would know it
	Params Params
	Files  []File
	Err    error // bad input that is plain before the job runs; it names the file by its path
}

// Sources finds the sources in a command's ZONE arguments. A bad one has its Err set, and does not stop the others.
func Sources(arguments []string, overrides Overrides) []Source {
	var sources []Source
	seen := map[string]bool{}
	for _, argument := range arguments {
		for _, found := range find(argument) {
			if absolute, _ := filepath.Abs(found.Path); !seen[absolute] {
				seen[absolute] = true
				sources = append(sources, found.describe(overrides))
			}
		}
	}
	return sources
}

// find gives a file, or the zone files at any depth in a folder.
func find(argument string) []Source {
	if info, err := os.Stat(argument); err != nil || !info.IsDir() {
		return []Source{{Path: argument}}
	}
	w := walk{seen: map[string]bool{}}
	w.visit(argument)
	folder := input.OnDisk(argument)
	switch {
	case len(w.found) == 0:
		return []Source{{Path: argument, Err: folder.Errorf("the folder holds no zone.toml at any depth; write one with recolha init, or name a map or a benchmark file")}}
	case len(w.found) > input.MaxZones:
		return []Source{{Path: argument, Err: folder.TooMany("zones", input.MaxZones)}}
	}
	return w.found
}

// walk follows links to folders, but visits each folder once. It leaves out hidden ones.
type walk struct {
	seen  map[string]bool
	found []Source
}

func (w *walk) visit(folder string) {
	target, _ := filepath.EvalSymlinks(folder)
	if target, _ = filepath.Abs(target); w.seen[target] || len(w.found) > input.MaxZones {
		return
	}
	w.seen[target] = true
	entries, err := os.ReadDir(folder)
	if err != nil {
		w.found = append(w.found, Source{Path: folder, Err: schemas.BadInput("%w; make the folder readable, or move it away", err)})
	}
	for _, entry := range entries {
		inner, isFolder := filepath.Join(folder, entry.Name()), entry.IsDir()
		if entry.Type()&fs.ModeSymlink != 0 {
			info, err := os.Stat(inner)
			isFolder = err == nil && info.IsDir()
		}
		if isFolder && !strings.HasPrefix(entry.Name(), ".") {
			w.visit(inner)
		} else if !isFolder && strings.EqualFold(entry.Name(), "zone.toml") {
			w.found = append(w.found, Source{Path: inner})
		}
	}
}

// describe names the source and lists its files.
func (s Source) describe(overrides Overrides) Source {
	main := input.OnDisk(s.Path)
	absolute, _ := filepath.Abs(s.Path)
	base := filepath.Base(absolute)
	stem, _, _ := strings.Cut(base, ".")
	if s.Name = cmp.Or(stem, base); isZoneFile(main) {
		s.Name = strings.Trim(filepath.Base(filepath.Dir(absolute)), `/\`)
	}
	if s.Err == nil {
		s.Err = s.add(input.File{Name: s.Path, Key: base}, s.Path)
	}
	if s.Err == nil && isZoneFile(main) {
		s.Err = s.addNamedFiles(main, overrides)
	}
	s.Name = cmp.Or(input.Clean(s.Name), "zone")
	s.Params = Params{Name: s.Name, File: base, Overrides: overrides}
	return s
}

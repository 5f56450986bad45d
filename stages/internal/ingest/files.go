package ingest

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
	"github.com/recolha/recolha/stages/internal/ingest/internal/osm"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

// File is an input of a job.
type File struct {
	Name string // the job's name for it, which holds no folder of this machine
	Path string
}

// addNamedFiles lists the files that a zone file names, and checks its keys.
func (s *Source) addNamedFiles(main input.File, overrides Overrides) error {
	settings, err := zonefile.Read(main, new(input.Notes))
	if err != nil {
		return err
	}
	s.Name = cmp.Or(settings.Name, s.Name)
	for _, role := range []struct{ name, key, written string }{
		{"streets", "streets", settings.Streets}, {"demand", "demand.file", settings.Demand.File},
		{"containers", "containers.file", settings.Containers.File}, {"areas", "areas.file", settings.Areas.File},
	} {
		if role.written == "" {
			continue
		}
		file, onDisk := named(nil, role.name, role.written), resolve(filepath.Dir(s.Path), role.written)
		file.Name = onDisk
		if err := s.add(file, onDisk); err != nil {
			return settings.Errorf(role.key, "%w", err)
		}
	}
	return settle(settings, overrides)
}

// resolve finds a file that a zone file names. One written on Windows may have backslashes, or another letter case.
func resolve(folder, written string) string {
	var path string
	for _, spelling := range []string{written, strings.ReplaceAll(written, `\`, "/")} {
		if path = filepath.FromSlash(spelling); !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		if found, ok := inAnyCase(path); ok {
			return found
		}
	}
	return path
}

func inAnyCase(path string) (string, bool) {
	if _, err := os.Stat(path); err == nil {
		return path, true
	}
	entries, _ := os.ReadDir(filepath.Dir(path))
	alike := func(e fs.DirEntry) bool {
		return strings.EqualFold(input.Clean(e.Name()), input.Clean(filepath.Base(path)))
	}
	if at := slices.IndexFunc(entries, alike); at >= 0 && !slices.ContainsFunc(entries[at+1:], alike) {
		return filepath.Join(filepath.Dir(path), entries[at].Name()), true
	}
	return path, false
}

// add lists a file with its sidecars. It checks the size now, before the file is hashed and copied.
func (s *Source) add(file input.File, path string) error {
	if err := checkFile(file, path, sizeLimit(file)); err != nil {
		return err
	}
	s.Files = append(s.Files, File{file.Key, path})
	if !file.Is(".shp") {
		return nil
	}
	for _, extension := range layer.Sidecars {
		sidecar := file.Sidecar(extension)
		found, ok := inAnyCase(input.OnDisk(path).Sidecar(extension).Key)
		if info, err := os.Stat(found); !ok || err == nil && info.Mode().IsRegular() && info.Size() == 0 && extension != ".dbf" {
			continue // the others are optional, and some writers leave them empty
		}
		if err := s.add(sidecar, found); err != nil {
			return err
		}
	}
	return nil
}

// checkFile looks before it opens, since opening a pipe would wait for a writer.
func checkFile(file input.File, path string, limit int64) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return file.Errorf("it is a folder, a pipe or a device; name a file")
	}
	if err == nil {
		var opened *os.File
		if opened, err = os.Open(path); err == nil {
			err = opened.Close()
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		return file.Missing()
	}
	if err != nil {
		return file.Errorf("it cannot be read (%w); check its name and its permissions", errors.Unwrap(err))
	}
	return file.CheckSize(info.Size(), limit)
}

// sizeLimit is the most that the file's reader takes.
func sizeLimit(file input.File) int64 {
	switch {
	case isZoneFile(file) || file.Is(".prj", ".cpg"):
		return input.MaxSettings
	case file.Is(table.WorkbookExtensions...):
		return input.MaxWorkbook
	case file.Is(osm.Extensions...):
		return input.MaxMap
	}
	return input.MaxFile
}

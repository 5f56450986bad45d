// Package bench measures the product on benchmark files as a user would run it, and HGS-CARP beside it.
package bench

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/recolha/recolha/schemas"
)

// Instance is one zone to measure. Its set is the folder that holds it.
type Instance struct{ Set, Name, Path string }

// Find lists the files that the arguments name and, at any depth in their folders, the zones and benchmark files.
func Find(arguments []string) ([]Instance, error) {
	var found []Instance
	for _, argument := range arguments {
		root, err := filepath.Abs(argument)
		if err == nil {
			root, err = filepath.EvalSymlinks(root)
		}
		if err != nil {
			return nil, schemas.BadInput("%w; name a benchmark file, or a folder of them", err)
		}
		before := len(found)
		err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			_, noZone := os.Stat(filepath.Join(path, "zone.toml"))
			if noZone == nil || !entry.IsDir() && (path == root || slices.Contains([]string{".dat", ".txt"}, filepath.Ext(path))) {
				found = append(found, Instance{filepath.Base(filepath.Dir(path)), entry.Name(), path})
			}
			if noZone == nil {
				return fs.SkipDir
			}
			return nil
		})
		if err != nil {
			return nil, schemas.BadInput("%w; make it readable", err)
		}
		if len(found) == before {
			return nil, schemas.BadInput("%s holds no .dat or .txt file and no zone.toml; name another folder", argument)
		}
	}
	return found, nil
}

// Package output reads the folder that recolha run writes: its runs, their zones, and each zone's tables and plan.
//
// It changes nothing, needs no server, and may be used while a run is writing. Every table and plan is checked
// against its digest, name, format and columns before it is returned, so a damaged file gives an error that names it.
// What only a later release can read gives an error that matches [schemas.ErrNewerFormat].
package output

import (
	"slices"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// Folder is an output folder, as it was when it was opened.
type Folder struct {
	Dir  string
	Runs []string // their ids, oldest first; at least one
}

// Open lists a folder's runs. A folder without any gives an error that matches [schemas.ErrBadInput].
func Open(dir string) (*Folder, error) {
	_, runs, err := archive.Existing(dir)
	if err != nil {
		return nil, err
	}
	return &Folder{dir, runs}, nil
}

// Run is one run's summary, and the way to its results.
type Run struct {
	schemas.RunSummary
	Folder *Folder `json:"-"`
	Zones  []Zone  `json:"zones"` // those of the summary, in the same order
}

// Run reads the one run whose id starts or ends with the text, or the latest if there is no text.
func (f *Folder) Run(id string) (*Run, error) {
	id, err := archive.FindRun(f.Dir, f.Runs, id)
	if err != nil {
		return nil, err
	}
	summary, err := archive.In(f.Dir).Summary(id)
	if err != nil {
		return nil, err
	}
	run := &Run{RunSummary: summary, Folder: f}
	for _, zone := range summary.Zones {
		run.Zones = append(run.Zones, Zone{zone, f.Dir})
	}
	return run, nil
}

// OpenRun is [Open] followed by [Folder.Run].
func OpenRun(dir, id string) (*Run, error) {
	folder, err := Open(dir)
	if err != nil {
		return nil, err
	}
	return folder.Run(id)
}

// Earlier reads the run before this one.
func (r *Run) Earlier() (*Run, error) {
	at := slices.Index(r.Folder.Runs, r.Run)
	if at < 1 {
		return nil, schemas.BadInput("%s holds no run before %s; run again, or give two folders", r.Folder.Dir, r.Run)
	}
	return r.Folder.Run(r.Folder.Runs[at-1])
}

// Zone finds a zone by its name.
func (r *Run) Zone(name string) (Zone, error) {
	var names []string
	for i := range r.Zones {
		if r.Zones[i].Name == name {
			return r.Zones[i], nil
		}
		names = append(names, r.Zones[i].Name)
	}
	return Zone{}, schemas.BadInput("the run %s has no zone %q; its zones are %s", r.Run, name, archive.Some(names))
}

package stages

import (
	"context"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest"
	"github.com/recolha/recolha/stages/internal/publish"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Overrides take the place of a zone's keys, and are written as on the command line. Empty ones change nothing.
type Overrides struct {
	Depot                     string   // a junction's id, or lon,lat
	Disposal                  []string // likewise
	Capacity, Vehicles, Shift string
}

// Source is a zone file with the files that it names, a benchmark file, or a map. It yields one zone, or one for each
// of its areas. Only [Sources] can make one.
type Source struct {
	Name string // of its zone, or the stem of its areas' names
	Path string
	Err  error // bad input that is plain before the files are read

	found ingest.Source
}

// checked refuses a source that a caller wrote by hand, and that so lists no files.
func (s Source) checked() ingest.Source {
	if s.found.Path == "" && s.found.Err == nil {
		s.found.Err = schemas.BadInput("%s: this source did not come from stages.Sources; pass its path to that", s.Path)
	}
	return s.found
}

// Sources finds the sources in files, and at any depth in folders. A bad one has its Err set, and does not stop the
// others.
func Sources(paths []string, overrides Overrides) (sources []Source) {
	for _, s := range ingest.Sources(paths, ingest.Overrides(overrides)) {
		sources = append(sources, Source{s.Name, s.Path, s.Err, s})
	}
	return sources
}

// Zone is a zone in memory, just as its tables would give it.
type Zone struct {
	Name      string
	Problem   *model.Zone
	Streets   []schemas.Street // by [model.StreetID], with the input's own ids, names and lines
	Tasks     []schemas.Task   // by [model.TaskID]
	Omissions []schemas.Omission

	labels *stored.Labels
}

// Load reads a source's zones into memory, and stores nothing.
func Load(ctx context.Context, source Source) ([]Zone, error) {
	read, err := ingest.Load(ctx, source.checked())
	var zones []Zone
	for _, z := range read {
		zones = append(zones, Zone{z.Name, z.Problem, z.Labels.Streets, z.Labels.Tasks, z.Labels.Omissions, z.Labels})
	}
	return zones, err
}

// Verdict is what driving a plan showed.
type Verdict struct {
	Faults     []string         // none for a valid plan
	Cost       schemas.PlanCost // as driven, whatever the plan says
	Waste      schemas.PlanWaste
	Vehicles   int
	Incomplete bool // the plan leaves a task, or waste that the user listed was left out
}

// Verify drives any plan street by street through a zone that [Load] gave.
func (z Zone) Verify(plan *schemas.Plan) Verdict {
	return Verdict(publish.Judge(plan, z.Problem, z.labels))
}

// ReadPlan reads a plan.json that a user may have edited or written, within the limits on input. Its errors name the
// file.
func ReadPlan(path string) (*schemas.Plan, error) { return ingest.ReadPlan(path) }

// Starter is what a user has for a first zone file: the paths of some files, and any overrides.
type Starter struct {
	Folder                             string // where the zone file will be
	Streets, Containers, Demand, Areas string
	Overrides                          Overrides
}

// ZoneFile reads the files, and gives a commented zone file for them.
func (s Starter) ZoneFile() (string, error) {
	return ingest.Starter{
		Folder: s.Folder, Streets: s.Streets, Containers: s.Containers, Demand: s.Demand, Areas: s.Areas, Overrides: ingest.Overrides(s.Overrides),
	}.ZoneFile()
}

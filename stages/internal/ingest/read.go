package ingest

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/benchmark"
	"github.com/recolha/recolha/stages/internal/ingest/internal/centreline"
	"github.com/recolha/recolha/stages/internal/ingest/internal/edgelist"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/layer"
	"github.com/recolha/recolha/stages/internal/ingest/internal/osm"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
	"github.com/recolha/recolha/stages/internal/ingest/internal/table"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zones"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Zone is a zone in memory, just as its tables would give it.
type Zone struct {
	Name    string
	Problem *model.Zone
	Labels  *stored.Labels
}

// Load reads a source's zones into memory, and stores nothing.
func Load(ctx context.Context, source Source) ([]Zone, error) {
	if source.Err != nil {
		return nil, source.Err
	}
	r, err := read(ctx, source.open, source.Params)
	return r.zones, source.Explain(err)
}

// Explain puts the source's path into an error of its job, which knows the file only by its name.
func (s Source) Explain(err error) error {
	switch {
	case err == nil || strings.HasPrefix(err.Error(), s.Path):
		return err
	case strings.HasPrefix(err.Error(), s.Params.File) && strings.HasSuffix(s.Path, s.Params.File):
		return fmt.Errorf("%s%w", strings.TrimSuffix(s.Path, s.Params.File), err)
	}
	return fmt.Errorf("%s: %w", s.Path, err)
}

func (s Source) open(name string) (*os.File, error) {
	if at := slices.IndexFunc(s.Files, func(f File) bool { return f.Name == name }); at >= 0 {
		return os.Open(s.Files[at].Path)
	}
	return nil, fs.ErrNotExist
}

// reading is all that a source yields. Each zone's notes begin with the shared ones.
type reading struct {
	zones []Zone
	notes input.Notes
	seeds schemas.Seeds
}

func read(ctx context.Context, open input.Opener, params Params) (r reading, err error) {
	in := zones.Input{Name: params.Name, Habits: input.Habits{Notes: &r.notes}}
	if err := readStreetsAndSettings(&in, input.File{Name: params.File, Key: params.File, Open: open}, params.Overrides); err != nil {
		return r, err
	}
	if err := ctx.Err(); err != nil {
		return r, err
	}
	in.DemandFile = named(open, "demand", in.Settings.Demand.File)
	in.ContainerFile = named(open, "containers", in.Settings.Containers.File)
	in.AreasFile = named(open, "areas", in.Settings.Areas.File)
	built, err := zones.Build(in)
	for _, zone := range built {
		zone.Labels.Notes = slices.Concat(r.notes, zone.Labels.Notes)
		r.zones = append(r.zones, Zone(zone))
	}
	r.seeds = in.Settings.Seeds
	return r, err
}

// named is the input that a zone file names in one of its roles. Its key has no folder of the user's.
func named(open input.Opener, role, written string) input.File {
	return input.File{Name: written, Key: role + "/" + path.Base(strings.ReplaceAll(written, `\`, "/")), Open: open}
}

func readStreetsAndSettings(in *zones.Input, main input.File, overrides Overrides) (err error) {
	streetFile := main
	switch {
	case isZoneFile(main):
		if in.Settings, err = zonefile.Read(main, in.Habits.Notes); err == nil {
			streetFile = named(main.Open, "streets", in.Settings.Streets)
		}
	case readerOf(main) == nil:
		in.Map, in.Settings, err = benchmark.Read(main)
	default:
		in.Settings = bareSettings(main, overrides, in.Habits.Notes)
	}
	if err != nil {
		return err
	}
	if err := settle(in.Settings, overrides); err != nil || in.Map != nil {
		return err
	}
	if in.Habits, err = in.Settings.Habits(in.Habits.Notes); err != nil {
		return err
	}
	reader := readerOf(streetFile)
	if reader == nil {
		return in.Settings.Errorf("streets", "%s is no kind of file that Recolha reads; %s", input.Quote(streetFile.Name), streetsCure)
	}
	in.Map, err = reader(streetFile, in.Settings, in.Habits)
	return err
}

func settle(settings *zonefile.Settings, overrides Overrides) error {
	if err := settings.Override(zonefile.Overrides(overrides)); err != nil {
		return err
	}
	return settings.Check()
}

// bareSettings are those of a map that comes with no zone file.
func bareSettings(file input.File, overrides Overrides, notes *input.Notes) *zonefile.Settings {
	s := zonefile.New(file)
	if len(overrides.Disposal) == 0 {
		s.Disposal, s.DepotIsSite = make([]schemas.DisposalKeys, 1), true
		s.Give(zonefile.DisposalKey(0, "at"))
		notes.Warn("no disposal site is given, so trucks unload at the depot; name one with --disposal")
	}
	return s
}

func isZoneFile(file input.File) bool { return file.Is(".toml") }

const streetsCure = "use a map (.osm, .osm.gz, .osm.pbf), centre lines (.geojson, .shp) or a table of streets (.csv, .xlsx)"

// readerOf chooses by the file's extension, and gives nil if there is no reader for it.
func readerOf(file input.File) func(input.File, *zonefile.Settings, input.Habits) (*streets.Map, error) {
	switch {
	case file.Is(table.Extensions...):
		return edgelist.Read
	case file.Is(osm.Extensions...):
		return osm.Read
	case file.Is(layer.Extensions...):
		return centreline.Read
	}
	return nil
}

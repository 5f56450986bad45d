package ingest_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest"
	"github.com/recolha/recolha/stages/internal/stagetest"
	"github.com/recolha/recolha/stages/internal/stored"
)

// runStage stores the folder's files, removes the folder, and runs the job.
func runStage(t *testing.T, bench *stagetest.Bench, folder string) (stagetest.Outputs, ingest.Facts) {
	t.Helper()
	source := ingest.Sources([]string{folder}, ingest.Overrides{})[0]
	require.NoError(t, source.Err)
	inputs := bench.Make(func(job *pipeline.Job) (err error) {
		for _, file := range source.Files {
			data, readErr := os.ReadFile(file.Path)
			err = errors.Join(err, readErr, job.WriteFile(file.Name, data))
		}
		return err
	})
	require.NoError(t, os.RemoveAll(folder))
	return stagetest.Run(bench, ingest.Stage, source.Params, inputs)
}

func TestTheJobStoresWhatLoadGivesAndItsKeyHoldsNoPath(t *testing.T) {
	town := files{"zone.toml": graphZone + "shift = 900\n[seeds]\nspacing = 5", "streets.csv": triangle + "4,X,Y,no,1,1,2,\n"}
	bench, folder := stagetest.New(t), town.write(t)
	out, facts := runStage(t, bench, folder)
	assert.Equal(t, []ingest.ZoneFacts{{Name: "town", Streets: 4, Tasks: 3, Omitted: 1, LeavesListedWaste: true, Timed: true}}, facts.Zones)
	assert.Equal(t, schemas.Seeds{Shortfall: 2, Spacing: 5}, facts.Seeds)
	require.Len(t, out.Manifest.Warnings, 1)
	assert.Equal(t, `1 street left out as unreachable, with 2 of listed waste: "4"`, out.Manifest.Warnings[0].Text)
	bench.Make(func(job *pipeline.Job) error {
		zone, err := stored.Zone(job)
		assert.Equal(t, town.load(t).Problem, zone)
		return err
	}, out.Zone("town"))

	spec, err := json.Marshal(out.Manifest.JobSpec)
	require.NoError(t, err)
	assert.NotContains(t, string(spec), filepath.Dir(folder))
	elsewhere, _ := runStage(t, bench, town.write(t))
	assert.Equal(t, out.Manifest.Key, elsewhere.Manifest.Key)
}

func TestNewWeightsLeaveTheNetworksBytes(t *testing.T) {
	bench := stagetest.New(t)
	before, _ := runStage(t, bench, files{"zone.toml": graphZone, "streets.csv": triangle}.write(t))
	after, _ := runStage(t, bench, files{"zone.toml": graphZone, "streets.csv": strings.Replace(triangle, "7,,,", "7,9,9,", 1)}.write(t))
	for _, table := range stored.NetworkTables {
		assert.Equal(t, bench.File(before, table), bench.File(after, table))
	}
	assert.NotEqual(t, bench.File(before, "tasks"), bench.File(after, "tasks"))
}

func TestSourcesAreFoundAtAnyDepthAndABadOneStopsNoOther(t *testing.T) {
	folder := files{
		"a/zone.toml": graphZone, "a/STREETS.CSV": triangle,
		"b/zone.toml":   "nonsense",
		"c/a/zone.toml": graphZone, "c/a/streets.csv": triangle,
		"d/e/Zone.TOML": strings.Replace(graphZone, "streets.csv", `..\data\s.shp`, 1), "d/data/s.shp": "x", "d/data/s.DBF": "x", "d/data/s.cpg": "",
		".hidden/zone.toml": graphZone,
	}.write(t)
	sources := ingest.Sources([]string{folder, filepath.Join(folder, "a"), filepath.Join(folder, "d", "data"), "absent.osm.pbf"}, ingest.Overrides{})
	require.Len(t, sources, 6)
	for i, want := range []string{"", "is not TOML", "", "", "holds no zone.toml", "absent.osm.pbf: there is no such file"} {
		if want == "" {
			assert.NoError(t, sources[i].Err)
		} else {
			assert.ErrorIs(t, sources[i].Err, schemas.ErrBadInput)
			assert.ErrorContains(t, sources[i].Err, want)
		}
	}
	assert.Equal(t, ingest.File{Name: "streets/s.dbf", Path: filepath.Join(folder, "d", "data", "s.DBF")}, sources[3].Files[2])
	assert.Len(t, sources[3].Files, 3)
}

package output_test

import (
	"archive/zip"
	"errors"
	"io/fs"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

var stored = testenv.Root("pipeline", "output", "testdata")

func unpack(file, into string) error {
	packed, err := zip.OpenReader(file)
	if err != nil {
		return err
	}
	defer packed.Close()
	return os.CopyFS(into, packed)
}

// TestMain runs the tests and examples beside the first stored run.
func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "recolha-output-")
	if err == nil {
		err = errors.Join(unpack(filepath.Join(stored, "first.zip"), dir), os.Chdir(dir))
	}
	if err != nil {
		log.Fatal(err)
	}
	code := m.Run()
	_ = errors.Join(os.Chdir(stored), os.RemoveAll(dir))
	os.Exit(code)
}

func count[Row any](table schemas.Table[Row]) func(output.Zone) (int, error) {
	return func(zone output.Zone) (int, error) {
		rows, err := output.Rows(zone, table)
		return len(rows), err
	}
}

var readers = map[string]func(output.Zone) (int, error){
	"network": count(schemas.Network), "turns": count(schemas.Turns), "streets": count(schemas.Streets), "tasks": count(schemas.Tasks),
	"places": count(schemas.Places), "fleet": count(schemas.Fleets), "containers": count(schemas.Containers),
	"omissions": count(schemas.Omissions), "notes": count(schemas.Notes), "paths": count(schemas.Paths), "bounds": count(schemas.Bounds),
	"flow_certificates": count(schemas.FlowCertificates), "cut_certificates": count(schemas.CutCertificates), "cuts": count(schemas.Cuts),
	"multigraph": count(schemas.Multigraph), "trips": count(schemas.Trips), "merges": count(schemas.Merges), "gaps": count(schemas.Gaps),
	"pieces": count(schemas.Pieces), "progress": count(schemas.Progress), "steps": count(schemas.Steps), "jobs": count(schemas.Jobs),
}

func TestEveryTableOfEveryStoredRunCanBeRead(t *testing.T) {
	require.Len(t, readers, len(schemas.Tables()))
	files, err := filepath.Glob(filepath.Join(stored, "*.zip"))
	require.NoError(t, err)
	for _, file := range files {
		dir := t.TempDir()
		require.NoError(t, unpack(file, dir))
		run, err := output.OpenRun(filepath.Join(dir, "out"), "")
		require.NoError(t, err)
		zone := run.Zones[0]
		for name, read := range readers {
			rows, err := read(zone)
			require.NoError(t, err, file)
			placed, _ := filepath.Glob(filepath.Join(dir, "out", "tables", name))
			if len(placed) > 0 && !slices.Contains([]string{"containers", "omissions"}, name) {
				assert.Positive(t, rows, "%s in %s", name, file)
			}
		}
		steps, err := output.Rows(zone, schemas.Steps)
		require.NoError(t, err)
		var cost schemas.Quantity
		for _, step := range steps {
			cost += step.Cost
		}
		assert.Equal(t, zone.Figures.Cost.Total, cost)
	}
}

func TestAZoneGivesItsFilesAndSources(t *testing.T) {
	run, err := output.OpenRun("out", "")
	require.NoError(t, err)
	zone := run.Zones[0]
	routes, err := zone.ReadFile(schemas.RoutesFile)
	require.NoError(t, err)
	published, err := os.ReadFile(filepath.Join("out", zone.Plan, schemas.RoutesFile))
	require.NoError(t, err)
	assert.Equal(t, published, routes)
	_, err = zone.ReadFile("../index.html")
	require.ErrorIs(t, err, fs.ErrNotExist)
	_, err = output.Zone{}.ReadPlan()
	require.ErrorIs(t, err, fs.ErrNotExist)

	sources, err := zone.Sources()
	require.NoError(t, err)
	own, err := os.ReadFile("ribeira/zone.toml")
	require.NoError(t, err)
	require.Len(t, sources, 2)
	assert.Equal(t, schemas.JobArtifact{Name: "zone.toml", Digest: string(schemas.DigestOf(own)), Size: int64(len(own))}, sources[1])
}

func TestWhatIsNoOutputFolderIsBadInput(t *testing.T) {
	for _, dir := range []string{"ribeira", "ribeira/zone.toml", "missing"} {
		_, err := output.Open(dir)
		require.ErrorIs(t, err, schemas.ErrBadInput)
		assert.ErrorContains(t, err, dir)
	}
}

// readAll sums up everything that can be read of the latest run.
func readAll(out string) (all []any, err error) {
	run, err := output.OpenRun(out, "")
	if err != nil {
		return nil, err
	}
	for _, zone := range run.Zones {
		plan, err := zone.ReadPlan()
		if err != nil {
			return nil, err
		}
		steps, err := output.Rows(zone, schemas.Steps)
		if err != nil {
			return nil, err
		}
		all = append(all, plan, steps)
	}
	return all, nil
}

func TestDamageGivesAnErrorThatNamesTheFileAndNeverOtherRows(t *testing.T) {
	out := t.TempDir()
	require.NoError(t, os.CopyFS(out, os.DirFS("out")))
	want, err := readAll(out)
	require.NoError(t, err)
	random, refused := rand.New(rand.NewPCG(1, 2)), map[string]bool{}
	require.NoError(t, filepath.WalkDir(filepath.Join(out, ".recolha"), func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || entry.Name() == "lock" {
			return err
		}
		sound, err := os.ReadFile(file)
		require.NoError(t, err)
		flipped := slices.Clone(sound)
		flipped[random.IntN(len(sound))] ^= 1 << random.IntN(8)
		for _, damaged := range [][]byte{nil, sound[:len(sound)/2], flipped} {
			require.NoError(t, os.WriteFile(file, damaged, 0o666))
			if got, err := readAll(out); err == nil {
				assert.Equal(t, want, got)
			} else if refused[file] = true; len(damaged) < len(sound) {
				assert.ErrorContains(t, err, file)
			}
		}
		return os.WriteFile(file, sound, 0o666)
	}))
	assert.Len(t, refused, 4, "the folder's format, the manifest, the plan and the steps")
}

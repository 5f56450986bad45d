package ingest_test

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest"
)

// summarise prints what the outside checker's reader finds in each file.
const summarise = `
import json, sys, zones
for path in sys.argv[1:]:
    z = zones.read(path)
    s = z.streets.values()
    print(json.dumps([len(s), sum(x.oneway for x in s), sum(x.required for x in s), sum(x.travel for x in s), sum(x.service for x in s if x.required),
                      sum(x.demand for x in s), z.capacity, z.shift or 0, sum(z.disposal.values()), int(z.depot), sum(map(int, z.disposal))]))`

func TestEveryBenchmarkDialectIsReadAsTheOutsideCheckerReadsIt(t *testing.T) {
	sets, err := filepath.Glob(filepath.Join(testenv.Shared(t, "data", "benchmarks"), "*", "*"))
	require.NoError(t, err)
	var paths []string
	for i, path := range sets {
		if i+1 == len(sets) || filepath.Dir(sets[i+1]) != filepath.Dir(path) { // the last of each set
			paths = append(paths, path)
		}
	}
	python := exec.CommandContext(t.Context(), testenv.Tool(t, "python3"), append([]string{"-B", "-c", summarise}, paths...)...)
	python.Dir = testenv.Shared(t, "check")
	output, err := python.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, python.Start())
	answers := json.NewDecoder(output)
	for _, path := range paths {
		var want []int64
		require.NoError(t, answers.Decode(&want))
		assert.Equal(t, want, summary(t, load(t, path, ingest.Overrides{})), path)
	}
	require.NoError(t, python.Wait())
}

func summary(t *testing.T, zone ingest.Zone) []int64 {
	z := zone.Problem
	id := func(text string) (n int64) {
		require.NoError(t, json.Unmarshal([]byte(text), &n))
		return n
	}
	var oneWay, travel, unload, sites int64
	for _, s := range z.Streets {
		if travel += int64(s.Travel); s.OneWay {
			oneWay++
		}
	}
	for _, site := range zone.Labels.Sites {
		unload, sites = unload+int64(site.Unload), sites+id(site.Junction)
	}
	return []int64{
		int64(len(z.Streets)), oneWay, int64(len(z.Tasks)), travel / model.Scale, int64(z.Service()) / model.Scale, int64(z.Demand()) / model.Scale,
		int64(z.Fleet.Capacity) / model.Scale, int64(z.Fleet.Shift) / model.Scale, unload / model.Scale, id(zone.Labels.Depot.Junction), sites,
	}
}

const smallBenchmark = "NAME : x\r\nCAPACITY : 9\rDUMPING_COST : 4\nMAX_TRIP : 50\nLIST_REQ_EDGES :\n(0,-2) serv_cost 3 trave_cost 5 demand 0\n" +
	"LIST_NOREQ_ARCS :\n(-2,7) cost 1\n(7,0) cost 1\nDEPOT : 0\n"

func TestABenchmarksSiteFollowsItsDepotAndItsShiftNeedsSites(t *testing.T) {
	folder := files{"a.b.dat": smallBenchmark, "sites.txt": smallBenchmark + "DUMPING_SITES : 7,-2"}.write(t)
	zone := load(t, filepath.Join(folder, "a.b.dat"), ingest.Overrides{Depot: "7", Vehicles: "2"})
	assert.Equal(t, "a", zone.Name)
	assert.Equal(t, []model.Site{{At: zone.Problem.Depot, Unload: 4000}}, zone.Problem.Sites)
	assert.Equal(t, model.Fleet{Capacity: 9000, Vehicles: 2}, zone.Problem.Fleet)
	assert.Equal(t, []model.Task{{Directions: model.EitherWay, Service: 3000}}, zone.Problem.Tasks)

	zone = load(t, filepath.Join(folder, "sites.txt"), ingest.Overrides{})
	assert.Equal(t, model.Time(50_000), zone.Problem.Fleet.Shift)
	assert.Len(t, zone.Problem.Sites, 2)
}

func TestBrokenBenchmarksAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		smallBenchmark[:len(smallBenchmark)-10]:                     "no DEPOT",
		smallBenchmark[:len(smallBenchmark)-19]:                     "line 9",
		"Dear planner,\nhere is the list.\n":                        "no benchmark file",
		"DEPOT: 1\nCAPACITY: 5\nREQUIRED EDGES: 2\n1 2 3 4\n":       "cut off",
		"DEPOT: 1\nCAPACITY: 5\n1 2 3 6\n":                          "capacity is 5",
		"DEPOT: 1\nCAPACITY: 5\n1 2 99999999999999999999999 4\n":    "too large",
		"DEPOT: 1\nCAPACITY: 5\nLIST_REQ_ARCS :\n(1,2) cost -3 4\n": "negative",
	} {
		_, err := try(t, filepath.Join(files{"x.dat": content}.write(t), "x.dat"), ingest.Overrides{})
		assert.ErrorContains(t, err, want)
	}
}

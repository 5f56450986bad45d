package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// answer is the rows that a query gave.
type answer []map[string]any

// askDuckDB runs queries in an output folder.
func askDuckDB(t *testing.T, out string, queries map[string]string) (answers map[string]answer) {
	t.Helper()
	input, err := json.Marshal(queries)
	require.NoError(t, err)
	script := testenv.Root("cmd", "recolha", "testdata", "duckdb.mjs")
	node := exec.CommandContext(t.Context(), testenv.Tool(t, "node"), script, testenv.NodeModule(t, "@duckdb/node-api"))
	var stderr strings.Builder
	node.Dir, node.Stdin, node.Stderr = out, bytes.NewReader(input), &stderr
	output, err := node.Output()
	require.NoError(t, err, stderr.String())
	require.NoError(t, json.Unmarshal(output, &answers))
	return answers
}

// where keeps the rows that have these values, given as column, value, column, value.
func (a answer) where(pairs ...any) answer {
	return slices.DeleteFunc(slices.Clone(a), func(row map[string]any) bool {
		for pair := range slices.Chunk(pairs, 2) {
			if row[pair[0].(string)] != pair[1] {
				return true
			}
		}
		return false
	})
}

func (a answer) sum(column string) (total float64) {
	for _, row := range a {
		total += row[column].(float64)
	}
	return total
}

// nights is an output folder with two runs of the example. Between them one street's waste grew. One zone is called
// 007, which must not be read as a number.
type nights struct {
	town, out string
	runs      []schemas.RunSummary
	plans     [2]map[string]*schemas.Plan
}

var nightZones = []string{"007", "centro", "ribeira"}

func twoNights(t *testing.T) *nights {
	t.Helper()
	n := &nights{town: exampleTown(t), out: t.TempDir()}
	require.NoError(t, os.Rename(filepath.Join(n.town, "colinas"), filepath.Join(n.town, "007")))
	for night := range n.plans {
		if night == 1 {
			rewrite(t, filepath.Join(n.town, "centro", "streets.csv"), "\n1,1,2,yes,12,124,96,", "\n1,1,2,yes,12,124,2096.5,")
		}
		invoke(t, exitOK, "run", n.town, "--out", n.out, "--effort", "0.02")
		run, err := output.OpenRun(n.out, "")
		require.NoError(t, err)
		n.runs, n.plans[night] = append(n.runs, run.RunSummary), map[string]*schemas.Plan{}
		for _, zone := range nightZones {
			n.plans[night][zone] = publishedPlan(t, n.out, zone)
		}
	}
	return n
}

// eachPlan calls a check with the one row that an answer has for each night's plan of each zone.
func (n *nights) eachPlan(t *testing.T, a answer, check func(row map[string]any, night int, plan *schemas.Plan)) {
	t.Helper()
	for night, run := range n.runs {
		for _, zone := range nightZones {
			rows := a.where("run", run.Run, "zone", zone)
			require.Len(t, rows, 1)
			check(rows[0], night, n.plans[night][zone])
		}
	}
}

func TestDuckDBAnswersEveryShippedQuery(t *testing.T) {
	testenv.NodeModule(t, "@duckdb/node-api")
	n := twoNights(t)
	steps, err := filepath.Glob(filepath.Join(n.out, "tables", "steps", "*", "zone=ribeira", "*"))
	require.NoError(t, err)
	require.Len(t, steps, 2, "a reused result appears in each run")
	first, _ := os.Stat(steps[0])
	second, _ := os.Stat(steps[1])
	assert.True(t, os.SameFile(first, second), "yet is stored once")

	checks := map[string]func(*testing.T, answer){
		"cost-by-part.sql": n.costByPart, "deadhead-by-night.sql": n.deadheadByNight, "gap-by-stage.sql": n.gapByStage,
		"heuristic-wins.sql": n.heuristicWins, "repeated-streets.sql": n.repeatedStreets, "search-progress.sql": n.searchProgress,
		"slow-stages.sql": n.slowStages, "slow-workers.sql": n.slowWorkers, "street-history.sql": n.streetHistory,
		"truck-fill.sql": n.truckFill,
	}
	files, err := filepath.Glob(testenv.Root("docs", "sql", "*"))
	require.NoError(t, err)
	queries := map[string]string{}
	for _, file := range files {
		queries[filepath.Base(file)] = "SET VARIABLE street = '1';\n" + contentOf(t, file)
		assert.Contains(t, contentOf(t, testenv.Root("docs", "analysis.md")), "(sql/"+filepath.Base(file)+")")
	}
	require.ElementsMatch(t, slices.Collect(maps.Keys(checks)), slices.Collect(maps.Keys(queries)), "each query needs a check")

	for _, table := range schemas.Tables() {
		about := table.Describe()
		if _, err := os.Stat(filepath.Join(n.out, "tables", about.Name)); err != nil {
			continue // only larger zones have it
		}
		queries[about.Name] = fmt.Sprintf("DESCRIBE FROM 'tables/%s/*/*/*.parquet'", about.Name)
		checks[about.Name] = func(t *testing.T, a answer) { columnsAsDocumented(t, about, a) }
	}
	queries["geometry"] = `SELECT ST_AsText(geometry) AS line FROM 'tables/streets/*/zone=centro/*.parquet' WHERE street = '1'`
	checks["geometry"] = func(t *testing.T, a answer) {
		require.Len(t, a, 2)
		assert.Equal(t, coordinates(recordsOf(t, n.town, "centro", "streets.csv")[0]["geometry"]), coordinates(a[0]["line"].(string)))
	}
	for name, got := range askDuckDB(t, n.out, queries) {
		t.Run(name, func(t *testing.T) { checks[name](t, got) })
	}
}

// coordinates lists the numbers in WKT.
func coordinates(wkt string) (numbers []float64) {
	for _, word := range strings.FieldsFunc(wkt, func(r rune) bool { return strings.ContainsRune("(), ", r) }) {
		if number, err := strconv.ParseFloat(word, 64); err == nil {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

func columnsAsDocumented(t *testing.T, table schemas.Description, a answer) {
	types := map[string]string{
		"decimal": `DECIMAL\(18,3\)`, "text": "VARCHAR", "int32": "INTEGER", "int64": "BIGINT", "float64": "DOUBLE", "bool": "BOOLEAN",
		"timestamp": "TIMESTAMP WITH TIME ZONE", "geometry": "GEOMETRY.*", "bytes": "BLOB", "struct": "STRUCT.*",
	}
	for _, column := range table.Columns {
		if strings.Contains(column.Name, ".") {
			continue
		}
		rows, element := a.where("column_name", column.Name), strings.ReplaceAll(column.Type, "list of ", "")
		require.Len(t, rows, 1, column.Name)
		require.Contains(t, types, element)
		assert.Regexp(t, "^"+types[element]+strings.Repeat(`\[\]`, strings.Count(column.Type, "list of "))+"$", rows[0]["column_type"], column.Name)
	}
}

package bound_test

import (
	"encoding/csv"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/bound"
	"github.com/recolha/recolha/stages/internal/ingest"
	"github.com/recolha/recolha/stages/internal/stagetest"
)

// zone is a stored zone with its flow bounds.
type zone struct {
	*stagetest.Bench
	tables, flow stagetest.Outputs
	flowValue    schemas.Quantity
}

func load(t testing.TB, path string) zone {
	t.Helper()
	zones, err := ingest.Load(t.Context(), ingest.Sources([]string{path}, ingest.Overrides{})[0])
	require.NoError(t, err)
	return store(t, zones[0].Problem)
}

func store(t testing.TB, problem *model.Zone) zone {
	z := zone{Bench: stagetest.New(t)}
	z.tables = z.Make(func(job *pipeline.Job) error { return stagetest.WriteZone(job, problem) })
	flow, facts := stagetest.Run(z.Bench, bound.Stage, bound.Params{}, z.tables)
	z.flow, z.flowValue = flow, facts.Value
	return z
}

func example(t testing.TB) zone { return load(t, testenv.Root("deploy", "example", "ribeira")) }

func (z zone) cuts(p bound.Params) (stagetest.Outputs, bound.Facts) {
	p.Cuts = true
	return stagetest.Run(z.Bench, bound.Stage, p, z.tables, z.flow.As(bound.Flow))
}

func (z zone) audit(out stagetest.Outputs) pipeline.Findings {
	return stagetest.Check(z.Bench, bound.Stage, z.tables, out)
}

func TestEveryCertifiedBoundPassesItsAudit(t *testing.T) {
	z := example(t)
	flows := z.audit(z.flow)
	assert.Empty(t, flows.Faults)
	assert.Equal(t, 3, flows.Checked)

	out, facts := z.cuts(bound.Params{Effort: 0.1})
	assert.Greater(t, facts.Value, z.flowValue)
	assert.Equal(t, pipeline.Findings{Output: "bounds", Checked: 1}, z.audit(out))
	assert.Empty(t, out.Manifest.Warnings)
}

func TestWithNoTimeTheFlowCertificateStandsForTheCuts(t *testing.T) {
	// One-way streets from the depot to a junction, and only a long one back: balance tells more than the moats do.
	problem := &model.Zone{Network: model.Network{Junctions: 2}, Sites: []model.Site{{}}, Fleet: model.Fleet{Capacity: 9}}
	for street := range model.StreetID(4) {
		problem.Streets = append(problem.Streets, model.Street{To: 1, OneWay: true, Travel: 50})
		problem.Tasks = append(problem.Tasks, model.Task{Street: street, Directions: model.Forwards, Demand: 1})
	}
	problem.Streets = append(problem.Streets, model.Street{From: 1, OneWay: true, Travel: 70})
	z := store(t, problem)
	out, facts := z.cuts(bound.Params{Effort: 1e-9})
	assert.EqualValues(t, 4*70, facts.Value)
	assert.Empty(t, stagetest.Rows(z.Bench, out, schemas.CutCertificates))
	assert.Equal(t, pipeline.Findings{Output: "bounds", Checked: 1}, z.audit(out))
}

func TestAuditRefusesAClaimThatItsCertificateDoesNotSupport(t *testing.T) {
	z := example(t)
	out, _ := z.cuts(bound.Params{Effort: 0.1})
	type tables struct {
		bounds []schemas.Bound
		head   []schemas.CutCertificate
		cuts   []schemas.Cut
	}
	for name, c := range map[string]struct {
		edit func(*tables)
		want string
	}{
		"a raised claim":      {func(f *tables) { f.bounds[0].Value++ }, "its certificate proves only"},
		"a raised multiplier": {func(f *tables) { f.cuts[0].Multiplier += 1e6 * f.head[0].Scale }, "is charged more"},
		"a changed set":       {func(f *tables) { f.cuts[0].Toggles = nil }, "the bound cuts claims"},
		"no cuts":             {func(f *tables) { f.cuts = nil }, "the bound cuts claims"},
		"no certificate":      {func(f *tables) { f.head = nil }, "its certificate proves only"},
		"a potential missing": {func(f *tables) { f.head[0].Potentials = f.head[0].Potentials[1:] }, "one potential for each state"},
		"another name":        {func(f *tables) { f.bounds[0].Method = "lb3-printed" }, "its certificate proves only"},
	} {
		f := tables{stagetest.Rows(z.Bench, out, schemas.Bounds), stagetest.Rows(z.Bench, out, schemas.CutCertificates), stagetest.Rows(z.Bench, out, schemas.Cuts)}
		c.edit(&f)
		verdict := z.audit(z.Make(func(job *pipeline.Job) error {
			return errors.Join(pipeline.Write(job, schemas.Bounds, f.bounds), pipeline.Write(job, schemas.CutCertificates, f.head),
				pipeline.Write(job, schemas.Cuts, f.cuts), pipeline.Write(job, schemas.FlowCertificates, nil))
		}))
		assert.Zero(t, verdict.Checked, name)
		assert.Contains(t, strings.Join(verdict.Faults, "\n"), c.want, name)
	}
}

func TestAJobThatTheClockStoppedIsReplayedExactly(t *testing.T) {
	z := example(t)
	for _, limit := range []time.Duration{time.Nanosecond, 30 * time.Millisecond} {
		out, facts := z.cuts(bound.Params{Time: limit})
		again, replayed := stagetest.Replay(z.Bench, bound.Stage, out)
		assert.NotEmpty(t, facts.Stops)
		assert.Equal(t, facts, replayed)
		assert.Equal(t, out.Manifest.Outputs, again.Manifest.Outputs)
	}
}

func TestTheBoundIsCloseBelowPublishedPlans(t *testing.T) {
	folder := testenv.Shared(t, "data", "benchmarks")
	file, err := os.Open(filepath.Join(folder, "best-known.csv"))
	require.NoError(t, err)
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	require.NoError(t, err)
	for i := 1; i < len(rows); i += 12 {
		best, err := strconv.ParseFloat(rows[i][2], 64)
		require.NoError(t, err)
		_, facts := load(t, filepath.Join(folder, rows[i][0])).cuts(bound.Params{Effort: 0.05})
		assert.LessOrEqual(t, facts.Value.Float(), best, rows[i][0])
		assert.Greater(t, facts.Value.Float(), 0.9*best, rows[i][0])
	}
}

// BenchmarkAudit reads and checks the certificate of a zone with 3,584 tasks.
func BenchmarkAudit(b *testing.B) {
	z := load(b, testenv.Shared(b, "data", "benchmarks", "beijing", "Beijing-10.txt"))
	out, _ := z.cuts(bound.Params{})
	for b.Loop() {
		require.Equal(b, 1, z.audit(out).Checked)
	}
}

package improve

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

var sizes = []int{0, 5, 100, 800, 1500, 2600, 2601, 5000, 5001, 9000, 50_000, 1_000_000}

func TestWithAnEffortTheJobsDoNotDependOnTheWorkers(t *testing.T) {
	for _, tasks := range sizes {
		for _, effort := range []float64{0, 1e-6, 1, 30} {
			one := schedule(Options{Tasks: tasks, Effort: effort, Workers: 1})
			assert.Equal(t, one, schedule(Options{Tasks: tasks, Effort: effort, Workers: 64}))
			assert.Positive(t, one.Work)
			assert.LessOrEqual(t, one.Jobs, mostJobsByEffort, "every job reads the whole zone")
		}
	}
}

func TestWithATimeTheRoundsShareItAndNoPartIsLarge(t *testing.T) {
	for _, tasks := range sizes {
		for _, workers := range []int{1, 2, 3, 64} {
			p := schedule(Options{Tasks: tasks, Timed: workers%2 == 0, Time: 10 * time.Second, Workers: workers})
			ends := 0.0
			if p.Parts > 1 {
				ends = min(5, endsPerTask.Seconds()*float64(tasks))
			}
			assert.InDelta(t, 10, p.Time.Seconds()*float64(p.Rounds)+ends, 1e-6)
			assert.LessOrEqual(t, p.Jobs, workers)
			assert.LessOrEqual(t, tasks/p.Parts, 5000)
			assert.True(t, p.Parts == 1 || p.Parts%p.Jobs == 0, "the jobs have equal shares")
		}
	}
	assert.Equal(t, 2, schedule(Options{Tasks: 3600, Time: 6 * time.Second, Workers: 2}).Parts)
}

func TestMoreWorkersDoNotCutAZoneWhoseTripsAreTimed(t *testing.T) {
	p := schedule(Options{Tasks: 3600, Timed: true, Time: 10 * time.Second, Workers: 4})
	assert.Equal(t, []int{1, 1, 4}, []int{p.Parts, p.Rounds, p.Jobs}, "parts, rounds and jobs")
}

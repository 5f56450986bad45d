package stages

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/improve"
	"github.com/recolha/recolha/stages/internal/timeshare"
)

// mendingEffort is just enough to fit a previous plan to tonight's zone, so that even the first plan keeps its routes.
const mendingEffort = 1e-6

// candidate is a zone that has a valid plan, and could use more time.
type candidate struct {
	*zoneRun
	timeshare.Claim
}

// planByDeadline first publishes a valid plan for every zone, however long that takes. Then it shares the time that is
// left among their searches. A search that is not published in time is dropped, and the first plan stands.
func (n *night) planByDeadline(ctx context.Context, zones []*zoneRun) {
	claims := make([]*candidate, len(zones))
	n.inParallel(len(zones), func(i int) {
		var err error
		if claims[i], err = zones[i].planFirst(ctx); claims[i] == nil {
			zones[i].end(ctx, err)
		}
	})
	if late := time.Since(n.options.Deadline); late > 0 && ctx.Err() == nil {
		n.run.Log().Warn().Msgf("the first plans were ready %v after the deadline; allow more time or more workers", late.Round(time.Millisecond))
	}
	claims = slices.DeleteFunc(claims, func(c *candidate) bool { return c == nil })
	if len(claims) > 0 {
		n.searchUntilDeadline(ctx, claims)
	}
}

// planFirst publishes a plan without searching. It returns nil if there is nothing more to gain.
func (z *zoneRun) planFirst(ctx context.Context) (*candidate, error) {
	defer z.clock()()
	if err := cmp.Or(ctx.Err(), z.findPrevious(ctx)); err != nil {
		return nil, err
	}
	if err := z.reuseSearch(ctx); !errors.Is(err, pipeline.ErrNotStored) {
		return nil, err
	}
	if err := z.try(ctx, z.graph, budget{First: true, Effort: mendingEffort}); err != nil {
		return nil, err
	}
	need := needOf(z.summary.Figures)
	if need == 0 || z.options.Improve != ImproveSearch && z.options.Bound != BoundCuts {
		return nil, nil
	}
	live := *z
	live.summary.State = schemas.ZonePending
	live.report()
	// Starting and ending a search, and publishing again, each take about as long as publishing did.
	overhead := 100*time.Millisecond + 3*z.publishing
	return &candidate{z, timeshare.Claim{Need: need, Overhead: overhead, Most: z.options.Time}}, nil
}

// budgetQuestion asks what share of a night the zone's search was given.
func (z *zoneRun) budgetQuestion() pipeline.Question[budget] {
	return pipeline.Question[budget]{Name: "budget", Params: z.options, Inputs: []pipeline.Inputs{z.tables, pipeline.Stored(z.previous...)}}
}

// reuseSearch publishes the result of an earlier night's search, if the zone is unchanged.
func (z *zoneRun) reuseSearch(ctx context.Context) error {
	stored := z.graph.StoredOnly()
	b, err := z.budgetQuestion().Decide(stored, nil)
	if err != nil {
		return err
	}
	return z.try(ctx, stored, b)
}

// needOf grows with a zone's size, and with the share of its cost that the bound leaves in doubt. It is highest where
// the fleet leaves waste, and has no unit, since zones need not share one.
func needOf(f *schemas.ZoneFigures) float64 {
	const least = 0.02 // even a nearly proven zone gets a look
	switch {
	case f.Bound == nil:
		return 2 * float64(f.Tasks)
	case f.Bound.Optimal:
		return 0
	}
	doubt := (f.Cost.Total - f.Bound.Value).Float() / max(1, (f.Cost.Total-f.Cost.Service).Float())
	return float64(f.Tasks) * min(max(doubt, least), 1)
}

func (n *night) searchUntilDeadline(ctx context.Context, candidates []*candidate) {
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(b.Need, a.Need) })
	// What follows the last search: its plan's files, every unsearched zone's tables, and the run's summary.
	closing := 150*time.Millisecond + time.Duration(len(candidates))*2*time.Millisecond
	inTime, cancel := context.WithDeadline(ctx, n.options.Deadline.Add(-closing))
	defer cancel()

	claims := make([]timeshare.Claim, len(candidates))
	for i, c := range candidates {
		claims[i] = c.Claim
	}
	counter := n.run.Graph(inTime, "")
	shares := timeshare.New(claims, func() int { return counter.Workers(improve.Stage.Name) })
	var searches sync.WaitGroup
	for _, c := range candidates {
		share, release := shares.Next(inTime)
		searches.Go(func() {
			err := c.search(inTime, share)
			release()
			if errors.Is(err, context.DeadlineExceeded) {
				c.summary.Warnings, err = append(c.summary.Warnings, "the deadline left no time to finish the search, so the first plan stands"), nil
			}
			c.end(ctx, err)
		})
	}
	searches.Wait()
}

// divide gives the cut bound a fifth of a share. It may have to run before the search, so their times add up.
func (z *zoneRun) divide(share timeshare.Share) budget {
	b := budget{Effort: z.options.Effort, Time: share.Time, BoundTime: share.Time, Workers: share.Workers}
	if z.options.Improve == ImproveSearch && z.options.Bound == BoundCuts {
		b.BoundTime = share.Time / 5
		b.Time -= b.BoundTime
	}
	return b
}

func (z *zoneRun) search(ctx context.Context, share timeshare.Share) error {
	defer z.clock()()
	if share.Time == 0 {
		return cmp.Or(ctx.Err(), context.DeadlineExceeded)
	}
	question := z.budgetQuestion()
	if err := question.Forget(z.graph); err != nil {
		return err
	}
	b, err := question.Decide(z.graph, func() budget { return z.divide(share) })
	if err != nil {
		return err
	}
	return z.try(ctx, z.graph, b)
}

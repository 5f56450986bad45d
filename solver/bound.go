package solver

import (
	"context"
	"fmt"
	"time"

	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/cuts"
	"github.com/recolha/recolha/solver/model"
)

// bound gives the most that a certificate proves. The plan suggests cuts, and a bound that meets its cost needs none.
func (p *problem) bound(ctx context.Context, plan model.Plan, cost model.Time, o Options) (*Bound, error) {
	// The paths may rule out a direction that some odd plan could use, and the bound must hold for that plan too.
	zone, wider := p.widened()
	flows := p.flows
	if wider {
		flows, _ = bounds.Flows(zone)
	}
	best := &Bound{Value: zone.Service(), Method: Flow}
	// A certificate that fails its check proves nothing, and the others still stand.
	offer := func(method Method, proves func(*model.Zone) (model.Time, error)) {
		if value, err := proves(zone); err == nil && value > best.Value {
			best.Value, best.Method = value, method
		}
	}
	for _, b := range flows {
		if b.Certified() {
			offer(Flow, b.Certificate().Proves)
		}
	}
	if o.Bound != Flow && best.Value < cost {
		b := o.begin(cuts.DefaultWorkPerTask * float64(len(zone.Tasks)))
		offer(Cuts, cuts.Find(zone, cuts.Options{Plans: []model.Plan{plan}, Pace: b.cutPace(ctx)}).Proves)
	}
	if best.Value > cost {
		return nil, fmt.Errorf("the bound %v is above the cost %v of a valid plan, which is a fault of the solver", best.Value, cost)
	}
	return best, ctx.Err()
}

// cutPace allows more work if, at the speed so far, it ends within the budget.
func (b budget) cutPace(ctx context.Context) cuts.Pace {
	byWork := cuts.ByWork(int64(b.work))
	return func(done, more int64) bool {
		expected := float64(time.Since(b.began)) * float64(done+more) / float64(max(1, done))
		return ctx.Err() == nil && byWork(done, more) && (b.time == endless || expected < float64(b.time))
	}
}

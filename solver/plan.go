package solver

import "github.com/recolha/recolha/solver/model"

// Plan is a checked plan, with every street written out. Its ids are indices into the zone that was solved.
type Plan struct {
	Routes   []Route
	Unserved []Unserved // by rising task
	Cost     model.Cost
	// Bound holds for every plan that serves the same tasks. It is nil if a task is left that is not [Unreachable].
	Bound *Bound
}

// Route is one truck's day, from the depot back to the depot.
type Route struct {
	Trips []Trip
	Cost  model.Cost // the truck's own included
}

// Trip starts where the one before it ended. It may collect nothing.
type Trip struct {
	Steps []model.Step
	// To is the site where it unloads, or [model.Home] for a route's last trip.
	To   model.SiteID
	Load model.Amount
	Cost model.Cost // the unloading included
}

// Unserved is a task that no route serves.
type Unserved struct {
	Task   model.TaskID
	Reason Reason
}

// Reason says why a task is unserved.
type Reason string

// The reasons, as plan.json words them.
const (
	// Unreachable is for a task that no truck can drive to, serve, and get away from with its waste.
	Unreachable Reason = "unreachable"
	// TooLongForShift is for a task that a truck with nothing else to do could not serve within a shift.
	TooLongForShift Reason = "too-long-for-shift"
	// FleetTooSmall is for a task that one more truck could serve.
	FleetTooSmall Reason = "fleet-too-small"
)

// Bound is a cost that no plan can go below. A checker has confirmed its proof in exact arithmetic.
type Bound struct {
	Value  model.Time
	Method Method // that gave the value: [Flow] where the cuts added nothing
}

// Gap is (cost − bound) / bound: the most, as a share, by which the plan can exceed the cheapest. It is zero for a plan
// that is proved optimal. It is not ok without a bound, or with a bound of zero below the cost.
func (p *Plan) Gap() (gap float64, ok bool) {
	switch cost := p.Cost.Total(); {
	case p.Bound != nil && p.Bound.Value == cost:
		return 0, true
	case p.Bound != nil && p.Bound.Value > 0:
		return float64(cost-p.Bound.Value) / float64(p.Bound.Value), true
	}
	return 0, false
}

package legs

import "github.com/recolha/recolha/solver/model"

// Stretch sums up a run of visits: a trip without its two ends.
type Stretch struct {
	First, Last model.Visit
	Load        model.Amount
	Work        model.Time // service, and the links between the visits
}

// Single is the stretch of one visit.
func (l *Legs) Single(v model.Visit) Stretch {
	task := l.Zone.Tasks[v.Task()]
	return Stretch{v, v, task.Demand, task.Service}
}

// Join is one stretch followed by another.
func (l *Legs) Join(a, b Stretch) Stretch {
	return Stretch{a.First, b.Last, a.Load + b.Load, min(a.Work+l.Link(a.Last, b.First)+b.Work, model.Unreachable)}
}

// Stretch sums up one or more visits.
func (l *Legs) Stretch(visits []model.Visit) Stretch {
	s := l.Single(visits[0])
	for _, v := range visits[1:] {
		s = l.Join(s, l.Single(v))
	}
	return s
}

// Start is the cheapest way from the depot to a day's first visit. Its site is [model.Home] for the direct drive.
func (l *Legs) Start(v model.Visit) Choice {
	start := Choice{l.Out(model.Home, v), model.Home}
	start.Offer(l.ends[v].Opening.Time, l.ends[v].Opening.Site)
	return start
}

// Finish is the cheapest way from a day's last stretch to the depot, for a truck that has unloaded before.
func (l *Legs) Finish(s Stretch) Choice {
	finish := l.ends[s.Last].Closing
	if l.Zone.Fleet.ReturnsLoaded || s.Load == 0 {
		finish.Offer(l.In(s.Last, model.Home), model.Home)
	}
	return finish
}

// Alone gives the two ends of the shortest day that serves only this stretch, and so must unload in one of them.
func (l *Legs) Alone(s Stretch) (start, finish Choice) {
	start, finish = l.Start(s.First), l.ends[s.Last].Closing
	if opening, home := l.ends[s.First].Opening, l.Finish(s); opening.Time+home.Time < start.Time+finish.Time {
		return opening, home
	}
	return start, finish
}

// InShift reports whether a route of this duration is possible and short enough.
func (l *Legs) InShift(duration model.Time) bool {
	return duration < model.Unreachable && (l.Zone.Fleet.Shift == 0 || duration <= l.Zone.Fleet.Shift)
}

// Fits reports whether a truck could serve the stretch as its only trip.
func (l *Legs) Fits(s Stretch) bool {
	start, finish := l.Alone(s)
	return s.Load <= l.Zone.Fleet.Capacity && l.InShift(start.Time+s.Work+finish.Time)
}

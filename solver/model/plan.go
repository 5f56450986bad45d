package model

// Visit is a task served in one direction: twice the task's id, plus one when its street is driven backwards.
type Visit int32

// Forwards is the visit that drives the task's street from its From to its To.
func (t TaskID) Forwards() Visit { return Visit(2 * t) }

// Backwards is the visit that drives the task's street from its To to its From.
func (t TaskID) Backwards() Visit { return Visit(2*t + 1) }

// Task is the task that the visit serves.
func (v Visit) Task() TaskID { return TaskID(v >> 1) }

// IsBackwards reports whether the visit drives its street from To to From.
func (v Visit) IsBackwards() bool { return v&1 == 1 }

// Reverse is the same task served in the other direction.
func (v Visit) Reverse() Visit { return v ^ 1 }

// Trip runs from the depot or a site to the next unloading, or home (the thesis's subrota). Between its visits the
// truck takes shortest paths. It may collect nothing.
type Trip struct {
	From, To SiteID
	Visits   []Visit
}

// Route is one truck's day. Its first trip starts at [Home], each later one where the one before unloaded, and the
// last one, and no other, ends at [Home]. It has at least two trips, because a truck unloads at least once.
type Route struct {
	Trips []Trip
}

// Plan is a set of routes that serves each task exactly once, except for those that it lists as unserved.
type Plan struct {
	Routes   []Route
	Unserved []TaskID // what the fleet had no time for, in rising order
}

// Step is one street driven.
type Step struct {
	Arc  Arc
	Task TaskID // the task served on the way, or Deadhead
}

// Deadhead stands in [Step.Task] for driving without collecting.
const Deadhead TaskID = -1

// Cost is the cost of a plan or of a part of one.
type Cost struct {
	Service, Deadhead, Turns, Unload, Vehicles Time
}

// Duration is the time worked: everything but the vehicle costs.
func (c Cost) Duration() Time { return c.Service + c.Deadhead + c.Turns + c.Unload }

// Total is what a plan minimises.
func (c Cost) Total() Time { return c.Duration() + c.Vehicles }

// Plus adds two costs part by part.
func (c Cost) Plus(d Cost) Cost {
	return Cost{c.Service + d.Service, c.Deadhead + d.Deadhead, c.Turns + d.Turns, c.Unload + d.Unload, c.Vehicles + d.Vehicles}
}

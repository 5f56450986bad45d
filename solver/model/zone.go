package model

import "slices"

// Zone is one planning problem. Package solver takes any zone. The packages below it, and the methods here, expect one
// that passes [Zone.Validate], and whose tasks list only directions that a truck can both reach and leave.
type Zone struct {
	Network
	Depot Junction // where crews start and end (the thesis's posto de serviço)
	Sites []Site   // at distinct junctions; one may be the depot
	Tasks []Task
	Fleet Fleet
}

// SiteID is an index into [Zone.Sites].
type SiteID int32

// Home stands for the depot where a site is expected: a route starts there, and its last trip ends there without
// unloading.
const Home SiteID = -1

// Site is a disposal site (the thesis's ETRS).
type Site struct {
	At     Junction
	Unload Time
}

// TaskID is an index into [Zone.Tasks].
type TaskID int32

// Task is waste to collect in one pass along a street. A street collected kerb by kerb is two tasks.
type Task struct {
	Street     StreetID
	Directions Directions
	Demand     Amount
	Service    Time // includes driving the street, and may be less than its travel time
}

// Directions is the set of directions in which a task may be served.
type Directions uint8

// The directions, relative to the street's From and To.
const (
	Forwards Directions = 1 << iota
	Backwards
	EitherWay = Forwards | Backwards
)

// Fleet describes the trucks, which are all alike, and what is asked of their routes.
type Fleet struct {
	Capacity      Amount
	Vehicles      int  // at most; zero: as many as needed
	UseAll        bool // every one of Vehicles goes out, if only to a site and back
	Shift         Time // the longest route; zero: no limit
	ReturnsLoaded bool // the last trip may bring waste home
	VehicleCost   Time // added to the cost for each truck used, but not to its duration

	// Balance aims at a longest route at most this share above the shortest; zero: off.
	Balance float64
	// Compactness, from 0 (off) to 1, is how hard to keep each truck's streets together.
	Compactness float64
}

// Place is the junction of a site, or the depot for [Home].
func (z *Zone) Place(s SiteID) Junction {
	if s == Home {
		return z.Depot
	}
	return z.Sites[s].At
}

// Unload is the time spent on ending a trip at a site; none at [Home].
func (z *Zone) Unload(s SiteID) Time {
	if s == Home {
		return 0
	}
	return z.Sites[s].Unload
}

// Arc is the arc that a visit drives.
func (z *Zone) Arc(v Visit) Arc { return z.Tasks[v.Task()].Street.Forwards() | Arc(v&1) }

// Allows reports whether the visit's direction is one of its task's.
func (z *Zone) Allows(v Visit) bool { return z.Tasks[v.Task()].Directions&(Forwards<<(v&1)) != 0 }

// Load is the waste collected by the visits.
func (z *Zone) Load(visits []Visit) Amount {
	var load Amount
	for _, v := range visits {
		load += z.Tasks[v.Task()].Demand
	}
	return load
}

// Demand is the waste of all tasks.
func (z *Zone) Demand() Amount {
	var demand Amount
	for _, task := range z.Tasks {
		demand += task.Demand
	}
	return demand
}

// Service is the service time of all tasks: the part of the cost that every complete plan shares.
func (z *Zone) Service() Time {
	var service Time
	for _, task := range z.Tasks {
		service += task.Service
	}
	return service
}

// FewestTrips is the number of trips that the tasks need at the least, were their waste divisible.
func (z *Zone) FewestTrips() int {
	return max(min(1, len(z.Tasks)), int((z.Demand()+z.Fleet.Capacity-1)/z.Fleet.Capacity))
}

// IsSite reports whether a disposal site is at the junction.
func (z *Zone) IsSite(j Junction) bool {
	return slices.ContainsFunc(z.Sites, func(s Site) bool { return s.At == j })
}

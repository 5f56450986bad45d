package aggregation

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/price"
)

// Seeding holds the two parameters of [Seeds].
type Seeding struct {
	Shortfall int // how many seeds fewer than the fewest trips (the thesis's α)
	Spacing   int // the least number of edges between two seeds (d)
}

// DefaultSeeding is that of the thesis's worked example.
func DefaultSeeding() Seeding { return Seeding{Shortfall: 2, Spacing: 2} }

// Seeds picks trips that are far from the site and from each other, and grows each in turn by its best neighbour,
// sparing those near a seed that still waits (AgS, 4.5.4). Then the farthest trip that is left grows, and so on.
func Seeds(pricer *price.Pricer, trips []Trip, seeding Seeding) ([]Trip, []Merge) {
	g := garden{neighbours: newNeighbours(pricer, trips), claims: make([]int, len(trips)), waiting: make([]bool, len(trips))}
	var plots [][]int
	wanted := pricer.Zone.FewestTrips() - seeding.Shortfall
	for _, trip := range g.farthestFirst() {
		if len(plots) < wanted && g.claims[trip] == 0 {
			plot := g.plot(trip, seeding.Spacing)
			g.claim(plot, +1)
			plots = append(plots, plot)
		}
	}
	for _, plot := range plots {
		g.claim(plot, -1)
		g.grow(plot[0])
	}
	for _, trip := range g.farthestFirst() {
		if g.alive(trip) {
			g.grow(trip)
		}
	}
	return g.result()
}

type garden struct {
	*neighbours
	claims  []int  // by trip: the waiting seeds whose plots hold it (the thesis's Γ)
	waiting []bool // by trip: whether it is a seed that has yet to grow
}

// farthestFirst lists the trips that have edges, by falling distance from the site, then by rising degree.
func (g garden) farthestFirst() []int {
	degrees := g.degrees(g.edges())
	var order []int
	for trip, degree := range degrees {
		if degree > 0 {
			order = append(order, trip)
		}
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(g.remoteness(j), g.remoteness(i)), degrees[i]-degrees[j], i-j)
	})
	return order
}

// plot lists a seed, then the trips fewer than spacing edges away.
func (g garden) plot(seed, spacing int) []int {
	plot, distance := []int{seed}, map[int]int{seed: 0}
	for i := 0; i < len(plot) && distance[plot[i]]+1 < spacing; i++ {
		for other := range g.edgesOf(plot[i]) {
			if _, known := distance[other]; !known {
				plot, distance[other] = append(plot, other), distance[plot[i]]+1
			}
		}
	}
	return plot
}

func (g garden) claim(plot []int, change int) {
	g.waiting[plot[0]] = change > 0
	for _, trip := range plot {
		g.claims[trip] += change
	}
}

// grow takes a claimed neighbour only when no other is left, and never a waiting seed.
func (g garden) grow(seed int) {
	for {
		var free, claimed splice
		for other, s := range g.edgesOf(seed) {
			if g.claims[other] == 0 {
				free = better(free, s)
			} else if !g.waiting[other] {
				claimed = better(claimed, s)
			}
		}
		best := cmp.Or(free, claimed)
		if best.saving == 0 {
			return
		}
		g.absorb(seed, best.host.trip+best.guest.trip-seed, best)
	}
}

package synthetic

import (
	"errors"
	"math"
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// T2 holds the parameters of a sparse, planar problem (5.3.1). The comments give the thesis's names.
type T2 struct {
	Junctions int     // with the site: c × c + 1. Any other number leaves the grid's last row short
	Erase     float64 // tries at erasing a street, as a share of the grid's (max_apaga)
	Crossings int     // tries at giving a junction diagonals (n_cruzamax)
	Diagonal  float64 // the chance of each such try, and of each diagonal (p2)
	TwoWay    float64 // the chance that a street runs both ways (p3)
	Required  float64 // the chance that an arc is a task (p6)
	Travel    int     // the mean travel time of a block (L1)
	Variation float64 // how far, as a share, a block's may differ (c1)
	Capacity  int     // zero: by Trips, or else like that of the thesis's problems of this size
	Trips     int     // if not zero, the truckloads of waste, from which the capacity follows (cap)
	Vehicles  int
}

// NewT2 gives parameters like those of the thesis's problems of this size.
func NewT2(junctions int) T2 {
	side := columns(max(0, junctions-1))
	return T2{
		Junctions: junctions, Erase: 0.1, Crossings: max(2, min(side-2, 4), junctions/12), Diagonal: 0.8, TwoWay: 0.4, Required: 0.75,
		Travel: 15, Variation: 0.1, Vehicles: 2,
	}
}

// The constants that the thesis never varies.
const (
	eraseChance   = 0.3  // p1
	leastDegree   = 3    // of a junction that gets diagonals (grau_min)
	siteTwoWay    = 0.2  // p4
	deadEndReturn = 0.15 // the chance that the way out of a dead end is a task too (p7)
	reverseSpread = 0.05 // between the two directions of a street (c2)
	demandRate    = 4    // for each unit of travel time (c4)
	serviceRate   = 0.5  // for each unit of demand (c6)
)

// Zone draws a problem.
func (t T2) Zone(seed uint64) (*model.Zone, error) {
	err := errors.Join(within("junctions", t.Junctions, 5, 100_000), within("erase", t.Erase, 0, 1), within("crossings", t.Crossings, 0, 100_000),
		within("diagonal", t.Diagonal, 0, 1), within("two-way", t.TwoWay, 0, 1), within("required", t.Required, 0, 1),
		within("travel", t.Travel, 2, 1000), within("variation", t.Variation, 0, 0.5), within("trips", t.Trips, 0, 1_000_000), checkFleet(t.Capacity, t.Vehicles))
	if err != nil {
		return nil, err
	}
	b := newBuilder(seed, t.Junctions)
	g := newGrid(b, t.Junctions-1)
	g.erase(t.Erase)
	g.depot = b.rng.IntN(g.cells)
	g.addDiagonals(t.Crossings, t.Diagonal)
	arcs := g.direct(t.TwoWay)
	g.linkSite(arcs)
	t.addData(g, arcs)
	suggested := (min(g.cells, 49) + 2) * t.Travel
	if t.Trips > 0 {
		suggested = (int(b.zone.Demand()/model.Scale) + 1) / t.Trips // (5.2)
	}
	return b.finish(t.Capacity, suggested, t.Vehicles)
}

// direct turns the streets into arcs, and adds those that neighbours need to reach each other (GArcos, steps 1 to 3).
func (g *grid) direct(twoWay float64) *digraph {
	arcs := newDigraph(g.cells + 1)
	for _, e := range g.edges() {
		both := g.isDeadEnd(e[0]) || g.isDeadEnd(e[1]) || g.chance(twoWay)
		forwards := both || g.chance(twoWay)
		if forwards {
			arcs.add(e[0], e[1])
		}
		if both || !forwards {
			arcs.add(e[1], e[0])
		}
	}
	for cell := range g.cells {
		for _, step := range [][2]int{{0, -1}, {0, 1}, {-1, 0}, {1, 0}} {
			if next, ok := g.step(cell, step[0], step[1]); ok && !g.isDeadEnd(cell) && !g.isDeadEnd(next) && !arcs.reaches(cell, next) {
				arcs.add(cell, next)
			}
		}
	}
	return arcs
}

// linkSite joins the site to the last row and column: both ways at their corner, and elsewhere by chance (step 4).
func (g *grid) linkSite(arcs *digraph) {
	site, corner := g.cells, g.cells-1
	for cell := range g.cells {
		_, right := g.step(cell, 0, 1)
		_, below := g.step(cell, 1, 0)
		if right && below || g.isDeadEnd(cell) {
			continue
		}
		both := cell == corner || cell == corner-1 || cell == corner-g.columns || g.chance(siteTwoWay)
		out := both || g.chance(0.5)
		if out {
			arcs.add(site, cell)
		}
		if both || !out {
			arcs.add(cell, site)
		}
	}
	if len(arcs.out[site]) == 0 { // the thesis forgets that the corner may be all dead ends
		arcs.add(site, corner)
	}
	if len(arcs.in[site]) == 0 {
		arcs.add(corner, site)
	}
}

// addData draws the travel times, the tasks, and their demands and service times (GDados, (5.3) to (5.9)).
func (t T2) addData(g *grid, arcs *digraph) {
	site, travels := g.cells, map[[2]int]int{}
	for from, heads := range arcs.out {
		for _, to := range slices.Sorted(slices.Values(heads)) {
			mean, reach := float64(t.Travel), t.Variation*float64(t.Travel)
			if reverse, known := travels[[2]int{to, from}]; known {
				mean, reach = float64(reverse), reverseSpread*float64(reverse)
			} else if from == site || to == site {
				mean = float64(g.cells * (t.Travel + 1))
			} else if from/g.columns != to/g.columns && from%g.columns != to%g.columns {
				mean, reach = math.Sqrt2*mean, math.Sqrt2*reach
			}
			travel := g.around(mean, reach)
			travels[[2]int{from, to}] = travel
			street := g.street(g.junction(from), g.junction(to), travel)
			if from != site && to != site && g.chance(t.taskChance(g, from, to)) {
				demand := g.around(float64(demandRate*travel), 1)
				g.task(street, demand, g.around(serviceRate*float64(demand), 1))
			}
		}
	}
}

func (t T2) taskChance(g *grid, from, to int) float64 {
	switch {
	case g.isDeadEnd(to):
		return 1
	case g.isDeadEnd(from):
		return deadEndReturn
	}
	return t.Required
}

package synthetic

import (
	"errors"

	"github.com/recolha/recolha/solver/model"
)

// T1 holds the parameters of a dense problem (5.2.1).
type T1 struct {
	Junctions int     // with the site
	Density   float64 // the share of all possible arcs that are tasks
	Capacity  int     // zero: like that of the thesis's problems of this size
	Vehicles  int
}

// NewT1 gives parameters like those of the thesis's problems of this size.
func NewT1(junctions int) T1 { return T1{Junctions: junctions, Density: 0.55, Vehicles: 2} }

// siteLinks is how many junctions of a dense problem have streets to and from the site. The thesis says only "few".
const siteLinks = 3

// Zone draws a problem. The thesis does not say how it made them connected: where the tasks do not, streets without
// waste close a random circuit through all junctions.
func (t T1) Zone(seed uint64) (*model.Zone, error) {
	err := errors.Join(within("junctions", t.Junctions, 3, 400), within("density", t.Density, 0.001, 1), checkFleet(t.Capacity, t.Vehicles))
	if err != nil {
		return nil, err
	}
	b, n := newBuilder(seed, t.Junctions), t.Junctions-1
	tasks := max(1, round(t.Density*float64(n*(n-1))))
	built := make([]bool, n*n)
	for _, pair := range b.rng.Perm(n * n) {
		if from, to := pair/n, pair%n; from != to && len(b.zone.Tasks) < tasks {
			travel, demand := b.uniform(2, 15), b.uniform(6, 20)
			b.task(b.street(from, to, travel), demand, (travel*demand+1)/2)
			built[pair] = true
		}
	}
	circuit := b.rng.Perm(n)
	for i, from := range circuit {
		if to := circuit[(i+1)%n]; !built[from*n+to] {
			b.street(from, to, b.uniform(2, 15))
		}
	}
	for _, j := range b.rng.Perm(n)[:min(n, siteLinks)] {
		b.street(j, n, b.uniform(30, 40))
		b.street(n, j, b.uniform(30, 40))
	}
	const meanDemand = 13
	loads := min(8.5, 0.65*float64(t.Junctions))
	return b.finish(t.Capacity, round(float64(meanDemand*tasks)/loads), t.Vehicles)
}

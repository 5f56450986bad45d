package bounds

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/internal/flow"
	"github.com/recolha/recolha/solver/model"
)

// tollSearch looks for the Lagrange multipliers of constraints (3.20), which ask that deadhead leaves each island
// once for each of its visits. With a toll paid back at every exit and charged for every visit, what remains is the
// flow of [Circulation], and any tolls that leave no cycle of negative cost give a bound.
//
// The prices of the contracted islands are such tolls, for all islands at once. From there each toll in turn is set to
// its best value, which for a single island is the optimum of the relaxation.
type tollSearch struct {
	plain, contracted *relaxation
	islands           *islands
	exits             [][]flow.ArcID // by island
	tolls             []model.Time
	step, highest     model.Time
	budget            int // of flow work, after which the tolls stay as they are
}

const (
	tollWork   = 1 << 19 // allowed beyond a few passes over the network; ample for zones of the thesis's sizes
	tollSweeps = 2       // over the islands
)

func newTollSearch(plain, merged *relaxation) *tollSearch {
	merged.contract()
	n := len(merged.islands.all)
	s := &tollSearch{
		plain: plain, contracted: merged, islands: merged.islands,
		exits: make([][]flow.ArcID, n), tolls: make([]model.Time, n),
		step: 1, highest: model.Unreachable / model.Time(len(plain.arcs)),
		budget: plain.network.Work() + tollWork + 20*len(plain.arcs),
	}
	for a := range s.islands.border(plain.zone) {
		if i := s.islands.at[plain.zone.Tail(a)]; i != mainland {
			s.exits[i] = append(s.exits[i], plain.streets[a])
			s.step = max(s.step, plain.zone.Travel(a))
		}
	}
	return s
}

func (s *tollSearch) prove(p passes) proof {
	for i, price := range s.contracted.prove(p).Islands {
		s.set(i, min(price.Arrive-price.Leave, s.highest))
	}
	s.plain.solve(p)
	best := s.proof()

	order := make([]int, len(s.tolls))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(s.islands.all[j].visits, s.islands.all[i].visits) })
	for _, i := range slices.Repeat(order, min(len(order), tollSweeps)) {
		if s.plain.network.Work() < s.budget {
			s.tune(i)
		}
	}
	if tuned := s.proof(); tuned.work(p) > best.work(p) {
		return tuned
	}
	return best
}

func (s *tollSearch) set(island int, toll model.Time) {
	s.tolls[island] = toll
	for _, exit := range s.exits[island] {
		s.plain.network.SetCost(exit, s.plain.arcs[exit].Cost-toll)
	}
}

// attracts sets a toll, and reports whether the island then gets all its visits.
func (s *tollSearch) attracts(island int, toll model.Time) bool {
	s.set(island, toll)
	s.plain.network.Solve()
	exits := 0
	for _, exit := range s.exits[island] {
		exits += s.plain.network.Flow(exit)
	}
	return exits >= s.islands.all[island].visits
}

// tune bisects for the lowest toll that attracts the island's visits. Below it the bound still rises with the toll.
func (s *tollSearch) tune(island int) {
	low, high := model.Time(-1), s.tolls[island]
	if high > 0 && !s.attracts(island, high-1) {
		low = high - 1
	}
	for step := s.step; !s.attracts(island, high) && high < s.highest; step *= 2 {
		low, high = high, min(high+step, s.highest)
	}
	for high-low > 1 {
		if middle := low + (high-low)/2; s.attracts(island, middle) {
			high = middle
		} else {
			low = middle
		}
	}
	s.attracts(island, high)
	if s.budget -= len(s.plain.arcs); !s.plain.network.Bounded() {
		s.attracts(island, max(low, 0))
	}
}

// proof claims nothing if the tolls leave a cycle of negative cost.
func (s *tollSearch) proof() proof {
	if !s.plain.network.Bounded() {
		return serviceAlone(s.plain.zone)
	}
	prices := s.plain.potentials()
	for i, island := range s.islands.all {
		prices.Islands = append(prices.Islands, certificate.Island{Junctions: island.junctions, Toll: s.tolls[i]})
	}
	return newProof(s.plain.zone, prices, s.islands)
}

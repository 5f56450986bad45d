package separate

import "github.com/recolha/recolha/solver/cuts/internal/linear"

// pool collects the rows of the next round.
type pool struct {
	cuts    []linear.Cut
	known   map[uint64]bool // by key
	toggles int             // in cuts
	found   int             // the cuts of one set that are new
}

const (
	// leastViolation is well above the error of the solution.
	leastViolation = 0.05
	// togglesPerEdge keeps the memory of the cuts linear in the zone.
	togglesPerEdge = 400
)

func newPool() pool { return pool{known: map[uint64]bool{}} }

func (s *Separator) full() bool { return s.toggles > togglesPerEdge*len(s.graph.Edges) }

// plain is a cut of one set.
type plain struct {
	need, violation float64
	everyTruck      bool
	key             uint64
}

// cut is the more violated of the set's cuts. A set and its complement have the same.
func (s *Separator) cut() plain {
	need, key := float64(s.need()), min(s.key, s.key^s.fullKey)
	s.work += 25
	if tasks := float64(s.astride.Tasks); 2*s.trucks-tasks > need+leastViolation && s.everyTruck() {
		return plain{-tasks, 2*s.trucks - tasks - s.crossings, true, ^key}
	}
	return plain{need, need - s.crossings, false, key}
}

// violation is that of the set's cut, or zero if the cut is not worth adding.
func (s *Separator) violation() float64 {
	if c := s.cut(); c.violation > leastViolation && len(s.border) > 0 && !s.known[c.key] {
		return c.violation
	}
	return 0
}

// offer adds the set's cut if it is new and violated.
func (s *Separator) offer() bool {
	if s.violation() == 0 || s.full() {
		return false
	}
	s.addPlain(s.cut(), 0)
	s.found++
	return true
}

func (s *Separator) addPlain(c plain, multiplier float64) {
	sets := []linear.Set{s.record(linear.Set{Need: c.need, Share: 1})}
	s.add(linear.Cut{Sets: sets, EveryVehicle: c.everyTruck, Key: c.key, Multiplier: multiplier})
}

// record fills in the toggles of the present set, which must be the next of the programme.
func (s *Separator) record(set linear.Set) linear.Set {
	set.Toggles = s.changes.Take()
	s.toggles += len(set.Toggles)
	s.work += 150 + 5*int64(len(set.Toggles))
	return set
}

func (p *pool) add(c linear.Cut) { p.cuts, p.known[c.Key] = append(p.cuts, c), true }

package bounds

import (
	"iter"

	"github.com/recolha/recolha/solver/internal/sets"
	"github.com/recolha/recolha/solver/model"
)

// island is a connected set of tasks that balances each of its junctions, so that [Circulation] sends no truck there (a
// balanced component of section 3.4.1). One with the depot or a site does not count: trips begin inside it.
type island struct {
	junctions []model.Junction
	visits    int // the thesis's K_ℓ, (3.21); one even where the demand is zero
}

type islands struct {
	all []island
	at  []int // by junction: an index into all, or mainland
}

const mainland = -1

func findIslands(z *model.Zone) *islands {
	parts, surplus := sets.New[model.Junction](z.Junctions), surpluses(z)
	for _, task := range z.Tasks {
		parts.Join(z.Streets[task.Street].From, z.Streets[task.Street].To)
	}
	demand, qualifies := make([]model.Amount, z.Junctions), make([]bool, z.Junctions)
	for _, task := range z.Tasks {
		part := parts.Find(z.Streets[task.Street].From)
		demand[part], qualifies[part] = demand[part]+task.Demand, true
	}
	for j := range model.Junction(z.Junctions) {
		if surplus[j] != 0 {
			qualifies[parts.Find(j)] = false
		}
	}
	for s := model.Home; int(s) < len(z.Sites); s++ {
		qualifies[parts.Find(z.Place(s))] = false
	}

	found := &islands{at: make([]int, z.Junctions)}
	for part := range found.at {
		found.at[part] = mainland
		if qualifies[part] {
			found.at[part] = len(found.all)
			found.all = append(found.all, island{visits: tripsFor(demand[part], z.Fleet.Capacity)})
		}
	}
	for j := range model.Junction(z.Junctions) {
		if i := found.at[parts.Find(j)]; i != mainland {
			found.at[j], found.all[i].junctions = i, append(found.all[i].junctions, j)
		}
	}
	return found
}

func tripsFor(demand, capacity model.Amount) int { return max(1, int((demand+capacity-1)/capacity)) }

// surpluses gives, by junction, the one-way tasks that end there less those that start there (the thesis's D).
func surpluses(z *model.Zone) []int {
	surplus := make([]int, z.Junctions)
	for id, task := range z.Tasks {
		if task.Directions != model.EitherWay {
			a := z.Arc(anyWay(z, model.TaskID(id)))
			surplus[z.Tail(a)]--
			surplus[z.Head(a)]++
		}
	}
	return surplus
}

// anyWay is a visit that the task allows.
func anyWay(z *model.Zone, t model.TaskID) model.Visit {
	if z.Allows(t.Forwards()) {
		return t.Forwards()
	}
	return t.Backwards()
}

// border yields the drivable arcs that enter or leave an island.
func (is *islands) border(z *model.Zone) iter.Seq[model.Arc] {
	return func(yield func(model.Arc) bool) {
		for a := range model.Arc(2 * len(z.Streets)) {
			if z.Drivable(a) && is.at[z.Tail(a)] != is.at[z.Head(a)] && !yield(a) {
				return
			}
		}
	}
}

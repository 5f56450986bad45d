package certificate

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// Flows is the proof of a flow bound. Each of its members holds for any number of trucks, and the best one counts.
type Flows []Flow

// Flow is a dual solution of a flow bound. It ignores turn rules, which only add cost.
//
// An arc rises by Arrive at its head less Leave at its tail, and a truck that passes a junction gains Arrive less Leave
// there. Along closed routes the rises add up to the gains. So if no deadhead costs less than it rises, and no gain
// is negative, the trucks work for at least the service, less the tasks' rises, plus the gains that they cannot avoid.
type Flow struct {
	Arrive, Leave []model.Time // by junction
	// Depot is at most the gain at the depot. Unloading is at most any site's gain and unload time, beside Depot.
	Depot, Unloading model.Time
	Islands          []Island
}

// Island is a set of junctions that holds some tasks whole, and no other task, depot or site. Deadhead must enter
// and leave it once for each trip that its tasks need.
type Island struct {
	Junctions []model.Junction
	// Toll is taken off the cost of each arc that leaves, and added for each of those trips.
	Toll model.Time
	// Merged says that those trips gain Arrive less Leave, in place of all that they do inside. The tasks with one
	// direction must then balance each junction, so that the other trucks' ways remain closed without them.
	Merged        bool
	Arrive, Leave model.Time
}

// Proves returns the cost that no complete plan of the zone can go below.
func (flows Flows) Proves(z *model.Zone) (model.Time, error) {
	if err := z.Validate(); err != nil {
		return 0, err
	}
	fixed := make([]*big.Int, len(flows))
	for i, f := range flows {
		var err error
		if fixed[i], err = f.check(z); err != nil {
			return 0, fmt.Errorf("%w: in flow %d, %w", errInvalid, i, err)
		}
	}
	c, service := newCrews(z), big.NewInt(int64(z.Service()))
	return cheapest(z, c.fewest, c.most, func(trucks int) (*big.Int, model.Time) {
		best := service
		passes, unloadings := c.stops(int64(trucks))
		for i, f := range flows {
			work := product(int64(f.Depot), passes)
			if work.Add(work, product(int64(f.Unloading), unloadings)).Add(work, fixed[i]); work.Cmp(best) > 0 {
				best = work
			}
		}
		return best, c.beside(trucks)
	}), nil
}

// check returns the part of the bound that does not depend on the number of trucks.
func (f *Flow) check(z *model.Zone) (*big.Int, error) {
	if err := f.checkGains(z); err != nil {
		return nil, err
	}
	islands, fixed, err := f.checkIslands(z)
	if err != nil {
		return nil, err
	}
	for a := range model.Arc(2 * len(z.Streets)) {
		tail, head := z.Tail(a), z.Head(a)
		if !z.Drivable(a) || tail == head { // without turn rules, no plan gains by driving a loop empty
			continue
		}
		leave, arrive, cost := f.Leave[tail], f.Arrive[head], z.Travel(a)
		if left := islands[tail]; left != nil && left != islands[head] {
			if cost -= left.Toll; left.Merged {
				leave = min(leave, left.Leave)
			}
		}
		if entered := islands[head]; entered != nil && entered != islands[tail] && entered.Merged {
			arrive = max(arrive, entered.Arrive)
		}
		if arrive-leave > cost {
			return nil, fmt.Errorf("arc %d rises by more than it costs", a)
		}
	}
	for id := range model.TaskID(len(z.Tasks)) {
		var rises []model.Time
		for _, v := range [...]model.Visit{id.Forwards(), id.Backwards()} {
			if a := z.Arc(v); z.Allows(v) {
				rises = append(rises, f.Arrive[z.Head(a)]-f.Leave[z.Tail(a)])
			}
		}
		fixed.Add(fixed, big.NewInt(int64(z.Tasks[id].Service-slices.Max(rises))))
	}
	return fixed, nil
}

func inRange(times ...model.Time) bool {
	return !slices.ContainsFunc(times, func(t model.Time) bool { return t < -largest || t > largest })
}

func (f *Flow) checkGains(z *model.Zone) error {
	if len(f.Arrive) != z.Junctions || len(f.Leave) != z.Junctions || !inRange(f.Arrive...) || !inRange(f.Leave...) || !inRange(f.Depot, f.Unloading) {
		return fmt.Errorf("the potentials are out of range, or not those of %d junctions", z.Junctions)
	}
	for j := range model.Junction(z.Junctions) {
		if gain := f.Arrive[j] - f.Leave[j]; gain < 0 || j == z.Depot && gain < f.Depot {
			return fmt.Errorf("junction %d gains too little", j)
		}
	}
	for id, site := range z.Sites {
		gain := f.Arrive[site.At] - f.Leave[site.At] + site.Unload
		if site.At == z.Depot {
			gain -= max(0, f.Depot)
		}
		if f.Unloading < 0 || gain < f.Unloading {
			return fmt.Errorf("an unloading at site %d gains too little", id)
		}
	}
	return nil
}

// checkIslands returns each junction's island, and what the trips to the islands add to the bound.
func (f *Flow) checkIslands(z *model.Zone) (at []*Island, sum *big.Int, err error) {
	at = make([]*Island, z.Junctions)
	for i := range f.Islands {
		island := &f.Islands[i]
		for _, j := range island.Junctions {
			if j < 0 || int(j) >= z.Junctions || at[j] != nil || j == z.Depot || z.IsSite(j) {
				return nil, nil, fmt.Errorf("junction %d cannot be in island %d", j, i)
			}
			at[j] = island
		}
		if island.Toll < 0 || !inRange(island.Toll, island.Arrive, island.Leave) {
			return nil, nil, fmt.Errorf("the prices of island %d are out of range", i)
		}
	}
	loads, err := islandLoads(z, at)
	if err != nil {
		return nil, nil, err
	}
	sum = new(big.Int)
	for i := range f.Islands {
		island := &f.Islands[i]
		gain, l := island.Toll, loads[island]
		if island.Merged {
			gain += island.Arrive - island.Leave
		}
		sum.Add(sum, product(int64(gain), max(min(1, l.tasks), roundUp(l.demand, int64(z.Fleet.Capacity)))))
	}
	return at, sum, nil
}

func islandLoads(z *model.Zone, at []*Island) (map[*Island]load, error) {
	loads, surplus := map[*Island]load{}, make([]int, z.Junctions)
	for id, task := range z.Tasks {
		street := z.Streets[task.Street]
		if at[street.From] != at[street.To] {
			return nil, fmt.Errorf("task %d leaves an island", id)
		}
		l := loads[at[street.From]]
		l.add(load{tasks: 1, demand: int64(task.Demand)}, 1)
		loads[at[street.From]] = l
		forwards := int(task.Directions&model.Forwards) - int(task.Directions&model.Backwards)/int(model.Backwards)
		surplus[street.From] -= forwards
		surplus[street.To] += forwards
	}
	for j, island := range at {
		if island != nil && island.Merged && surplus[j] != 0 {
			return nil, fmt.Errorf("junction %d of a merged island is not balanced", j)
		}
	}
	return loads, nil
}

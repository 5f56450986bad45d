package search

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// mostTouching limits the pairs counted at one junction, so that a hub of many streets costs linear time.
const mostTouching = 16

// wishes are what a plan should respect beside its cost.
type wishes struct {
	usual                 []int32 // by task: its truck in the previous plan, or nobody
	perChange, perOverlap float64 // in the zone's time
}

// newWishes prices the zone's compactness, and changes to the previous plan's routes, which may be nil.
func newWishes(zone *model.Zone, previous []model.Route) wishes {
	var mean float64
	for _, task := range zone.Tasks {
		mean += float64(zone.Streets[task.Street].Travel) / float64(len(zone.Tasks))
	}
	w := wishes{perOverlap: zone.Fleet.Compactness * overlapPrice * mean}
	if len(previous) > 0 {
		w.usual, w.perChange = slices.Repeat([]int32{nobody}, len(zone.Tasks)), changePrice*mean
		for truck, route := range previous {
			for _, v := range visitsOf(route) {
				w.usual[v.Task()] = int32(truck)
			}
		}
	}
	return w
}

func (w wishes) none() bool { return w.usual == nil && w.perOverlap == 0 }

// taste prices a zone whose task t is the whole zone's ids[t].
func (w wishes) taste(zone *model.Zone, ids []model.TaskID, grain model.Time) *taste {
	if w.none() {
		return nil
	}
	t := &taste{
		truck:     slices.Repeat([]int32{nobody}, len(ids)),
		perChange: w.perChange / float64(grain), perOverlap: w.perOverlap / float64(grain),
	}
	if w.usual != nil {
		for _, id := range ids {
			t.usual = append(t.usual, w.usual[id])
		}
	}
	if w.perOverlap > 0 {
		t.touching = touching(zone)
	}
	return t
}

func touching(zone *model.Zone) [][]int32 {
	lists, at := make([][]int32, len(zone.Tasks)), map[model.Junction][]int32{}
	for id, task := range zone.Tasks {
		street := zone.Streets[task.Street]
		for _, j := range slices.Compact([]model.Junction{street.From, street.To}) {
			for _, other := range at[j][max(0, len(at[j])-mostTouching):] {
				lists[id], lists[other] = append(lists[id], other), append(lists[other], int32(id))
			}
			at[j] = append(at[j], int32(id))
		}
	}
	return lists
}

// trucks names a plan's routes after the previous trucks with which they share most tasks; the rest get new numbers.
func (w wishes) trucks(plan model.Plan) []int32 {
	type pair struct{ route, truck int32 }
	shared, next := map[pair]int{}, int32(0)
	var pairs []pair
	for r, route := range plan.Routes {
		for _, trip := range route.Trips {
			for _, v := range trip.Visits {
				if w.usual == nil || w.usual[v.Task()] == nobody {
					continue
				}
				p := pair{int32(r), w.usual[v.Task()]}
				if shared[p]++; shared[p] == 1 {
					pairs, next = append(pairs, p), max(next, p.truck+1)
				}
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(shared[b], shared[a]) })
	trucks, taken := slices.Repeat([]int32{nobody}, len(plan.Routes)), map[int32]bool{}
	for _, p := range pairs {
		if trucks[p.route] == nobody && !taken[p.truck] {
			trucks[p.route], taken[p.truck] = p.truck, true
		}
	}
	for r := range trucks {
		if trucks[r] == nobody {
			trucks[r], next = next, next+1
		}
	}
	return trucks
}

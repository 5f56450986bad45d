package publish

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/planfile"
	"github.com/recolha/recolha/stages/internal/stored"
)

// previousRoutes is nil without a previous plan. A damaged one must not cost the zone its new plan.
func previousRoutes(job *pipeline.Job, zone *model.Zone, labels *stored.Labels) ([]planfile.Route, error) {
	in := job.In(Previous)
	if !in.Has(schemas.PlanFile) {
		return nil, nil
	}
	data, err := in.ReadFile(schemas.PlanFile)
	if err != nil {
		return nil, err
	}
	routes, err := planfile.Previous(data, zone, labels)
	if err != nil {
		job.Warn("the previous %s cannot be compared with this one: %v", schemas.PlanFile, err)
	}
	return routes, nil
}

// nameTrucks numbers the routes and sorts them by number. Each takes the number of the previous truck whose route it
// continues, so that crews keep theirs; the rest take the lowest free numbers.
func nameTrucks(plan model.Plan, previous []planfile.Route) (model.Plan, []string, *schemas.PlanChanges) {
	numbers := make([]int, len(plan.Routes))
	taken := map[int]bool{}
	pairs, changes := pairUp(plan, previous)
	for _, p := range pairs {
		if n, err := strconv.Atoi(previous[p.previous].Vehicle); err == nil && n > 0 && !taken[n] {
			numbers[p.route], taken[n] = n, true
		}
	}
	routes, free := map[int]model.Route{}, 1
	for r, route := range plan.Routes {
		for ; numbers[r] == 0; free++ {
			if !taken[free] {
				numbers[r] = free
			}
		}
		routes[numbers[r]] = route
	}
	sorted := model.Plan{Unserved: plan.Unserved}
	var names []string
	for _, n := range slices.Sorted(maps.Keys(routes)) {
		sorted.Routes, names = append(sorted.Routes, routes[n]), append(names, strconv.Itoa(n))
	}
	return sorted, names, changes
}

type pair struct{ route, previous int }

// pairUp matches routes with previous ones, those that share the most tasks first.
func pairUp(plan model.Plan, previous []planfile.Route) ([]pair, *schemas.PlanChanges) {
	if previous == nil {
		return nil, nil
	}
	shared := sharedTasks(plan, previous)
	candidates := slices.SortedFunc(maps.Keys(shared), func(a, b pair) int {
		return cmp.Or(shared[b]-shared[a], a.route-b.route, a.previous-b.previous)
	})
	var pairs []pair
	changes := new(schemas.PlanChanges)
	routeUsed, previousUsed := make([]bool, len(plan.Routes)), make([]bool, len(previous))
	for _, p := range candidates {
		changes.Tasks += shared[p]
		if !routeUsed[p.route] && !previousUsed[p.previous] {
			routeUsed[p.route], previousUsed[p.previous] = true, true
			pairs, changes.Kept = append(pairs, p), changes.Kept+shared[p]
		}
	}
	return pairs, changes
}

func sharedTasks(plan model.Plan, previous []planfile.Route) map[pair]int {
	before := map[model.TaskID]int{}
	for i, route := range previous {
		for _, v := range route.Visits {
			before[v.Task()] = i
		}
	}
	shared := map[pair]int{}
	for r, route := range plan.Routes {
		for _, trip := range route.Trips {
			for _, v := range trip.Visits {
				if i, served := before[v.Task()]; served {
					shared[pair{r, i}]++
				}
			}
		}
	}
	return shared
}

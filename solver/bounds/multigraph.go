package bounds

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/internal/flow"
	"github.com/recolha/recolha/solver/model"
)

// Multigraph is the solution of [Circulation] (the thesis's G_LB): every task in one direction, and deadhead that
// balances them. With the sites taken as one junction, as many arcs enter each junction as leave it.
type Multigraph struct {
	Visits []model.Visit // by task
	Links  []Link
}

// Link is a shortest way that is driven empty (the thesis's t_ij). Where it ends as it began, at the depot or a site,
// it is the shortest circuit.
type Link struct {
	From, To model.Junction
	Times    int
}

// multigraph needs a second flow if there are two-way tasks, because the bound may serve half of one each way.
func (r *relaxation) multigraph(p passes) Multigraph {
	solved, visits := r.solve(p), r.orient()
	if len(r.choices) > 0 {
		oriented := *r.zone
		oriented.Tasks = slices.Clone(oriented.Tasks)
		for task, v := range visits {
			oriented.Tasks[task].Directions = model.Forwards
			if v.IsBackwards() {
				oriented.Tasks[task].Directions = model.Backwards
			}
		}
		r = newRelaxation(&oriented, nil)
		solved = r.solve(p)
	}
	if !solved { // trucks must go out but cannot reach a site, so no task is servable
		return Multigraph{Visits: visits}
	}
	return Multigraph{visits, r.links()}
}

// links follows the flow from each supply to a demand.
func (r *relaxation) links() []Link {
	type leg struct {
		to   flow.Node
		left int
	}
	onwards, supplies := make([][]leg, len(r.supplies)), slices.Clone(r.supplies)
	for id, arc := range r.arcs {
		if carried := r.network.Flow(flow.ArcID(id)); carried > 0 {
			onwards[arc.From] = append(onwards[arc.From], leg{arc.To, carried})
		}
	}
	times := map[[2]model.Junction]int{}
	for origin := range supplies {
		for ; supplies[origin] > 0; supplies[origin]-- {
			at, from, to, drove := flow.Node(origin), r.junctions[origin], nowhere, false
			for supplies[at] >= 0 {
				next := &onwards[at][0]
				if next.left--; next.left == 0 {
					onwards[at] = onwards[at][1:]
				}
				if at = next.to; r.junctions[at] != nowhere {
					to = r.junctions[at]
				}
				if from == nowhere {
					from = to
				}
				drove = drove || to != nowhere && to != from
			}
			if supplies[at]++; drove {
				times[[2]model.Junction{from, to}]++
			}
		}
	}
	links := make([]Link, 0, len(times))
	for ends, n := range times {
		links = append(links, Link{ends[0], ends[1], n})
	}
	slices.SortFunc(links, func(a, b Link) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return links
}

package bounds

import (
	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/internal/flow"
	"github.com/recolha/recolha/solver/model"
)

// relaxation is the flow problem (B') of section 3.2, for the whole model.
//
// A junction is a node. The depot and the sites are split into the node where trucks arrive and the one that they
// leave, so that a demand at the first and a supply at the second force passes. Tasks that touch them use those nodes
// too, which yields every case of the thesis's table 3.1. The sites share one demand and one supply: a truck may
// unload at one site and go on from another, which only relaxes the problem.
type relaxation struct {
	zone    *model.Zone
	islands *islands // those that have super-vertices, if any

	leave              []flow.Node      // by junction; trucks arrive at the node of the junction's own number
	junctions          []model.Junction // by node; nowhere for the nodes of no junction
	home               flow.Node        // where routes end, after any unloading at the depot
	unloading, emptied flow.Node
	supers             []superVertex // by island

	arcs     []flow.Arc
	supplies []int        // by node
	streets  []flow.ArcID // by model.Arc; none where it is not driven
	choices  []choice

	network *flow.Network
	forced  passes
}

// superVertex stands for an island. Its shortcut is closed unless [relaxation.contract] opens it.
type superVertex struct {
	arrive, leave flow.Node
	shortcut      flow.ArcID
}

// choice holds the arcs whose flow says which way a two-way task is served.
type choice struct {
	task                model.TaskID
	forwards, backwards flow.ArcID
}

const (
	nowhere model.Junction = -1
	none    flow.ArcID     = -1
)

func newRelaxation(z *model.Zone, islands *islands) *relaxation {
	r := junctionNodes(z)
	r.addPlaces()
	r.addStreets()
	r.addTasks()
	if r.islands = islands; islands != nil {
		r.addSuperVertices()
	}
	r.network = flow.New(len(r.junctions), r.arcs)
	for v, supply := range r.supplies {
		r.network.Supply(flow.Node(v), supply)
	}
	return r
}

func junctionNodes(z *model.Zone) *relaxation {
	r := &relaxation{zone: z, arcs: make([]flow.Arc, 0, 2*len(z.Streets)+2*len(z.Tasks))}
	for j := range model.Junction(z.Junctions) {
		r.leave = append(r.leave, r.node(j))
	}
	return r
}

func (r *relaxation) node(j model.Junction) flow.Node {
	r.junctions, r.supplies = append(r.junctions, j), append(r.supplies, 0)
	return flow.Node(len(r.junctions) - 1)
}

func (r *relaxation) arc(from, to flow.Node, cost model.Time, capacity int32) flow.ArcID {
	r.arcs = append(r.arcs, flow.Arc{From: from, To: to, Cost: cost, Capacity: capacity})
	return flow.ArcID(len(r.arcs) - 1)
}

// split puts a new node behind the one that trucks leave the junction from, and returns the old one.
func (r *relaxation) split(j model.Junction) flow.Node {
	before := r.leave[j]
	r.leave[j] = r.node(j)
	r.arc(before, r.leave[j], 0, flow.Unlimited)
	return before
}

func (r *relaxation) addPlaces() {
	r.unloading, r.emptied = r.node(nowhere), r.node(nowhere)
	for _, site := range r.zone.Sites {
		r.arc(r.split(site.At), r.unloading, site.Unload, flow.Unlimited)
		r.arc(r.emptied, r.leave[site.At], 0, flow.Unlimited)
	}
	r.home = r.split(r.zone.Depot)
}

// addStreets leaves out the loops: no cheapest plan without turn rules drives one empty.
func (r *relaxation) addStreets() {
	z := r.zone
	r.streets = make([]flow.ArcID, 2*len(z.Streets))
	for a := range model.Arc(len(r.streets)) {
		r.streets[a] = none
		if z.Drivable(a) && z.Tail(a) != z.Head(a) {
			r.streets[a] = r.arc(r.leave[z.Tail(a)], flow.Node(z.Head(a)), z.Travel(a), flow.Unlimited)
		}
	}
}

func (r *relaxation) addTasks() {
	for id := range model.TaskID(len(r.zone.Tasks)) {
		r.addTask(id)
	}
}

// addTask makes a one-way task a demand at its start and a supply at its end. A two-way task carries one truck for
// free, either way or neither; where an end is split, it takes a truck from either end and gives one to either.
func (r *relaxation) addTask(id model.TaskID) {
	task := r.zone.Tasks[id]
	street := r.zone.Streets[task.Street]
	from, to := street.From, street.To
	if task.Directions == model.Backwards {
		from, to = to, from
	}
	switch {
	case task.Directions != model.EitherWay || from == to:
		r.supplies[r.leave[from]]--
		r.supplies[to]++
	case r.leave[from] == flow.Node(from) && r.leave[to] == flow.Node(to):
		r.choices = append(r.choices, choice{id, r.arc(r.leave[from], flow.Node(to), 0, 1), r.arc(r.leave[to], flow.Node(from), 0, 1)})
	default:
		start, end := r.node(nowhere), r.node(nowhere)
		r.supplies[start], r.supplies[end] = -1, 1
		r.arc(r.leave[to], start, 0, 1)
		r.arc(end, flow.Node(to), 0, 1)
		r.choices = append(r.choices, choice{id, r.arc(r.leave[from], start, 0, 1), r.arc(end, flow.Node(from), 0, 1)})
	}
}

// solve finds the cheapest deadhead that makes the passes, starting from the last solution.
func (r *relaxation) solve(p passes) bool {
	r.force(r.home, r.leave[r.zone.Depot], p.depot-r.forced.depot)
	r.force(r.unloading, r.emptied, p.sites-r.forced.sites)
	r.forced = p
	return r.network.Solve()
}

func (r *relaxation) force(arrive, leave flow.Node, times int) {
	r.supplies[arrive] -= times
	r.supplies[leave] += times
	r.network.Supply(arrive, -times)
	r.network.Supply(leave, times)
}

// prove returns the best proof for these passes. The potentials are a proof even where no flow can make them.
func (r *relaxation) prove(p passes) proof {
	r.solve(p)
	prices, at := r.potentials(), r.network.Potential
	for i, super := range r.supers {
		prices.Islands = append(prices.Islands, certificate.Island{
			Junctions: r.islands.all[i].junctions, Merged: true, Arrive: at(super.arrive), Leave: at(super.leave),
		})
	}
	return newProof(r.zone, prices, r.islands)
}

func (r *relaxation) potentials() certificate.Flow {
	at := r.network.Potential
	p := certificate.Flow{
		Arrive:    make([]model.Time, r.zone.Junctions),
		Leave:     make([]model.Time, r.zone.Junctions),
		Depot:     at(r.home) - at(r.leave[r.zone.Depot]),
		Unloading: max(0, at(r.unloading)-at(r.emptied)), // there may be more unloadings than counted, so no less than zero
	}
	for j := range p.Arrive {
		p.Arrive[j], p.Leave[j] = at(flow.Node(j)), at(r.leave[j])
	}
	return p
}

package relaxed

import (
	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/model"
)

// builder numbers nodes, states and edges as they are first named.
type builder struct {
	*Graph
	streets *streets
	nodes   map[certificate.Node]int32
	states  map[certificate.State]int32
	edges   map[[2]int32]int32
}

// New relaxes a valid zone. It also returns the work that this took.
func New(z *model.Zone) (*Graph, int64) {
	b := builder{
		Graph: &Graph{Zone: z, Edges: []Edge{NoEdge: {}}, Tasks: [][]Task{NoEdge: nil}, Service: z.Service()}, streets: newStreets(z),
		nodes: map[certificate.Node]int32{}, states: map[certificate.State]int32{}, edges: map[[2]int32]int32{},
	}
	// The way home is best kept out of the flow, where it could serve tasks that an empty truck may not. That gains
	// nothing where it is no way at all.
	homeInFlow := z.Fleet.ReturnsLoaded || len(z.Sites) == 1 && z.Sites[0].At == z.Depot
	b.addPlaces(homeInFlow)
	var tasks []model.Task
	for _, task := range z.Tasks {
		if task.Demand == 0 && !homeInFlow {
			b.Service -= z.Streets[task.Street].Travel
		} else {
			tasks = append(tasks, task)
		}
	}
	for _, w := range b.streets.bypass(tasks) {
		b.link(w.from, w.to, w.time)
	}
	b.Packing = pack(tasks, z.Fleet.Capacity)
	b.full = weigh(b.Packing, z.Fleet.Capacity, z.Fleet.Capacity)
	for _, task := range tasks {
		b.addTask(task)
	}
	return b.Graph, b.streets.work
}

func (b *builder) addPlaces(homeInFlow bool) {
	z, garage := b.Zone, certificate.State(b.Zone.Junctions)
	for i := range certificate.State(1 + len(z.Sites)) {
		b.state(garage + i)
	}
	b.link(garage, certificate.State(z.Depot), z.Fleet.VehicleCost)
	home := b.streets.stop(z.Depot)
	if homeInFlow {
		b.link(home, garage, 0)
	}
	b.unload = z.Sites[0].Unload
	for i, site := range z.Sites {
		tip := garage + 1 + certificate.State(i)
		b.link(b.streets.stop(site.At), tip, site.Unload)
		b.link(tip, certificate.State(site.At), 0)
		b.unload = min(b.unload, site.Unload)
		if homeInFlow {
			continue
		}
		if time := b.streets.distance(certificate.State(site.At), home); time < model.Unreachable {
			b.link(tip, garage, time)
		}
	}
}

func (b *builder) addTask(task model.Task) {
	pass := func(a model.Arc) Pass { return Pass{b.state(b.streets.entry(a)), b.state(b.streets.exit(a))} }
	arc := task.Street.Forwards()
	if task.Directions == model.Backwards {
		arc = arc.Reverse()
	}
	first := pass(arc)
	b.Surplus[first.Entry]--
	b.Surplus[first.Exit]++
	if task.Directions == model.EitherWay {
		b.Choices = append(b.Choices, Choice{first, pass(arc.Reverse())})
	}
	load := Load{1, task.Demand, weigh(b.Packing, task.Demand, b.Zone.Fleet.Capacity), task.Service}
	b.All = b.All.Plus(load)
	if e := b.edge(first.Entry, first.Exit); e != NoEdge {
		fromU, either := b.NodeOf[first.Entry] == b.Edges[e].U, task.Directions == model.EitherWay
		b.Edges[e].Load, b.Tasks[e] = b.Edges[e].Load.Plus(load), append(b.Tasks[e], Task{task.Demand, fromU || either, !fromU || either})
	} else {
		b.Loops[b.NodeOf[first.Entry]] = b.Loops[b.NodeOf[first.Entry]].Plus(load)
	}
}

func (b *builder) link(from, to certificate.State, cost model.Time) {
	tail, head := b.state(from), b.state(to)
	b.Links = append(b.Links, Link{tail, head, b.edge(tail, head), cost})
}

func (b *builder) state(name certificate.State) int32 {
	if s, known := b.states[name]; known {
		return s
	}
	at := b.streets.nodes[name]
	if _, known := b.nodes[at]; !known {
		b.nodes[at] = int32(len(b.Nodes))
		b.Nodes, b.At, b.Loops = append(b.Nodes, at), append(b.At, nil), append(b.Loops, Load{})
	}
	b.states[name] = int32(len(b.States))
	b.States, b.NodeOf, b.Surplus = append(b.States, name), append(b.NodeOf, b.nodes[at]), append(b.Surplus, 0)
	return b.states[name]
}

// edge finds the edge between the nodes of two states.
func (b *builder) edge(s, t int32) int32 {
	u, v := min(b.NodeOf[s], b.NodeOf[t]), max(b.NodeOf[s], b.NodeOf[t])
	e, known := b.edges[[2]int32{u, v}]
	if !known && u != v {
		e = int32(len(b.Edges))
		b.edges[[2]int32{u, v}], b.Edges, b.Tasks = e, append(b.Edges, Edge{U: u, V: v}), append(b.Tasks, nil)
		b.At[u], b.At[v] = append(b.At[u], End{e, v}), append(b.At[v], End{e, u})
	}
	return e
}

package separate

import (
	"cmp"
	"math"
	"slices"

	"github.com/recolha/recolha/solver/cuts/internal/linear"
	"github.com/recolha/recolha/solver/model"
)

// squeezer looks for squeezes: disjoint-path cuts, which package certificate states and proves. Where a set is crossed
// just often enough, its trips are known. If the flow makes them serve more on their way than they have room for,
// then more must cross either the set or one of the layers around it.
type squeezer struct {
	network network
	on      bool
	spent   int64
	outside []int32 // the nodes that are not in the core, and where no truck is emptied
	number  []int32 // by node: its number in the network
}

const (
	// mostNodes is the largest graph on which squeezes gain as much as the plain cuts that their work would find.
	mostNodes = 1000
	// mostOutside is the most nodes around a core. Far from the tips, trips have too many ways for a squeeze to be
	// worth its flow problem.
	mostOutside = 300
	// squeezeShare is the most of the separator's work that squeezes may take.
	squeezeShare  = 0.6
	triesPerLayer = 8
)

// The first nodes of the squeezer's network.
const (
	coreNode = iota
	emptyNode
)

// squeeze offers a squeeze with the present set as its core, if it finds one that is violated.
func (s *Separator) squeeze() {
	q, g, inside := &s.squeezer, s.graph, s.search.inside
	outside := s.size
	if inside {
		outside = len(s.in) - s.size
	}
	if !q.on || outside > mostOutside || float64(q.spent) > squeezeShare*float64(s.work) {
		return
	}
	touching := s.side(inside).touching
	trips := g.Trips(touching)
	o := onion{
		spare: model.Amount(trips)*g.Zone.Fleet.Capacity - touching.Demand,
		slack: s.crossings - float64(2*trips-s.astride.Tasks),
	}
	// The more slack the core has, the less its cut can be violated.
	if o.spare >= g.All.Demand-touching.Demand || o.slack > 2*s.random.Float64() || s.need()+s.astride.Tasks != 2*trips {
		return
	}
	before := s.work
	s.peel(&o, s.depths(inside, trips), trips)
	if len(o.spans) > 0 && o.tune(s.random, triesPerLayer*len(o.layers)) > 2*leastViolation {
		s.addSqueeze(&o)
	}
	s.work += o.work
	q.spent += s.work - before
}

// depths finds the least waste that the core's trips collect on their way, if they deadhead only where the flow does.
// The duals give each node a depth, and the nodes up to each depth make a good layer. For variety it sometimes follows
// just one way, and ignores small flows.
func (s *Separator) depths(inside bool, trips int64) []int64 {
	q, g, n := &s.squeezer, s.graph, &s.squeezer.network
	q.outside, q.number = q.outside[:0], q.number[:0]
	for v := range int32(len(s.in)) {
		switch {
		case s.in[v] == inside:
			q.number = append(q.number, coreNode)
		case g.Empties(v):
			q.number = append(q.number, emptyNode)
		default:
			q.outside = append(q.outside, v)
			q.number = append(q.number, emptyNode+int32(len(q.outside)))
		}
	}
	n.reset(emptyNode + 1 + len(q.outside))
	ignored, way := trace+max(0, 2*s.random.Float64()-1), s.random.IntN(eitherWay+1)
	for e, edge := range g.Edges {
		u, v, flow := q.number[edge.U], q.number[edge.V], s.flow[e]
		switch {
		case u == v:
			continue
		case u == coreNode || v == coreNode:
			n.join(u, v, flow+float64(edge.Load.Tasks))
			continue
		case flow-math.Floor(flow) < ignored:
			flow = math.Floor(flow)
		}
		n.join(u, v, flow)
		for _, task := range g.Tasks[e] {
			cost := int64(task.Demand)
			switch {
			case way == eitherWay || task.FromU == task.FromV:
				n.lead(u, v, cost)
				n.lead(v, u, cost)
			case task.FromU == (way == outward): // twice, as one way stands for both
				n.lead(u, v, cost)
				n.lead(u, v, cost)
			default:
				n.lead(v, u, cost)
				n.lead(v, u, cost)
			}
		}
	}
	depths := n.cheapestFlow(coreNode, emptyNode, float64(2*trips)-0.05)
	s.work, n.work = s.work+n.work+200+int64(3*len(s.in)+3*len(g.Edges)), 0
	return depths
}

// peel gives the onion a layer for each depth, and the tasks that cross them.
func (s *Separator) peel(o *onion, depths []int64, trips int64) {
	q := &s.squeezer
	depth := func(v int32) int64 { return depths[q.number[v]] }
	nodes := slices.DeleteFunc(slices.Clone(q.outside), func(v int32) bool { return depth(v) == depths[emptyNode] })
	slices.SortFunc(nodes, func(u, v int32) int { return cmp.Or(cmp.Compare(depth(u), depth(v)), cmp.Compare(u, v)) })
	levels := slices.Clone(depths)
	slices.Sort(levels)
	levels = slices.Compact(levels)
	rest := nodes
	for i := range len(levels) - 1 {
		size := 0
		for size < len(rest) && depth(rest[size]) == levels[i] {
			size++
		}
		s.toggleAll(rest[:size])
		need, weight := s.need(), model.Amount(levels[i+1]-levels[i])
		o.layers = append(o.layers, layer{
			nodes: rest[:size], need: float64(need), slack: s.crossings - float64(need),
			others: model.Amount((need+s.astride.Tasks)/2 - trips), weights: [2]model.Amount{weight, weight},
		})
		rest = rest[size:]
	}
	s.toggleAll(nodes)
	for e, edge := range s.graph.Edges {
		if q.number[edge.U] == coreNode || q.number[edge.V] == coreNode || depth(edge.U) == depth(edge.V) {
			continue
		}
		u, _ := slices.BinarySearch(levels, depth(edge.U))
		v, _ := slices.BinarySearch(levels, depth(edge.V))
		for _, task := range s.graph.Tasks[e] {
			if u < v {
				o.spans = append(o.spans, span{u, v, task.Demand, [2]bool{inward: task.FromV, outward: task.FromU}})
			} else {
				o.spans = append(o.spans, span{v, u, task.Demand, [2]bool{inward: task.FromU, outward: task.FromV}})
			}
		}
	}
	s.work += int64(40*len(depths) + 5*len(s.graph.Edges) + 30*len(o.spans))
}

func (s *Separator) addSqueeze(o *onion) {
	const mix = 0x9e3779b97f4a7c15
	excess, key, members := o.excess(), s.key, uint64(0)
	for i := range o.layers {
		l := &o.layers[i]
		for _, v := range l.nodes {
			members ^= s.keys[v]
		}
		if l.weight() > 0 {
			key = (key+members)*mix + math.Float64bits(share(l, excess))
		}
	}
	if s.known[key] || s.full() {
		return
	}
	c := linear.Cut{Key: key, Bonus: 2, Sets: []linear.Set{s.record(linear.Set{Need: float64(s.need()), Share: 1})}}
	for i := range o.layers {
		l := &o.layers[i]
		if s.toggleAll(l.nodes); l.weight() > 0 {
			c.Sets = append(c.Sets, s.record(linear.Set{Need: l.need, Share: share(l, excess), Weights: l.weights}))
		}
	}
	for _, l := range o.layers {
		s.toggleAll(l.nodes)
	}
	s.add(c)
}

// Package relaxed turns a zone into the graph on which the cut bound's linear programme is stated.
//
// Trucks flow between states along links. States lie in nodes, and an edge stands for all links and tasks between
// two nodes; a cut is a set of nodes. Beside the junctions there is a garage, where routes begin and end, and a tip
// for each site, which a truck passes when it unloads. See [certificate.Cuts].
package relaxed

import (
	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/model"
)

// Graph is a zone without the junctions that trucks only pass through.
type Graph struct {
	Zone *model.Zone
	// Nodes and States give the certificate's number for each of ours. The garage and the tips come first.
	Nodes  []certificate.Node
	States []certificate.State
	NodeOf []int32 // by state

	Links   []Link
	Edges   []Edge
	At      [][]End   // by node
	Loops   []Load    // by node: the tasks that begin and end there
	Surplus []float64 // by state: the tasks that end there less those that begin there, if all go forwards that may
	Choices []Choice
	Tasks   [][]Task // by edge

	All     Load
	Service model.Time // what the tasks cost beside the links
	Packing certificate.Packing
	full    int64      // the weight of a truckload
	unload  model.Time // the shortest
}

// Fixed numbers in every graph.
const (
	Garage = 0 // the node; tip i is node 1+i
	SetOut = 0 // the link from the garage to the depot, whose flow is the number of trucks
	NoEdge = 0 // the edge of the links within a node
)

// Link is a move on which nothing is collected.
type Link struct {
	Tail, Head, Edge int32
	Cost             model.Time
}

// Edge joins two nodes.
type Edge struct {
	U, V int32
	Load Load
}

// Task is a task along an edge, with the ends from which it may be served.
type Task struct {
	Demand       model.Amount
	FromU, FromV bool
}

// End is an edge as one of its nodes sees it.
type End struct{ Edge, Other int32 }

// Pass is a task served in one direction, as two states.
type Pass struct{ Entry, Exit int32 }

// Choice is a task that may be served either way.
type Choice struct{ Forwards, Backwards Pass }

// Load sums up some tasks.
type Load struct {
	Tasks   int64
	Demand  model.Amount
	Weight  int64 // the demand as the graph's packing weighs it
	Service model.Time
}

// Plus adds two loads.
func (l Load) Plus(m Load) Load {
	return Load{l.Tasks + m.Tasks, l.Demand + m.Demand, l.Weight + m.Weight, l.Service + m.Service}
}

// Minus takes a load from another.
func (l Load) Minus(m Load) Load {
	return Load{l.Tasks - m.Tasks, l.Demand - m.Demand, l.Weight - m.Weight, l.Service - m.Service}
}

// Tips is the number of tips.
func (g *Graph) Tips() int { return len(g.Zone.Sites) }

// Empties reports whether a truck that passes the node is empty afterwards.
func (g *Graph) Empties(node int32) bool {
	return int(node) <= g.Tips() && (node != Garage || g.Zone.Fleet.ReturnsLoaded)
}

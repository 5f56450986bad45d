package search

import (
	"slices"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/solver/price"
)

// far is the board's time for a link that cannot be driven.
const far = 1 << 29

// board is the part of a zone under search, in compact arrays that no move changes.
//
// Its tasks are numbered afresh, near ones close together, so that the rows and columns in use stay in the cache.
// Visits from 2·tasks on are markers, which stand at the ends of trips: the depot, the sites, then any pinned visits.
// Times count in grains. A grain divides every time of the zone, unless that would overflow the matrix; then times
// round up and limits down, so that what fits the board fits the zone.
type board struct {
	pricer *price.Pricer  // of a zone with just these tasks
	ids    []model.TaskID // by task: its id in the whole zone
	pins   []model.Visit  // by marker after the sites: the whole zone's visit that it stands for
	tasks  int
	grain  model.Time

	times                  []int32 // from exit states to entry states
	ports                  []port  // by visit or marker
	facts                  []task
	meanTravel, meanDemand float64 // of a task: the scales of temperatures and prices
	width                  int     // of times

	// reversible says that every stretch of visits costs the same when driven backwards.
	reversible bool
	neighbours
}

// port locates a visit in the matrix. A direction that is not allowed is far from everything.
type port struct{ row, column int32 }

type task struct {
	demand  model.Amount
	service int
	travel  int32 // the most that serving the task can shorten a link
	twoWay  bool
}

// newBoard lays out some tasks of a zone.
func newBoard(whole *price.Pricer, ids []model.TaskID, pins []model.Visit, fleet model.Fleet) *board {
	zone := *whole.Zone
	b := &board{ids: byLocality(whole.Zone, ids), pins: pins, tasks: len(ids), grain: grainOf(whole, ids)}
	zone.Tasks, zone.Fleet = make([]model.Task, b.tasks), fleet
	for t, id := range b.ids {
		zone.Tasks[t] = whole.Zone.Tasks[id]
	}
	b.pricer = whole.Within(&zone)
	for _, t := range zone.Tasks {
		travel := int32(min(far, b.grains(zone.Streets[t.Street].Travel)))
		b.facts = append(b.facts, task{t.Demand, b.grains(t.Service), travel, t.Directions == model.EitherWay})
		b.meanTravel += float64(travel)
	}
	b.meanTravel, b.meanDemand = max(b.meanTravel/float64(b.tasks), 0.5), float64(max(1, zone.Demand()))/float64(b.tasks)
	b.fillMatrix(whole)
	b.reversible = zone.Turns.None() &&
		!slices.ContainsFunc(zone.Streets, func(s model.Street) bool { return s.OneWay }) &&
		!slices.ContainsFunc(b.facts, func(t task) bool { return !t.twoWay })
	b.findNeighbours()
	return b
}

// link is the time from the end of one visit or marker to the beginning of another.
func (b *board) link(v, w model.Visit) int { return int(b.times[b.ports[v].row+b.ports[w].column]) }

// tasksPerTrip is about how many tasks fill a truck.
func (b *board) tasksPerTrip() float64 {
	return min(float64(b.tasks), float64(b.pricer.Zone.Fleet.Capacity)/b.meanDemand)
}

func (b *board) grains(t model.Time) int { return int((t + b.grain - 1) / b.grain) }

func (b *board) marker(s model.SiteID) model.Visit { return model.Visit(2*b.tasks + int(s-model.Home)) }

// site is the place of a marker; beyond the last site for a pin.
func (b *board) site(marker model.Visit) model.SiteID {
	return model.SiteID(int(marker)-2*b.tasks) + model.Home
}

func (b *board) isSite(marker model.Visit) bool {
	s := b.site(marker)
	return s != model.Home && int(s) < len(b.pricer.Zone.Sites)
}

// unload is the time spent at the marker that ends a trip.
func (b *board) unload(marker model.Visit) int {
	if !b.isSite(marker) {
		return 0
	}
	return b.grains(b.pricer.Zone.Unload(b.site(marker)))
}

func (b *board) fillMatrix(whole *price.Pricer) {
	exits, entries := newNumbering(), newNumbering()
	add := func(exit, entry paths.State) { b.ports = append(b.ports, port{exits.of(exit), entries.of(entry)}) }
	zone := b.pricer.Zone
	for v := range model.Visit(2 * b.tasks) {
		if zone.Allows(v) {
			add(b.pricer.Exit(v), b.pricer.Entry(v))
		} else {
			b.ports = append(b.ports, port{})
		}
	}
	for s := model.Home; int(s) < len(zone.Sites); s++ {
		add(whole.Distances.Leave(zone.Place(s)), whole.Distances.Arrive(zone.Place(s)))
	}
	for _, v := range b.pins {
		add(whole.Exit(v), whole.Entry(v))
	}
	b.width = len(entries.states) + 1
	for v := range b.ports {
		b.ports[v].row *= int32(b.width)
	}
	b.times = newMatrix((len(exits.states) + 1) * b.width)
	for column := range b.width {
		b.times[column] = far
	}
	inGrains := newDivider(b.grain)
	whole.Distances.Matrix(exits.states, entries.states, func(i int, times []model.Time) {
		row := b.times[(i+1)*b.width:][:b.width]
		row[0] = far
		inGrains.divide(row[1:], times)
	})
}

// numbering numbers states from one; zero is the row and the column of forbidden visits.
type numbering struct {
	states []paths.State
	number map[paths.State]int32
}

func newNumbering() *numbering { return &numbering{number: map[paths.State]int32{}} }

func (n *numbering) of(s paths.State) int32 {
	if n.number[s] == 0 {
		n.states = append(n.states, s)
		n.number[s] = int32(len(n.states))
	}
	return n.number[s]
}

// Package cuts finds the cut bound: a cost that no complete plan can go below, with its proof.
//
// The bound is a linear programme over deadhead, in the manner of Belenguer and Benavent: flow is balanced, and it
// crosses the border of each set of junctions as often as the loads, the shifts and the parity of the tasks demand.
// Rounds of a first-order method alternate with searches for violated cuts. Any duals, once mended, give a bound, so
// the method can stop at any time. Package certificate states the theorem and works out the exact value.
package cuts

import (
	"math"

	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/cuts/internal/linear"
	"github.com/recolha/recolha/solver/cuts/internal/relaxed"
	"github.com/recolha/recolha/solver/cuts/internal/separate"
	"github.com/recolha/recolha/solver/model"
)

// DefaultWorkPerTask is the work of the default effort. A unit of work takes about a nanosecond.
const DefaultWorkPerTask = 1.6e6

// Pace says whether the method, having done some work, may go on to do some more. Equal answers give equal proofs.
type Pace func(done, more int64) bool

// ByWork is the pace that stays within a budget.
func ByWork(budget int64) Pace { return func(done, more int64) bool { return done+more <= budget } }

// Options guide [Find]. The zero value asks for the default effort.
type Options struct {
	Plans []model.Plan // of the zone; their trips suggest cuts
	Pace  Pace
}

// Find returns the best proof that it finds for a valid zone. It ends when the pace says so, or when the bound no
// longer rises.
func Find(z *model.Zone, o Options) *certificate.Cuts {
	p, pace := newProver(z, o.Plans), o.Pace
	if pace == nil {
		pace = ByWork(DefaultWorkPerTask * int64(len(z.Tasks)))
	}
	p.strengthen(pace)
	p.close(pace)
	return p.best.Certificate()
}

// prover is the state of the method.
type prover struct {
	graph     *relaxed.Graph
	programme *linear.Programme
	separator *separate.Separator
	setUp     int64 // work

	best     *linear.Prices
	value    float64 // of best
	gainedAt int64   // the work done when the value last rose by enough to count
	gainedTo float64
}

func newProver(z *model.Zone, plans []model.Plan) *prover {
	p := &prover{value: math.Inf(-1), gainedTo: math.Inf(-1)}
	p.graph, p.setUp = relaxed.New(z)
	p.programme, p.separator = linear.New(p.graph), separate.New(p.graph, plans)
	moats, potentials := p.separator.Moats(p.programme.Unit)
	p.programme.SetCuts(moats)
	p.programme.SetPotentials(potentials)
	p.price()
	return p
}

func (p *prover) work() int64 { return p.setUp + p.programme.Work + p.separator.Work() }

// price turns the present duals into a bound, and keeps the best.
func (p *prover) price() {
	prices := p.programme.Prices()
	value, trucks := prices.Cheapest()
	p.programme.Fewest = max(p.programme.Fewest, trucks)
	if value > p.value || p.best == nil {
		p.best, p.value = prices, value
	}
	if value-p.gainedTo > leastGain*math.Abs(value-float64(p.graph.Service)) {
		p.gainedAt, p.gainedTo = p.work(), value
	}
}

const (
	// leastGain is the share of the deadhead by which the bound must rise for the method to go on.
	leastGain = 1e-4
	// firstIterations is the length of the first round. Each later one is one longer, as its cuts cut less deep.
	firstIterations = 100
	// roundsPerPrice spaces out the pricing, which costs about as much as twenty iterations.
	roundsPerPrice = 4
	// searchShare is a round's work on searching for cuts, as a share of that on solving.
	searchShare = 0.7
	// closingShare of the work is kept for the end, when the duals settle with no new cuts to disturb them.
	closingShare = 0.1
	closings     = 4
)

// stalled waits for a gain as long again as it took to make the last, and for a while that grows with the graph.
// A tiny graph has few sets to try.
func (p *prover) stalled() bool {
	edges := float64(len(p.graph.Edges))
	return float64(p.work()) > 2*float64(p.gainedAt)+edges*min(2e3*edges*edges, 6e6)
}

func (p *prover) closingWork() int64 { return int64(closingShare * float64(p.work()-p.setUp)) }

// strengthen alternates between solving and separating.
func (p *prover) strengthen(pace Pace) {
	var lastRound int64
	for round := 0; !p.stalled(); round++ {
		began, iterations := p.work(), firstIterations+round
		solving := int64(iterations) * p.programme.StepWork()
		if !pace(began, max(lastRound, 2*solving)+p.closingWork()) {
			return
		}
		p.programme.Iterate(iterations)
		if (round+1)%roundsPerPrice == 0 {
			p.price()
		}
		flow, trucks := p.programme.Crossings()
		p.programme.SetCuts(p.separator.Next(p.programme.Cuts(), flow, trucks, int64(searchShare*float64(solving))))
		lastRound = p.work() - began
	}
}

// close solves on with the cuts that there are.
func (p *prover) close(pace Pace) {
	iterations := firstIterations/closings + p.closingWork()/closings/p.programme.StepWork()
	for i := 0; i < closings && pace(p.work(), iterations*p.programme.StepWork()); i++ {
		p.programme.Iterate(int(iterations))
		p.price()
	}
}

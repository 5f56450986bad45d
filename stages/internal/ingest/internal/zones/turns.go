package zones

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

const (
	second = model.Scale

	straightAngle = 35  // degrees: a lesser change of heading is no turn
	reverseAngle  = 160 // a greater one is as slow as turning back
	headingReach  = 15  // metres of a street that give its heading at a junction
)

func (b *builder) chooseTurnRules() error {
	s, keys := b.Settings, &b.Settings.Turns
	if !b.Map.Graph {
		if !s.Given("turns.u_turn") {
			keys.UTurn = "dead-ends"
		}
		if !s.Given("turns.traffic") {
			keys.Traffic = map[bool]string{false: "right", true: "left"}[b.Map.LeftHand]
			b.notes.Assume("traffic keeps to the %s (turns.traffic)", keys.Traffic)
		}
		b.choosePenalties()
	}
	if keys.NearSide > 0 || keys.FarSide > 0 {
		if err := b.needGeometry("turns", "remove near_side and far_side"); err != nil {
			return err
		}
	}
	return b.checkDegrees()
}

func (b *builder) choosePenalties() {
	keys, assumed := &b.Settings.Turns, false
	for _, penalty := range []struct {
		key   string
		value *schemas.Duration
		usual schemas.Duration
	}{{"turns.near_side", &keys.NearSide, 5 * second}, {"turns.far_side", &keys.FarSide, 15 * second}, {"turns.reverse", &keys.Reverse, 45 * second}} {
		if !b.Settings.Given(penalty.key) && (b.Map.HasGeometry() || penalty.value == &keys.Reverse) {
			*penalty.value, assumed = penalty.usual, true
		}
	}
	if assumed {
		b.notes.Assume("a turn takes %v s to the near side, %v s across the traffic and %v s to go back (turns.near_side, far_side, reverse)",
			schemas.Quantity(keys.NearSide), schemas.Quantity(keys.FarSide), schemas.Quantity(keys.Reverse))
	}
}

func (b *builder) pricesTurns() bool {
	keys := b.Settings.Turns
	return keys.NearSide > 0 || keys.FarSide > 0 || keys.Reverse > 0
}

// checkDegrees keeps the number of turns, which is the square of a junction's streets, within bounds.
func (b *builder) checkDegrees() error {
	if b.Settings.Turns.UTurn != "dead-ends" && !b.pricesTurns() && len(b.Map.Bans) == 0 {
		return nil
	}
	degrees := b.degrees()
	if at := slices.IndexFunc(degrees, func(n int) bool { return n > input.MaxDegree }); at >= 0 {
		return b.Map.File.Errorf("%d streets meet at junction %s, and with turn rules the limit is %d; check that its id or position is right",
			degrees[at], input.Quote(b.Map.Junctions[at]), input.MaxDegree)
	}
	turns := 0
	for _, n := range degrees {
		turns += n * n
	}
	if turns > input.MaxTurns {
		return b.Map.File.TooMany("turns from one street into another", input.MaxTurns)
	}
	return nil
}

func (b *builder) degrees() []int {
	degrees := make([]int, len(b.Map.Junctions))
	for i := range b.Map.Streets {
		degrees[b.Map.Streets[i].From]++
		degrees[b.Map.Streets[i].To]++
	}
	return degrees
}

// legalNetwork has the rules that forbid, but not the penalties.
func (b *builder) legalNetwork() *model.Network {
	network := b.Map.Network()
	network.Turns.UTurnsOnlyAtDeadEnds = b.Settings.Turns.UTurn == "dead-ends"
	return network
}

// penalties prices each turn. Following a bend where no other street joins is free.
func (b *builder) penalties(network *model.Network) []model.TurnPenalty {
	if !b.pricesTurns() {
		return nil
	}
	var penalties []model.TurnPenalty
	exits, degrees, headings := network.Exits(), b.degrees(), b.headings()
	for from := range model.Arc(2 * len(network.Streets)) {
		at := network.Head(from)
		for _, onto := range exits[at] {
			var time schemas.Duration
			if back := onto == from.Reverse() && at != network.Tail(from); back && (len(exits[at]) == 1 || !network.Turns.UTurnsOnlyAtDeadEnds) {
				time = b.Settings.Turns.Reverse
			} else if !back && degrees[at] > 2 && headings != nil {
				time = b.turnTime(geo.Turn(headings[from.Reverse()]+180, headings[onto]))
			}
			if time > 0 && network.Drivable(from) {
				penalties = append(penalties, model.TurnPenalty{From: from, Onto: onto, Time: model.Time(time)})
			}
		}
	}
	return penalties
}

func (b *builder) turnTime(leftwards float64) schemas.Duration {
	switch keys := &b.Settings.Turns; {
	case math.Abs(leftwards) < straightAngle:
		return 0
	case math.Abs(leftwards) > reverseAngle:
		return keys.Reverse
	case leftwards > 0 == b.leftHand():
		return keys.NearSide
	default:
		return keys.FarSide
	}
}

func (b *builder) leftHand() bool { return b.Settings.Turns.Traffic == "left" }

// headings gives the direction in which each arc sets off, or nil without geometry.
func (b *builder) headings() (headings []float64) {
	if !b.Map.HasGeometry() {
		return nil
	}
	heading := func(line orb.LineString) float64 { return geo.Heading(line[0], geo.Along(line, headingReach)) }
	for i := range b.Map.Streets {
		line := b.Map.Streets[i].Line
		back := line.Clone()
		back.Reverse()
		headings = append(headings, heading(line), heading(back))
	}
	return headings
}

package osm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
)

// restriction is a turn restriction that binds lorries at all hours.
type restriction struct {
	only              bool // it names the way to take, not the way to avoid
	from, to          []int64
	viaNodes, viaWays []int64
}

// Real restrictions run through a few ways. These bounds keep a wrong one from costing much.
const (
	maxMembers   = 64
	maxRunLength = 200
	maxRunSteps  = 2000
)

func newRestriction(members []member, t tags) (restriction, bool) {
	kind := t.get("restriction:hgv", "restriction:motor_vehicle", "restriction:vehicle", "restriction")
	r := restriction{
		only: strings.HasPrefix(kind, "only_"), from: withRole(members, "way", "from"), to: withRole(members, "way", "to"),
		viaNodes: withRole(members, "node", "via"), viaWays: withRole(members, "way", "via"),
	}
	excepted := oneOf("hgv", strings.NewReplacer(";", " ", ",", " ").Replace(t.get("except")))
	return r, (r.only || strings.HasPrefix(kind, "no_")) && !excepted && len(members) <= maxMembers &&
		len(r.from) > 0 && len(r.to) > 0 && len(r.viaNodes)+len(r.viaWays) > 0
}

// turner follows restrictions over the streets.
type turner struct {
	*streets.Map
	network *model.Network
	exits   [][]model.Arc
	endings map[int64][]model.Arc // by way: the drivable arcs that end on it
	banned  map[string]bool
}

// banTurns turns the restrictions into bans, and counts those that give any.
func (e *extract) banTurns(m *streets.Map) (applied int) {
	t := &turner{Map: m, network: m.Network(), endings: map[int64][]model.Arc{}, banned: map[string]bool{}}
	t.exits = t.network.Exits()
	for _, exits := range t.exits {
		if len(exits) > input.MaxDegree { // such a map is refused later
			return 0
		}
		for _, a := range exits {
			t.endings[t.firstWay(a.Reverse())] = append(t.endings[t.firstWay(a.Reverse())], a)
		}
	}
	for _, r := range e.restrictions {
		// A sign that sends all traffic down a road that is gone, or closed to all, is out of date.
		if r.only && !slices.ContainsFunc(r.to, func(way int64) bool { return e.signposted[way] }) {
			continue
		}
		var bans [][]model.Arc
		for _, way := range r.from {
			for _, a := range t.endings[way] {
				bans = append(bans, t.bansAfter(a, r)...)
			}
		}
		if t.add(bans); len(bans) > 0 {
			applied++
		}
	}
	return applied
}

func (t *turner) add(bans [][]model.Arc) {
	for _, ban := range bans {
		if key := fmt.Sprint(ban); !t.banned[key] {
			t.banned[key], t.Bans = true, append(t.Bans, ban)
		}
	}
}

// firstWay is the way on which an arc begins.
func (t *turner) firstWay(a model.Arc) int64 {
	ways := t.Streets[a.Street()].Ways
	if a.IsBackwards() {
		return ways[len(ways)-1]
	}
	return ways[0]
}

func (t *turner) lastNode(a model.Arc) int64 {
	nodes := t.Streets[a.Street()].Nodes
	if a.IsBackwards() {
		return nodes[0]
	}
	return nodes[len(nodes)-1]
}

// bansAfter gives a restriction's bans for a truck that has just driven an arc of its from way.
func (t *turner) bansAfter(from model.Arc, r restriction) (bans [][]model.Arc) {
	if len(r.viaNodes) == 0 {
		steps := maxRunSteps
		runs := t.runs([]model.Arc{from}, r, &steps)
		if r.only {
			return t.departures(runs)
		}
		return runs
	}
	if t.lastNode(from) != r.viaNodes[0] {
		return nil
	}
	for _, onto := range t.exits[t.network.Head(from)] {
		named := slices.Contains(r.to, t.firstWay(onto))
		if !r.only && t.firstWay(onto) == t.firstWay(from.Reverse()) { // from a way onto itself, only turning back is meant
			named = named && onto == from.Reverse()
		}
		if named != r.only {
			bans = append(bans, []model.Arc{from, onto})
		}
	}
	return bans
}

// runs extends a run over all the via ways, in whatever order the relation lists them, and onto the to way.
func (t *turner) runs(run []model.Arc, r restriction, steps *int) (complete [][]model.Arc) {
	if *steps--; *steps < 0 || len(run) > maxRunLength {
		return nil
	}
	through := !slices.ContainsFunc(r.viaWays, func(way int64) bool {
		return !slices.ContainsFunc(run[1:], func(a model.Arc) bool { return t.firstWay(a) == way })
	})
	for _, onto := range t.exits[t.network.Head(run[len(run)-1])] {
		longer, way := append(slices.Clip(run), onto), t.firstWay(onto)
		if through && slices.Contains(r.to, way) {
			complete = append(complete, longer)
		} else if slices.Contains(r.viaWays, way) && !slices.ContainsFunc(run, func(a model.Arc) bool { return a.Street() == onto.Street() }) {
			complete = append(complete, t.runs(longer, r, steps)...)
		}
	}
	return complete
}

// departures are all the ways of leaving the runs before their end.
func (t *turner) departures(runs [][]model.Arc) (bans [][]model.Arc) {
	runs = runs[:min(len(runs), maxMembers)]
	for _, run := range runs {
		for length := 1; length < len(run); length++ {
			for _, onto := range t.exits[t.network.Head(run[length-1])] {
				taken := append(slices.Clone(run[:length]), onto)
				if !slices.ContainsFunc(runs, func(other []model.Arc) bool { return len(other) > length && slices.Equal(other[:length+1], taken) }) {
					bans = append(bans, taken)
				}
			}
		}
	}
	return bans
}

package streets

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest/internal/geo"
)

// PointID is the id of a junction that has no other.
func PointID(p orb.Point) string { return fmt.Sprintf("%.7f,%.7f", p[0], p[1]) }

// WayID names a street by its first way and node, which do not change when the map does elsewhere.
func WayID(way, node int64) string { return fmt.Sprintf("%d-%d", way, node) }

// Reverse turns the street's line round, but leaves its junctions.
func (s *Street) Reverse() {
	slices.Reverse(s.Line)
	slices.Reverse(s.Nodes)
	slices.Reverse(s.Ways)
}

// Cut makes a junction of an inner vertex. The street keeps the part before it, and the rest becomes the last
// street. No ban may run through the street, though one may begin or end on it.
func (m *Map) Cut(id model.StreetID, vertex int) model.Junction {
	first := &m.Streets[id]
	first.Whole = cmp.Or(first.Whole, first.ID)
	rest, junction := *first, PointID(first.Line[vertex])
	rest.ID = fmt.Sprintf("%s+%d", first.ID, vertex)
	first.Line, rest.Line = first.Line[:vertex+1:vertex+1], first.Line[vertex:]
	if first.Nodes != nil {
		first.Nodes, rest.Nodes, first.Ways, rest.Ways = first.Nodes[:vertex+1], first.Nodes[vertex:], first.Ways[:vertex], first.Ways[vertex:]
		rest.ID, junction = WayID(rest.Ways[0], rest.Nodes[0]), strconv.FormatInt(rest.Nodes[0], 10)
	}
	first.To = m.Junction(junction)
	rest.From = first.To
	first.Length, rest.Length = geo.Length(first.Line), geo.Length(rest.Line)
	perMetre := float64(first.Travel) / model.Scale / max(first.Length+rest.Length, 0.01)
	first.Travel, rest.Travel = Travel(perMetre*first.Length), Travel(perMetre*rest.Length)

	restID := model.StreetID(len(m.Streets))
	for _, ban := range m.Bans {
		if ban[0] == id.Forwards() {
			ban[0] = restID.Forwards()
		}
		if last := len(ban) - 1; ban[last] == id.Backwards() {
			ban[last] = restID.Backwards()
		}
	}
	m.Streets = append(m.Streets, rest)
	return rest.From
}

// CutLoops cuts each closed street in two, so that a step's junctions tell its direction. It comes before any ban.
func (m *Map) CutLoops() {
	for id := range m.Streets {
		if s := &m.Streets[id]; s.From == s.To && len(s.Line) > 2 {
			m.Cut(model.StreetID(id), len(s.Line)/2)
		}
	}
}

// MakeIDsUnique gives each later street with a used id a suffix.
func (m *Map) MakeIDsUnique() {
	uses := make(map[string]int, len(m.Streets))
	for _, s := range m.All() {
		for uses[s.ID]++; uses[s.ID] > 1; uses[s.ID]++ {
			s.Whole, s.ID = cmp.Or(s.Whole, s.ID), fmt.Sprintf("%s.%d", s.ID, uses[s.ID])
		}
	}
}

// Bar takes the marked streets out of the network, with their bans and any junction that is left without a street.
func (m *Map) Bar(marked []bool, reason string) {
	all, ids := m.Streets, m.Junctions
	m.Streets, m.Junctions, m.numbers = all[:0], nil, nil
	moved := make([]model.StreetID, len(all))
	for i, s := range all {
		if marked[i] {
			s.Reason = reason
			m.Barred = append(m.Barred, s)
			continue
		}
		s.From, s.To = m.Junction(ids[s.From]), m.Junction(ids[s.To])
		moved[i], m.Streets = model.StreetID(len(m.Streets)), append(m.Streets, s)
	}
	m.Bans = slices.DeleteFunc(m.Bans, func(ban []model.Arc) bool {
		return slices.ContainsFunc(ban, func(a model.Arc) bool { return marked[a.Street()] })
	})
	for _, ban := range m.Bans {
		for i, a := range ban {
			ban[i] = moved[a.Street()].Forwards() | a&1
		}
	}
}

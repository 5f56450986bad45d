package zones

import (
	"slices"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/paths"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

// buildNetwork fixes the network, and finds the directions in which each street can be served.
func (b *builder) buildNetwork() error {
	b.network = b.legalNetwork()
	b.network.Turns.Penalties = b.penalties(b.network)
	bare := model.Zone{Network: *b.network, Sites: []model.Site{{}}, Fleet: model.Fleet{Capacity: 1}}
	if err := b.validate(&bare); err != nil { // before any shortest path is sought
		return err
	}
	graph := paths.NewGraph(b.network)
	if err := b.dropCutOffSites(graph); err != nil {
		return err
	}
	var sites []model.Site
	for i, site := range b.sites {
		b.sites[i].Site, sites = int32(i), append(sites, model.Site{At: model.Junction(site.JunctionIndex)})
	}
	b.roads = make([]road, 0, len(b.Map.Streets)+len(b.Map.Barred))
	for i, directions := range graph.Servable(model.Junction(b.depot.JunctionIndex), sites, b.Settings.Fleet.Returns == "loaded") {
		b.roads = append(b.roads, road{Street: &b.Map.Streets[i], servable: directions})
	}
	for i := range b.Map.Barred {
		b.roads = append(b.roads, road{Street: &b.Map.Barred[i]})
	}
	return nil
}

func (b *builder) dropCutOffSites(graph *paths.Graph) error {
	depot := model.Junction(b.depot.JunctionIndex)
	out, back := graph.From(graph.Leave(depot)), graph.To(graph.Arrive(depot))
	first := b.sites[0]
	b.sites = slices.DeleteFunc(b.sites, func(site schemas.Place) bool {
		at := model.Junction(site.JunctionIndex)
		cutOff := out[graph.Arrive(at)] >= model.Unreachable || back[graph.Leave(at)] >= model.Unreachable
		if cutOff {
			b.notes.Warn("no truck can drive from the depot to the site at junction %s and back, so it is not used", input.Quote(site.Junction))
		}
		return cutOff
	})
	if len(b.sites) == 0 {
		return b.Settings.Errorf(zonefile.DisposalKey(0, "at"), "the site is unreachable: no truck can drive from the depot at junction %s to junction %s and back; "+
			"move one of them, or check the one-way streets of %s", input.Quote(b.depot.Junction), input.Quote(first.Junction), b.Map.File.Name)
	}
	return nil
}

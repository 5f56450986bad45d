package zones

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/streets"
)

// directory finds streets by what a user may call them. It numbers the barred streets after the others.
type directory struct {
	exact               map[string]int
	byID, byWay, byName map[string][]int
	names               []string
}

func newDirectory(m *streets.Map) *directory {
	d := &directory{exact: map[string]int{}, byID: map[string][]int{}, byWay: map[string][]int{}, byName: map[string][]int{}}
	add := func(index map[string][]int, label string, street int) {
		if key := input.Match(label); label != "" && !slices.Contains(index[key][max(0, len(index[key])-1):], street) {
			index[key] = append(index[key], street)
		}
	}
	for i, s := range m.All() {
		if s.Whole == "" {
			d.exact[s.ID] = i
		}
		add(d.byID, s.ID, i)
		add(d.byID, s.Whole, i)
		for _, way := range slices.Compact(slices.Clone(s.Ways)) {
			add(d.byWay, strconv.FormatInt(way, 10), i)
		}
		if add(d.byName, s.Name, i); len(d.byName) > len(d.names) {
			d.names = append(d.names, s.Name)
		}
	}
	return d
}

// find takes a label as a street's id, else as an OpenStreetMap way, else as a name.
func (d *directory) find(label string) []int {
	if street, ok := d.exact[label]; ok {
		return []int{street}
	}
	if found := d.byID[input.Match(label)]; found != nil {
		return found
	}
	if found := d.byWay[input.Match(strings.TrimPrefix(label, "way/"))]; found != nil {
		return found
	}
	return d.byName[input.Match(label)]
}

// mark gives a flag for each street, barred ones too, that a key's list names.
func (b *builder) mark(key string, labels []string) ([]bool, error) {
	marked := make([]bool, len(b.Map.Streets)+len(b.Map.Barred))
	if len(labels) == 0 {
		return marked, nil
	}
	d := newDirectory(b.Map)
	for _, label := range labels {
		found := d.find(label)
		if len(found) == 0 {
			cure := "use an id or a name from the table streets"
			if near := input.Nearest(label, d.names); near != "" {
				cure = "did you mean " + input.Quote(near) + "?"
			}
			return nil, b.Settings.Errorf(key, "no street of %s has the id or name %s; %s", b.Map.File.Name, input.Quote(label), cure)
		}
		for _, street := range found {
			marked[street] = true
		}
	}
	return marked, nil
}

func (b *builder) closeStreets() error {
	if closed := b.Settings.Roads.Close; len(closed) > 0 {
		marked, err := b.mark("roads.close", closed)
		if err != nil {
			return err
		}
		b.Map.Bar(marked, schemas.StatusClosed)
	}
	if len(b.Map.Streets) == 0 {
		return b.Map.File.Errorf("it has no street that the truck may drive; check the file, and the keys of [fleet] and [roads]")
	}
	return nil
}

// chooseStreets decides which streets the rules would collect, whether or not a truck can reach them.
func (b *builder) chooseStreets() error {
	keys := &b.Settings.Collect
	forced, err := b.mark("collect.force", keys.Force)
	if err != nil {
		return err
	}
	forbidden, err := b.mark("collect.forbid", keys.Forbid)
	if err != nil {
		return err
	}
	collected, err := b.collectedClasses()
	if err != nil {
		return err
	}
	for i := range b.roads {
		switch r := &b.roads[i]; {
		case forbidden[i]:
			r.status = schemas.StatusForbidden
		case forced[i]:
			r.status, r.forced = schemas.StatusCollect, true
		case !r.NoKerb && collected[r.Class]:
			r.status = schemas.StatusCollect
		default:
			r.status = schemas.StatusRoadClass
		}
	}
	return b.chooseEachSide()
}

// collectedClasses goes by OpenStreetMap's classes. Any other class is collected, until the zone file lists its own.
func (b *builder) collectedClasses() (map[string]bool, error) {
	collected, err := b.classes("collect.classes", b.Settings.Collect.Classes)
	if err == nil && !b.Settings.Given("collect.classes") {
		for class := range collected {
			collected[class] = collected[class] || !streets.IsRoad(class)
		}
	}
	return collected, err
}

// classes says for each class on the map whether the key lists it.
func (b *builder) classes(key string, listed []string) (map[string]bool, error) {
	chosen := map[string]bool{}
	for i := range b.roads {
		chosen[b.roads[i].Class] = false
	}
	present := slices.Sorted(maps.Keys(chosen))
	for _, name := range listed {
		known := streets.IsRoad(name)
		for _, class := range present {
			if input.Match(class) == input.Match(name) {
				chosen[class], known = true, true
			}
		}
		if !known {
			return nil, b.Settings.Errorf(key, "%s is no class of road; those of %s are %s", input.Quote(name), b.Map.File.Name, input.List(present))
		}
	}
	return chosen, nil
}

// chooseEachSide marks the streets that are too wide or too busy for a crew to cross. On a one-way street the class
// does not count, since that is often one half of a dual carriageway, with only one kerb.
func (b *builder) chooseEachSide() error {
	keys := &b.Settings.Collect
	busy, err := b.classes("collect.each_side", keys.EachSide)
	for i := range b.roads {
		r := &b.roads[i]
		r.EachSide = r.EachSide || busy[r.Class] && !r.OneWay || keys.EachSideLanes > 0 && r.Lanes >= keys.EachSideLanes
	}
	if err == nil {
		_, err = b.classes("roads.speeds", slices.Sorted(maps.Keys(b.Settings.Roads.Speeds)))
	}
	return err
}

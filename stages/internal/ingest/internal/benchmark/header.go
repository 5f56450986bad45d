package benchmark

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/zonefile"
)

// settings reads the header. Without disposal sites the depot is the site, and MAX_TRIP does not count.
func (r *reader) settings() (*zonefile.Settings, error) {
	s := zonefile.New(r.File)
	if s.Depot.Junction = cmp.Or(r.head["DEPOT"], r.head["DEPOSITO"]); s.Depot.Junction == "" {
		return nil, r.File.Errorf("it has no DEPOT line, so it may be cut off; add one, or copy the file again")
	}
	s.Give("depot")
	capacity, err := r.number("CAPACITY", "CAPACIDAD")
	if err == nil && capacity == 0 {
		err = r.File.Errorf("its CAPACITY is missing or zero; give what a truck holds")
	}
	unload, unloadErr := r.number("DUMPING_COST")
	shift, shiftErr := r.number("MAX_TRIP")
	if err := cmp.Or(err, unloadErr, shiftErr); err != nil {
		return nil, err
	}
	s.Fleet.Capacity = capacity

	sites := junctions.FindAllString(r.head["DUMPING_SITES"], input.MaxSites+1)
	if s.DepotIsSite = len(sites) == 0; s.DepotIsSite {
		sites = []string{s.Depot.Junction}
	} else {
		s.Fleet.Shift = schemas.Duration(shift)
	}
	for i, at := range sites {
		if !slices.Contains(sites[:i], at) {
			s.Give(zonefile.DisposalKey(len(s.Disposal), "at"))
			s.Disposal = append(s.Disposal, schemas.DisposalKeys{At: schemas.Position{Junction: at}, Unload: new(schemas.Duration(unload))})
		}
	}
	return s, nil
}

// number reads the first of the keys that the header has, or gives zero.
func (r *reader) number(keys ...string) (schemas.Quantity, error) {
	for _, key := range keys {
		if text, ok := r.head[key]; ok {
			value, err := quantity(text)
			if err != nil {
				return 0, r.File.ErrorAt("key "+key, "%w", err)
			}
			return value, nil
		}
	}
	return 0, nil
}

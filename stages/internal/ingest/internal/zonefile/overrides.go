package zonefile

import (
	"errors"
	"slices"
	"strings"

	"github.com/recolha/recolha/schemas"
)

// Overrides are the flags that take the place of keys, as typed. Empty ones change nothing.
type Overrides struct {
	Depot    string
	Disposal []string
	Capacity string
	Vehicles string
	Shift    string
}

// Override puts the flags in place of their keys.
func (s *Settings) Override(flags Overrides) error {
	var faults []error
	for _, f := range []struct{ flag, key, value string }{
		{"--depot", "depot", flags.Depot}, {"--capacity", "fleet.capacity", flags.Capacity},
		{"--vehicles", "fleet.vehicles", flags.Vehicles}, {"--shift", "fleet.shift", flags.Shift},
	} {
		if f.value != "" {
			s.flags[f.key] = f.flag
			faults = append(faults, s.decodeTree(nested(f.key, f.value)))
		}
	}
	if len(flags.Disposal) > 0 {
		faults = append(faults, s.overrideSites(flags.Disposal))
	} else if s.DepotIsSite {
		s.Disposal[0].At = s.Depot
	}
	return errors.Join(faults...)
}

// overrideSites keeps what was said of a site at the same place. A new site takes the first one's unload time.
func (s *Settings) overrideSites(places []string) error {
	s.flags["disposal"] = "--disposal"
	var sites []schemas.DisposalKeys
	for i, place := range places {
		at, err := position(place)
		if err != nil {
			return s.Errorf("disposal", "%w", err)
		}
		site := schemas.DisposalKeys{At: at}
		if same := slices.IndexFunc(s.Disposal, func(d schemas.DisposalKeys) bool { return d.At == at }); same >= 0 {
			site = s.Disposal[same]
		} else if len(s.Disposal) > 0 {
			site.Unload = s.Disposal[0].Unload
		}
		sites = append(sites, site)
		s.Give(DisposalKey(i, "at"))
	}
	s.Disposal = sites
	return nil
}

// nested is the tree that sets one dotted key.
func nested(key string, value any) map[string]any {
	if section, rest, dotted := strings.Cut(key, "."); dotted {
		return map[string]any{section: nested(rest, value)}
	}
	return map[string]any{key: value}
}

package main

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages"
)

// addOverrideFlags adds the flags that take the place of a zone's own keys.
func addOverrideFlags(flags *pflag.FlagSet, overrides *stages.Overrides) {
	flags.StringVar(&overrides.Depot, "depot", "", "the `place` where crews start and end: a junction id, or lon,lat")
	flags.StringArrayVar(&overrides.Disposal, "disposal", nil, "a `place` to unload; may be repeated")
	flags.StringVar(&overrides.Capacity, "capacity", "", "the `amount` that a truck holds")
	flags.StringVar(&overrides.Vehicles, "vehicles", "", "use at most `N` trucks")
	flags.StringVar(&overrides.Shift, "shift", "", "the longest working day, as a `time` such as 7h30m")
}

// overrideArguments hands those flags on to another process.
func overrideArguments(o stages.Overrides) (args []string) {
	add := func(name string, values ...string) {
		for _, value := range values {
			if value != "" {
				args = append(args, "--"+name+"="+value)
			}
		}
	}
	add("depot", o.Depot)
	add("disposal", o.Disposal...)
	add("capacity", o.Capacity)
	add("vehicles", o.Vehicles)
	add("shift", o.Shift)
	return args
}

// loadZone loads the argument's only zone or, of several, the one with this name.
func loadZone(ctx context.Context, argument string, overrides stages.Overrides, name string) (stages.Zone, error) {
	sources := stages.Sources([]string{argument}, overrides)
	for _, source := range sources {
		if len(sources) > 1 && !strings.HasPrefix(name, source.Name) { // the name of an area begins with its source's
			continue
		}
		zones, err := stages.Load(ctx, source)
		if err != nil {
			return stages.Zone{}, err
		}
		if len(sources) == 1 && len(zones) == 1 {
			return zones[0], nil
		}
		if at := slices.IndexFunc(zones, func(z stages.Zone) bool { return z.Name == name }); at >= 0 {
			return zones[at], nil
		}
	}
	return stages.Zone{}, schemas.BadInput("%s: none of its zones is %q; name that zone's file", argument, name)
}

// Package experiments reruns chapter 5 of the thesis: it draws each row's zones, reads their results from the stored
// tables, and sets the means beside the published ones.
package experiments

import (
	_ "embed" // the published rows
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/recolha/recolha/cmd/recolha/internal/generated"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/synthetic"
)

//go:embed published.csv
var published string

// The kinds of problem.
const (
	Dense  = "t1"
	Sparse = "t2"
)

// figures are numbers by the names of their columns.
type figures map[string]float64

// Row is one row of the thesis's tables: a set of parameters, the means published for it, and our zones.
type Row struct {
	Kind               string
	Junctions, Problem int

	published figures
	zones     map[string]figures // by name
	names     []string           // in the order of their seeds
}

// Rows gives the thesis's 75 rows, in its order.
func Rows() []*Row {
	var rows []*Row
	var header []string
	for line := range strings.Lines(published) {
		cells := strings.Split(strings.TrimSpace(line), ",")
		switch {
		case strings.HasPrefix(line, "#"):
		case header == nil:
			header = cells
		default:
			known := figures{}
			for i, cell := range cells {
				if value, err := strconv.ParseFloat(cell, 64); err == nil {
					known[header[i]] = value
				}
			}
			rows = append(rows, &Row{cells[0], int(known["junctions"]), int(known["problem"]), known, map[string]figures{}, nil})
		}
	}
	return rows
}

// Draw writes so many of the row's zones, each into a folder of its own, and returns the folders. With fitted, a
// sparse zone's capacity is not the published one, but follows from its demand and the published trips, by (5.2).
func (r *Row) Draw(parent string, zones int, fitted bool) ([]string, error) {
	var folders []string
	for i := 1; i <= zones; i++ {
		name, seed := fmt.Sprintf("%s-%d-%d-%d", r.Kind, r.Junctions, r.Problem, i), uint64(1000*r.Problem+i)
		zone, err := r.zone(seed, fitted)
		if err != nil {
			return nil, err
		}
		folder := filepath.Join(parent, name)
		if err := generated.Problem(r.Kind, seed, zone).Write(folder); err != nil {
			return nil, err
		}
		folders, r.names = append(folders, folder), append(r.names, name)
		r.zones[name] = figures{"tasks": float64(len(zone.Tasks)), "fewest-trips": float64(zone.FewestTrips())}
	}
	return folders, nil
}

func (r *Row) zone(seed uint64, fitted bool) (*model.Zone, error) {
	given := r.published
	if r.Kind == Dense {
		t1 := synthetic.NewT1(r.Junctions)
		t1.Capacity, t1.Density = int(given["capacity"]), given["tasks"]/float64((r.Junctions-1)*(r.Junctions-2))
		return t1.Zone(seed)
	}
	t2 := synthetic.NewT2(r.Junctions)
	t2.Capacity, t2.Crossings, t2.Diagonal, t2.Erase = int(given["capacity"]), int(given["crossings"]), given["diagonal"], given["erase"]
	if fitted {
		t2.Capacity, t2.Trips = 0, int(math.Round(given["fewest-trips"]))
	}
	return t2.Zone(seed)
}

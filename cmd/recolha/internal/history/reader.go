// Package history helps commands to read several results of a past run, and to word what it holds.
package history

import (
	"fmt"
	"strings"

	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// Reader reads several results of a zone, and keeps the first error for one check at the end.
type Reader struct {
	zone output.Zone
	Err  error
}

// Read starts reading a zone.
func Read(zone output.Zone) *Reader { return &Reader{zone: zone} }

// Get is [output.Rows] for a reader.
func Get[Row any](r *Reader, table schemas.Table[Row]) (rows []Row) {
	if r.Err == nil {
		rows, r.Err = output.Rows(r.zone, table)
	}
	return rows
}

// Sources is [output.Zone.Sources] for a reader.
func (r *Reader) Sources() (sources []schemas.JobArtifact) {
	if r.Err == nil {
		sources, r.Err = r.zone.Sources()
	}
	return sources
}

// Plan is the plan that the run published for the zone. It is empty if there is none.
func (r *Reader) Plan() *schemas.Plan {
	if r.Err == nil && r.zone.HasPlan() {
		var plan *schemas.Plan
		if plan, r.Err = r.zone.ReadPlan(); r.Err == nil {
			return plan
		}
	}
	return &schemas.Plan{}
}

// Some lists the last few names, for a message.
func Some(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%d, among them %s", len(names), strings.Join(names[len(names)-most:], ", "))
	}
	return strings.Join(names, ", ")
}

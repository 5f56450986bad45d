package ingest

import (
	"fmt"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// ReadPlan reads a plan.json that a user may have edited or written, within the limits on input. Its errors name the
// file.
func ReadPlan(path string) (*schemas.Plan, error) {
	file := input.OnDisk(path)
	if err := checkFile(file, path, input.MaxPlan); err != nil {
		return nil, err
	}
	text, err := file.Text(input.MaxPlan, input.Habits{Notes: new(input.Notes)})
	if err != nil {
		return nil, err
	}
	outline, err := file.OutlineJSON(text.Content)
	if err != nil {
		return nil, err
	}
	if outline.Entries > input.MaxPlanEntries {
		return nil, file.TooMany("routes, trips and steps", input.MaxPlanEntries)
	}
	if outline.Longest > input.MaxPlanList {
		return nil, file.TooMany("entries in one list", input.MaxPlanList)
	}
	plan, err := schemas.ReadPlan(text.Bytes())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return plan, nil
}

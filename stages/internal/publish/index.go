package publish

import (
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/publish/internal/page"
)

// Index is the page that lists a run's zones, those that need attention first. Its links are relative to the output
// folder.
func Index(summary schemas.RunSummary) ([]byte, error) { return page.Index(summary) }

// Package docs_test holds the manual to the product: the reference of the tables is written from the schemas, and
// every query runs in DuckDB.
package docs_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv/pin"
	"github.com/recolha/recolha/schemas"
)

// The page's own words end here; the rest comes from the schemas.
const generatedBelow = "<!-- Written from the schemas by: go test ./docs -run TestTables -update -->\n"

func TestTablesPageMatchesTheSchemas(t *testing.T) {
	page, err := os.ReadFile("tables.md")
	require.NoError(t, err)
	introduction, _, found := strings.Cut(string(page), generatedBelow)
	require.True(t, found)
	want := introduction + generatedBelow + reference()
	if *pin.Update {
		require.NoError(t, os.WriteFile("tables.md", []byte(want), 0o666))
		return
	}
	assert.Equal(t, want, string(page), "a schema changed; run: go test ./docs -run TestTables -update")
}

func reference() string {
	var index, sections strings.Builder
	index.WriteString("\n| Table | A row is |\n|---|---|\n")
	for _, table := range schemas.Tables() {
		about := table.Describe()
		fmt.Fprintf(&index, "| [`%s`](#%[1]s) | %s |\n", about.Name, cell(about.Doc))
		fmt.Fprintf(&sections, "\n## %s\n\n%s\n\n", about.Name, about.Doc)
		sections.WriteString("| Column | Type | Unit | Meaning |\n|---|---|---|---|\n")
		for _, c := range about.Columns {
			if c.Geometry != "" {
				c.Type += " (" + c.Geometry + ")"
			}
			if c.Optional {
				c.Type += ", or null"
			}
			fmt.Fprintf(&sections, "| `%s` | %s | %s | %s |\n", c.Name, c.Type, c.Unit, cell(c.Doc))
		}
	}
	return index.String() + sections.String()
}

func cell(text string) string { return strings.NewReplacer("|", `\|`, "<", "&lt;").Replace(text) }

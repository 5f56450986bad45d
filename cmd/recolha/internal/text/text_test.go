package text

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestColumnsAlignByLettersAndDisarmEscapes(t *testing.T) {
	var out strings.Builder
	Columns(&out, "lrl", [][]string{{"zone", "cost", "plan"}, Cells("Belém", 7, ""), {"a\x1b[2J", "12345", "x\ny"}})
	assert.Equal(t, "zone    cost  plan\nBelém      7\na\uFFFD[2J  12345  x\uFFFDy\n", out.String())
}

func TestAnOpenGapNeverReadsAsNone(t *testing.T) {
	assert.Equal(t, []string{"-", "0.01%", "0.01%", "0.03%", "1.25%"},
		[]string{Gap(nil), Gap(new(0.0)), Gap(new(0.00004)), Gap(new(0.000246)), Gap(new(0.0125))})
}

func TestAMessageKeepsItsLinesAndLosesItsEscapes(t *testing.T) {
	assert.Equal(t, "a\uFFFD[2J:\n  b\n  c", Message("a\x1b[2J:\n\tb\r\n  c\n"))
}

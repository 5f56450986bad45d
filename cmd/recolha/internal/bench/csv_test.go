package bench

import (
	"bytes"
	"encoding/xml"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/schemas"
)

const runsHeader = "set,instance,solver,limit_s,seed,cost,bound,wall_s,peak_mb\n"

func parse[T any](text string, interpret func(sheet) (T, error)) (none T, err error) {
	s, err := readSheet("t.csv", strings.NewReader(text))
	if err != nil {
		return none, err
	}
	return interpret(s)
}

func TestBrokenTablesAreRefusedByRowAndColumn(t *testing.T) {
	for text, want := range map[string]string{
		"":                                        "it is empty",
		strings.Repeat("\n", mostBytes+1):         "over the limit of 16 MiB",
		runsHeader + "a,b,recolha,1,1":            "line 2: wrong number of fields",
		runsHeader + "a,b,recolha,0,1,5,4,1,9":    `row 2: limit_s is "0"`,
		runsHeader + "a,b,recolha,1,1,NaN,4,1,9":  `row 2: cost is "NaN"`,
		runsHeader + "a,b,recolha,1,1,5,-4,1,9":   `row 2: bound is "-4"`,
		runsHeader + "a,b,recolha,1,1,1e99,4,1,9": `row 2: cost is "1e99"`,
	} {
		_, err := parse(text, sheet.results)
		assert.ErrorIs(t, err, schemas.ErrBadInput)
		assert.ErrorContains(t, err, want)
	}
	for text, want := range map[string]string{
		"file;best_known\na;1":      "lacks the column",
		"file,best_known\na,Inf":    `row 2: best_known is "Inf"`,
		"file,best_known\na,1\na,2": `row 3: "a" has another best_known`,
	} {
		_, err := parse(text, sheet.bestKnown)
		assert.ErrorIs(t, err, schemas.ErrBadInput)
		assert.ErrorContains(t, err, want)
	}
}

// FuzzTables requires that any two files are either refused as bad input, or give a well-formed plot of finite numbers.
func FuzzTables(f *testing.F) {
	f.Add("a,b,recolha,1,1,43,40,1.1,30\na,b,hgs-carp,60,1,50,0,61,9\n", "\ufefffile,best_known\na/b,40\na/c,\n")
	f.Add("a,<b>,recolha,0.001,1,1e15,0,0,0\na,<b>,recolha,1e15,1,0,0,0,0\n", "best_known,file\n0.001,a/<b>\n")
	f.Add("a,\x01\xff\uffff,recolha,1,1,0,0,0,0\n", "file,best_known\n")
	f.Fuzz(func(t *testing.T, runs, known string) {
		results, err := parse(runsHeader+runs, sheet.results)
		var best BestKnown
		if err == nil {
			best, err = parse(known, sheet.bestKnown)
		}
		if err != nil {
			require.ErrorIs(t, err, schemas.ErrBadInput)
			return
		}
		WriteTables(io.Discard, results, best)
		for decoder := xml.NewDecoder(bytes.NewReader(Plot(results, best))); ; {
			token, err := decoder.Token()
			if err != nil {
				require.ErrorIs(t, err, io.EOF)
				return
			}
			element, _ := token.(xml.StartElement)
			for _, attribute := range element.Attr {
				require.False(t, strings.Contains(attribute.Value, "NaN") || strings.Contains(attribute.Value, "Inf"), attribute.Value)
			}
		}
	})
}

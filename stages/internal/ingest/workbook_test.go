package ingest_test

import (
	"archive/zip"
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func (f files) zipped(t testing.TB) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		header := &zip.FileHeader{Name: name}
		if len(f[name]) > 1<<20 {
			header.Method = zip.Deflate
		}
		part, err := archive.CreateHeader(header)
		require.NoError(t, err)
		_, err = part.Write([]byte(f[name]))
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return packed.String()
}

// handWrittenBook holds cleanTable, in the many ways that the standard allows.
func handWrittenBook() files {
	inline := func(texts ...string) string {
		return `<c t="inlineStr"><is><t>` + strings.Join(texts, `</t></is></c><c t="inlineStr"><is><t>`) + `</t></is></c>`
	}
	header := "<row>" + inline("id", "from", "to", "oneway", "travel", "service", "demand", "name") + "</row>"
	return files{
		"_rels/.rels":     `<Relationships><Relationship Id="a" Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml": `<x:workbook><x:sheet name="Old" state="hidden" r:id="a"/><x:sheet name="Data" r:id="b"/></x:workbook>`,
		"xl/_rels/workbook.xml.rels": `<r><Relationship Id="a" Target="old.xml"/><Relationship Id="b" Target="/xl/streets.xml"/>` +
			`<Relationship Id="c" Type="x/sharedStrings" Target="../xl/texts.xml"/></r>`,
		"xl/texts.xml": `<sst><si><t>Sé</t><rPh><t>se</t></rPh></si><si><r><t>Rua da_x000D_</t></r> <r><t>Concei&#231;ão</t></r></si></sst>`,
		"xl/old.xml":   "<w>" + header + "</w>",
		"xl/Streets.xml": "<w><sheetData>" + header +
			`<row r="4"><c><v>1</v></c><c><v>17</v></c><c t="s"><v>0</v></c><c t="b"><v>0</v></c><c t="n"><f>25/2</f><v>12.5</v></c><c><v>30</v></c>` +
			`<c r="G4" t="str"><v>1680</v></c><c t="s"><v>1</v></c><c r="XFD4"/></row>` +
			`<row><c><v>2</v></c><c t="s"><v>0</v></c><c><v>17</v></c><c t="b"><v>1</v></c><c><v>1.234</v></c><c><v>8</v></c><c><v>90</v></c>` + inline("Beco") + `</row>` +
			"</sheetData></w>",
	}
}

func TestAWorkbookMayStoreItsCellsInAnyWay(t *testing.T) {
	assertSameZone(t, "workbook", files{"zone.toml": swapAll(cleanZone, ".csv", ".xlsx"), "streets.xlsx": handWrittenBook().zipped(t)})
}

func TestBrokenWorkbooksAreRefused(t *testing.T) {
	const part = "xl/Streets.xml"
	sheet := handWrittenBook()[part]
	for _, c := range []struct{ part, content, want string }{
		{part, sheet[:strings.LastIndex(sheet, "<row>")], "cut off"}, // and not a shorter table
		{part, swapAll(sheet, "</sheetData>", strings.Repeat("<a>", 40)), "nested more than 32 deep"},
		{part, swapAll(sheet, `"s"><v>1`, `"s"><v>2`), "a text that is missing"},
		{part, swapAll(sheet, "G4", "A4"), "row 4 are out of order"},
		{part, swapAll(sheet, "G4", "XFD4"), "2,000 columns"},
		{part, swapAll(sheet, ">30<", ">#N/A<"), `row 4, column "service"`},
		{part, "<w>", "cut off"}, // and not the hidden sheet in its place
		{"xl/workbook.xml", "<workbook/>", "no sheets"},
		{"xl/texts.xml", "", "cut off"},
		{"padding", strings.Repeat(" ", 33<<20), "unpacks to more than 32 MiB"},
	} {
		message := files{"zone.toml": swapAll(cleanZone, ".csv", ".xlsx"), "streets.xlsx": handWrittenBook().with(c.part, c.content).zipped(t)}.refusal(t)
		assert.Contains(t, message, "streets.xlsx")
		assert.Contains(t, message, c.want)
	}
}

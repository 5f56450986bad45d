package markup

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

func tokens(document io.Reader) (all []string, err error) {
	r, err := NewReader(document)
	for err == nil {
		switch err = r.Next(); {
		case err != nil:
		case r.Kind == Text:
			all = append(all, "text "+r.Text)
		case r.Kind == End:
			all = append(all, "end "+r.Name)
		default:
			all = append(all, "start "+r.Name)
			for _, a := range r.Attributes {
				all = append(all, a.Name+"="+a.Value)
			}
		}
	}
	return all, err
}

const sample = `<?xml version='1.0' encoding="UTF-8"?>
<!DOCTYPE osm [ <!ENTITY a "b>"> <!ELEMENT osm ANY> ]><!-- it's <no tag> -->
<x:osm xmlns:x = 'y"' b="1 > 0 /"
	c='&lt;&#233;&#x1F69B;&amp;amp;&apos;&quot;'>São &gt; "Bento'` + "\r\n" + `<é-1.a/><e f=""  /><![CDATA[<&]]]><?skip > ?></x:osm >`

func TestTokensAreThoseOfTheStandardLibraryHoweverTheBytesArrive(t *testing.T) {
	var want []string
	for decoder := xml.NewDecoder(strings.NewReader(sample)); ; {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			break
		}
		require.NoError(t, err)
		switch token := token.(type) {
		case xml.CharData:
			want = append(want, "text "+string(token))
		case xml.EndElement:
			want = append(want, "end "+token.Name.Local)
		case xml.StartElement:
			want = append(want, "start "+token.Name.Local)
			for _, a := range token.Attr {
				want = append(want, a.Name.Local+"="+a.Value)
			}
		}
	}
	for _, document := range []io.Reader{strings.NewReader(sample), strings.NewReader("\ufeff" + sample), iotest.OneByteReader(strings.NewReader(sample))} {
		got, err := tokens(document)
		assert.Equal(t, io.EOF, err)
		assert.Equal(t, want, got)
	}
}

func TestAPieceMayLieAcrossTheEndOfTheBuffer(t *testing.T) {
	want, _ := tokens(strings.NewReader(sample))
	for shift := range len(sample) {
		got, err := tokens(strings.NewReader("<!--" + strings.Repeat(" ", bufferSize-shift-len("<!---->")) + "-->" + sample))
		require.Equal(t, io.EOF, err, shift)
		require.Equal(t, want, got, shift)
	}
}

func TestCommentsCountTowardsTheLimitOnTokens(t *testing.T) {
	r, err := NewReader(strings.NewReader("<a><!----></a>"))
	require.NoError(t, err)
	r.count = input.MaxTokens - 2
	require.NoError(t, r.Next())
	assert.ErrorContains(t, r.Next(), "more than 60,000,000 tags")
}

func TestEveryCutIsNoticed(t *testing.T) {
	for size := range len(sample) {
		_, err := tokens(strings.NewReader(sample[:size]))
		assert.ErrorIs(t, err, io.ErrUnexpectedEOF, sample[:size])
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for document, want := range map[string]string{
		"<a></b>": "closes nothing", "</>": "closes nothing", "<>": "not a tag", "<a b>": "not a tag", "<a b=c>": "not a tag",
		`<a b="c/><d e="f"/><g h=">`: "not a tag", "<a>b & c</a>": "no escape", "<a>&#0;</a>": "no escape", "<a>\xe9</a>": "UTF-8",
		`<?xml version="1.0" encoding="runes"?><a/>`: "no code page",
	} {
		_, err := tokens(strings.NewReader(document))
		assert.ErrorContains(t, err, want, document)
	}
}

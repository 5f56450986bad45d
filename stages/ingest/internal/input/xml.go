package input

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// XML reads a document token by token, in any encoding, and within the limits on nesting and on a token's length.
type XML struct {
	decoder *xml.Decoder
	source  *metered
	open    []string // the names of the elements that are not closed yet
	rooted  bool
}

// NewXML starts on a document.
func NewXML(document io.Reader) *XML {
	x := &XML{source: &metered{Reader: bufio.NewReader(transform.NewReader(document, unicode.BOMOverride(encoding.Nop.NewDecoder())))}}
	x.decoder = xml.NewDecoder(x.source)
	x.decoder.CharsetReader = func(label string, text io.Reader) (io.Reader, error) {
		x.decoder.CharsetReader = nil // a second declaration would decode the text twice
		page, err := Encoding(label)
		if err != nil || strings.HasPrefix(strings.ToLower(label), "utf") { // its byte-order mark has decoded it
			return text, err
		}
		return page.NewDecoder().Reader(text), nil
	}
	return x
}

// Next gives [io.EOF] at the end of a whole document, and [io.ErrUnexpectedEOF] for one that is cut off.
func (x *XML) Next() (xml.Token, error) {
	x.source.taken = 0
	token, err := x.decoder.RawToken()
	switch token := token.(type) {
	case xml.StartElement:
		if x.open, x.rooted = append(x.open, token.Name.Local), true; len(x.open) > MaxNesting {
			return nil, fmt.Errorf("its XML is nested more than %d deep", MaxNesting)
		}
	case xml.EndElement:
		if len(x.open) == 0 || x.open[len(x.open)-1] != token.Name.Local {
			return nil, fmt.Errorf("</%.40s> closes nothing", token.Name.Local)
		}
		x.open = x.open[:len(x.open)-1]
	}
	if err != nil && (errors.Is(err, io.EOF) && (len(x.open) > 0 || !x.rooted) || strings.Contains(err.Error(), "unexpected EOF")) {
		return nil, io.ErrUnexpectedEOF
	}
	return token, err
}

// Depth counts the open elements.
func (x *XML) Depth() int { return len(x.open) }

// Within names an open element: the innermost for 0, the one around it for 1, and so on.
func (x *XML) Within(levels int) string {
	if levels >= len(x.open) {
		return ""
	}
	return x.open[len(x.open)-1-levels]
}

// Line is where the last token ended.
func (x *XML) Line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// metered stops the decoder from holding an endless token in memory.
type metered struct {
	*bufio.Reader
	taken int
}

var errLongToken = fmt.Errorf("a tag or a text is longer than %d MiB", MaxToken>>20)

func (m *metered) ReadByte() (byte, error) {
	if m.taken++; m.taken > MaxToken {
		return 0, errLongToken
	}
	return m.Reader.ReadByte()
}

func (m *metered) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	if m.taken += n; m.taken > MaxToken {
		return 0, errLongToken
	}
	return n, err
}

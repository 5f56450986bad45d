package markup

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

const dataStart, dataEnd = "<![CDATA[", "]]>"

// splitPieces cuts a document into texts, tags, comments and declarations, as a [bufio.SplitFunc].
func splitPieces(data []byte, atEOF bool) (int, []byte, error) {
	if len(data) == 0 {
		return 0, nil, nil
	}
	switch size := pieceSize(data); {
	case size > 0:
		return size, data[:size], nil
	case !atEOF:
		return 0, nil, nil
	case data[0] == '<':
		return 0, nil, io.ErrUnexpectedEOF
	}
	return len(data), nil, nil // a last text is in no whole element
}

// pieceSize is not above zero if the first piece does not end within the data.
func pieceSize(data []byte) int {
	if data[0] != '<' {
		return bytes.IndexByte(data, '<')
	}
	if len(data) > 1 && (data[1] == '!' || data[1] == '?') {
		for _, marks := range [][2]string{{"<!--", "-->"}, {dataStart, dataEnd}, {"<?", "?>"}} {
			if inside, opens := bytes.CutPrefix(data, []byte(marks[0])); opens {
				if end := bytes.Index(inside, []byte(marks[1])); end >= 0 {
					return len(marks[0]) + end + len(marks[1])
				}
				return 0
			}
		}
	}
	return tagSize(data)
}

// tagSize steps over quoted values, and over the tags within a document type's declaration.
func tagSize(data []byte) int {
	var quote byte
	depth := 0
	for i, c := range data {
		switch {
		case c == quote && c != 0:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '<' && (i == 0 || data[1] == '!'):
			depth++
		case c == '>':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// parseTag reads what stands between a start tag's brackets.
func parseTag(tag string, attributes Attributes) (string, Attributes, error) {
	element, rest := cutName(tag)
	for element != "" && rest != "" {
		var name string
		name, rest = cutName(rest)
		value, assigned := strings.CutPrefix(rest, "=")
		if value = skipSpace(value); name == "" || !assigned || value == "" || value[0] != '"' && value[0] != '\'' {
			return "", nil, errTag(tag)
		}
		value, after, closed := strings.Cut(value[1:], value[:1])
		if !closed || strings.IndexByte(value, '<') >= 0 { // a quote is missing, and the value has swallowed tags
			return "", nil, errTag(tag)
		}
		value, err := unescape(value)
		if err != nil {
			return "", nil, err
		}
		attributes, rest = append(attributes, Attribute{local(name), value}), skipSpace(after)
	}
	if element == "" {
		return "", nil, errTag(tag)
	}
	return local(element), attributes, nil
}

func errTag(tag string) error { return fmt.Errorf("%s is not a tag of XML", input.Quote("<"+tag+">")) }

// cutName gives the name that a text begins with, and what follows it and its spaces.
func cutName(text string) (name, rest string) {
	end := 0
	for end < len(text) && text[end] > '\'' && text[end] != '=' && text[end] != '<' && text[end] != '/' {
		end++
	}
	return text[:end], skipSpace(text[end:])
}

func skipSpace(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t' || text[0] == '\n' || text[0] == '\r') {
		text = text[1:]
	}
	return text
}

// local drops a name's prefix.
func local(name string) string { return name[strings.IndexByte(name, ':')+1:] }

var (
	entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}
	lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

// unescape knows only the standard's own entities, so that no text can grow.
func unescape(text string) (string, error) {
	if strings.IndexByte(text, '\r') >= 0 {
		text = lineEnds.Replace(text)
	}
	before, rest, escaped := strings.Cut(text, "&")
	if !escaped {
		return text, nil
	}
	var plain strings.Builder
	for ; escaped; before, rest, escaped = strings.Cut(rest, "&") {
		name, after, ended := strings.Cut(rest, ";")
		r := character(name)
		if !ended || r == 0 {
			return "", fmt.Errorf("%s is no escape of XML", input.Quote("&"+name))
		}
		plain.WriteString(before)
		plain.WriteRune(r)
		rest = after
	}
	return plain.String() + before, nil
}

// character is what an escape stands for, or zero.
func character(name string) rune {
	digits, numeric := strings.CutPrefix(name, "#")
	if !numeric {
		return entities[name]
	}
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 32)
	if err != nil || code > utf8.MaxRune {
		return 0
	}
	return rune(code)
}

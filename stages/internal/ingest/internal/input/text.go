package input

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Habits are what the zone file says of how its files were saved, and where to note what had to be guessed.
type Habits struct {
	Encoding encoding.Encoding // of files that are not Unicode; nil: unknown
	Decimal  byte              // '.' or ','; zero: unknown
	Notes    *Notes
}

// Text is a decoded file, whose lines end in "\n".
type Text struct {
	Content string
	// Garbled is true if the file is in an unknown code page that is not Western, so that only its ASCII is right.
	Garbled bool
}

// EncodingCure is the advice for text in an unknown code page.
const EncodingCure = `save the file as UTF-8, or name its code page in the zone file, such as encoding = "windows-1251"`

// Encoding finds a code page by any of its usual names.
func Encoding(name string) (encoding.Encoding, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	number := strings.TrimLeft(name, "abcdefghijklmnopqrstuvwxyz -_")
	asian := map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "65001": "utf-8", "88591": "latin1"}
	for _, spelling := range []string{name, asian[number], "windows-" + number, "ibm" + number, "iso-" + number} {
		if found, err := htmlindex.Get(spelling); err == nil {
			return found, nil
		}
		if found, err := ianaindex.IANA.Encoding(spelling); err == nil && found != nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf(`%s is no code page that Recolha knows; use a name such as "windows-1252" or "shift_jis"`, Quote(name))
}

var errLegacyText = fmt.Errorf("it is not UTF-8, and the limit for other encodings is %d MiB; save it as UTF-8", maxLegacyText>>20)

// Text reads and decodes a text file.
func (f File) Text(limit int64, habits Habits) (Text, error) {
	data, err := f.Bytes(limit)
	if err != nil {
		return Text{}, err
	}
	if wide := wideEncoding(data); wide != nil {
		if len(data) > maxLegacyText {
			return Text{}, f.Errorf("%w", errLegacyText)
		}
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return Text{}, f.Errorf("%w; save the file as UTF-8", err)
		}
	}
	if kind := binaryKind(data); kind != "" {
		return Text{}, f.Errorf("it is %s, not the text that its name promises; check the file and its extension", kind)
	}
	data = plainLineEnds(bytes.TrimRight(bytes.TrimPrefix(data, []byte("\ufeff")), "\x1a"))
	switch {
	case len(bytes.TrimSpace(data)) == 0:
		return Text{}, f.Errorf("%w", errEmpty)
	case utf8.Valid(data):
		return Text{Content: unsafe.String(&data[0], len(data))}, nil // nothing else holds the bytes, and a copy would double the memory
	case len(data) > maxLegacyText:
		return Text{}, f.Errorf("%w", errLegacyText)
	}
	return habits.Decode(f, data), nil
}

// Bytes gives the content without a copy, to be read and never changed.
func (t Text) Bytes() []byte { return unsafe.Slice(unsafe.StringData(t.Content), len(t.Content)) }

// plainLineEnds ends every line in "\n", in place.
func plainLineEnds(data []byte) []byte {
	kept := bytes.IndexByte(data, '\r')
	if kept < 0 {
		return data
	}
	var before byte
	for _, b := range data[kept:] {
		if b == '\r' {
			data[kept], kept = '\n', kept+1
		} else if b != '\n' || before != '\r' {
			data[kept], kept = b, kept+1
		}
		before = b
	}
	return data[:kept]
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, or UTF-16 by the zero bytes of its ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	head := string(data[:min(len(data), 4)])
	unmarked := func(zero int) bool {
		return len(head) == 4 && head[zero] == 0 && head[zero+2] == 0 && head[1-zero] != 0 && head[3-zero] != 0
	}
	switch {
	case head == "\xff\xfe\x00\x00" || head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe") || unmarked(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(head, "\xfe\xff") || unmarked(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// binaryKind names a file that is not text.
func binaryKind(data []byte) string {
	head := string(data[:min(len(data), 4096)])
	for _, kind := range [][2]string{
		{"PK\x03\x04", "a zip archive or a workbook"}, {"\x1f\x8b", "a gzip archive"}, {"%PDF", "a PDF"},
		{"\xd0\xcf\x11\xe0", "an old Excel or Word file"}, {"SQLite format", "a database"}, {"\x89PNG", "a picture"},
	} {
		if strings.HasPrefix(head, kind[0]) {
			return kind[1]
		}
	}
	controls := 0
	for _, b := range []byte(head) {
		if b < ' ' && !strings.ContainsRune("\t\n\r\f\x1a\x1b", rune(b)) {
			controls++
		}
	}
	if controls > 2 && controls > len(head)/25 {
		return "a binary file"
	}
	return ""
}

// Decode takes bytes as UTF-8 where they are that, and else in the known code page. Without one, each stray byte is
// Windows-1252, which also reads files that were edited in both.
func (h Habits) Decode(f File, data []byte) Text {
	if utf8.Valid(data) {
		return Text{Content: string(data)}
	}
	if h.Encoding != nil && h.Encoding != unicode.UTF8 && h.Encoding != charmap.Windows1252 {
		if decoded, err := h.Encoding.NewDecoder().Bytes(data); err == nil {
			return Text{Content: string(decoded)}
		}
	}
	content, longestRun := decodeMixed(data)
	if h.Encoding == nil {
		h.Notes.Assume("%s is not all UTF-8, so its other bytes are read as Windows-1252 (encoding)", f.Name)
	}
	// Western words seldom have even three accented letters in a row; words of other scripts have nothing else.
	return Text{Content: content, Garbled: h.Encoding == nil && longestRun > 3}
}

// decodeMixed also measures the longest run of bytes beyond ASCII that is not UTF-8.
func decodeMixed(data []byte) (content string, longestRun int) {
	var out strings.Builder
	out.Grow(len(data))
	run, stray := 0, false
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r, stray = charmap.Windows1252.DecodeByte(data[0]), true
		}
		if run += size; data[0] < utf8.RuneSelf {
			run, stray = 0, false
		}
		if stray {
			longestRun = max(longestRun, run)
		}
		out.WriteRune(r)
		data = data[size:]
	}
	return out.String(), longestRun
}

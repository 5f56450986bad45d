// Package markup reads XML token by token, in any encoding, and within the limits on nesting and on a token's length.
//
// The standard library's decoder knows neither limit, and is three to five times slower on maps: it would take most of
// a minute to reach a fault at the end of the largest.
package markup

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// Kind is a kind of token. Comments and declarations give none.
type Kind int

// The kinds of token. An empty element gives a Start and an End.
const (
	Start Kind = iota + 1
	End
	Text
)

// Attribute has its name without a prefix, and its value without escapes.
type Attribute struct{ Name, Value string }

// Reader holds the token that [Reader.Next] read last.
type Reader struct {
	Kind       Kind
	Name       string     // of a Start or an End, without its prefix
	Attributes Attributes // of a Start; the slice is reused
	Text       string
	Line       int // where the token ends

	pieces        *bufio.Scanner
	count         int      // of the pieces read
	open          []string // the names of the elements that are not closed yet
	rooted, empty bool
}

const bufferSize = 32 << 10 // at first; it grows to hold a longer piece

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml\s[^>]*encoding\s*=\s*["']([^"']+)["']`)

// NewReader starts on a document. Its byte-order mark gives its encoding, or else its declaration does.
func NewReader(document io.Reader) (*Reader, error) {
	buffered := bufio.NewReader(document)
	head, err := buffered.Peek(200)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	page := encoding.Nop
	if label := declaredEncoding.FindSubmatch(head); label != nil && !bytes.HasPrefix(bytes.ToLower(label[1]), []byte("utf")) {
		if page, err = input.Encoding(string(label[1])); err != nil {
			return nil, err
		}
	}
	if document = buffered; page != encoding.Nop || len(head) > 0 && head[0] >= utf8.RuneSelf {
		document = transform.NewReader(buffered, unicode.BOMOverride(page.NewDecoder()))
	}
	r := &Reader{Line: 1, pieces: bufio.NewScanner(filling{document})}
	r.pieces.Buffer(make([]byte, bufferSize), input.MaxToken)
	r.pieces.Split(splitPieces)
	return r, nil
}

// filling fills each buffer. The scanner starts a piece anew after every read, so short reads would make a long piece
// cost the square of its length.
type filling struct{ io.Reader }

func (f filling) Read(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = f.Reader.Read(p[n:])
		n += more
	}
	return n, err
}

// Next gives [io.EOF] at the end of a whole document, and [io.ErrUnexpectedEOF] for one that is cut off.
func (r *Reader) Next() error {
	if r.empty {
		r.empty = false
		return r.close(r.Name)
	}
	for r.pieces.Scan() {
		if r.count++; r.count > input.MaxTokens {
			return fmt.Errorf("its XML has more than %s tags and texts, which is the limit", input.Count(input.MaxTokens))
		}
		r.Line += bytes.Count(r.pieces.Bytes(), []byte("\n"))
		if piece := r.pieces.Text(); !strings.HasPrefix(piece, "<?") && !strings.HasPrefix(piece, "<!") || strings.HasPrefix(piece, dataStart) {
			return r.read(piece)
		}
	}
	switch err := r.pieces.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("a tag or a text is longer than %d MiB", input.MaxToken>>20)
	case len(r.open) > 0 || !r.rooted:
		return cmp.Or(err, io.ErrUnexpectedEOF)
	default:
		return cmp.Or(err, io.EOF)
	}
}

func (r *Reader) read(piece string) (err error) {
	switch {
	case !utf8.ValidString(piece):
		err = errors.New("its text is not the UTF-8 that it claims to be")
	case piece[0] != '<':
		r.Kind = Text
		r.Text, err = unescape(piece)
	case strings.HasPrefix(piece, dataStart):
		r.Kind, r.Text = Text, piece[len(dataStart):len(piece)-len(dataEnd)]
	case piece[1] == '/':
		err = r.close(local(strings.TrimSpace(piece[2 : len(piece)-1])))
	default:
		err = r.start(piece[1 : len(piece)-1])
	}
	return err
}

func (r *Reader) start(tag string) (err error) {
	tag, r.empty = strings.CutSuffix(tag, "/")
	r.Kind, r.rooted = Start, true
	if r.Name, r.Attributes, err = parseTag(tag, r.Attributes[:0]); err != nil {
		return err
	}
	if r.open = append(r.open, r.Name); len(r.open) > input.MaxNesting {
		return fmt.Errorf("its XML is nested more than %d deep", input.MaxNesting)
	}
	return nil
}

func (r *Reader) close(name string) error {
	if len(r.open) == 0 || r.Within(0) != name {
		return fmt.Errorf("%s closes nothing", input.Quote("</"+name+">"))
	}
	r.Kind, r.Name, r.open = End, name, r.open[:len(r.open)-1]
	return nil
}

// Depth counts the open elements.
func (r *Reader) Depth() int { return len(r.open) }

// Within names an open element: the innermost for 0, the one around it for 1, and so on.
func (r *Reader) Within(levels int) string {
	if levels >= len(r.open) {
		return ""
	}
	return r.open[len(r.open)-1-levels]
}

// Attributes are those of one element.
type Attributes []Attribute

// Get is an attribute's value, or empty.
func (a Attributes) Get(name string) string {
	for i := range a {
		if a[i].Name == name {
			return a[i].Value
		}
	}
	return ""
}

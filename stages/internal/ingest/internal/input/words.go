package input

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// IsPlain reports whether the text is all printable ASCII.
func IsPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// Clean gives texts that look alike the same bytes: accents composed, odd spaces and control characters made plain
// spaces, and none at the ends.
func Clean(text string) string {
	if !IsPlain(text) {
		text = norm.NFC.String(strings.Map(func(r rune) rune {
			switch {
			case r == '\ufeff' || r == '\u200b':
				return -1
			case unicode.IsSpace(r) || unicode.IsControl(r):
				return ' '
			}
			return r
		}, text))
	}
	return strings.TrimSpace(text)
}

// longestName is more than any heading or name has, in bytes.
const longestName = 2000

// Fold reduces a heading or a name to its letters and digits, in lower case and without accents. It leaves a longer
// text as it is.
func Fold(text string) string {
	if len(text) > longestName {
		return text
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text))
}

// Match is what two spellings of one value share. A whole number keeps its sign, and loses a spreadsheet's ".0" and
// leading zeros; a text with digits keeps its punctuation, since "1-23" is not "12-3".
func Match(value string) string {
	if value = Clean(value); len(value) > longestName {
		return value
	}
	if whole, ok := Whole(value, 0); ok {
		return strings.Replace(strings.TrimLeft(whole, "0"), "-0", "-", 1) + "#"
	}
	folded := Fold(value)
	if folded == "" || strings.ContainsAny(folded, "0123456789") {
		return strings.ToLower(strings.Join(strings.Fields(value), " "))
	}
	return folded
}

var (
	yes = strings.Fields("yes y true t 1 on sim s si ja j oui verdadeiro verdadero vero vrai wahr waar")
	no  = strings.Fields("no n false f 0 off nao nein nee non falso faux falsch onwaar")
)

// YesNo reads a truth value as people and spreadsheets in several languages write it.
func YesNo(text string) (value, ok bool) {
	word, whole := Whole(text, 0)
	if !whole {
		if word = Fold(text); strings.ContainsAny(word, "01") && len(word) != len([]rune(text)) {
			return false, false
		}
	}
	return slices.Contains(yes, word), slices.Contains(yes, word) || slices.Contains(no, word)
}

// Nearest is the candidate that the word is most likely a misspelling of, or empty.
func Nearest(word string, candidates []string) string {
	best, fewest := "", 3
	for _, candidate := range candidates {
		a, b := []rune(Fold(word)), []rune(Fold(candidate))
		if len(a)-len(b) < fewest && len(b)-len(a) < fewest && len(a) < 100 {
			if n := edits(a, b); n < fewest && 2*n <= len(b) {
				best, fewest = candidate, n
			}
		}
	}
	return best
}

// edits is the Levenshtein distance.
func edits(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0]++
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

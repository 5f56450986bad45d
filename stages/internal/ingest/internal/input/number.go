package input

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/recolha/recolha/schemas"
)

// ErrAmbiguous marks a number such as 1,234, whose mark may be a decimal one or may group thousands.
var ErrAmbiguous = errors.New("its mark could be a decimal mark or could group thousands")

var errNoNumber = errors.New("it is not a number")

// spelling is a number taken apart.
type spelling struct {
	sign, whole, fraction, exponent string
	mark                            byte // the decimal mark that it uses or implies; zero if it shows none
	ambiguous                       bool // then mark is between whole and fraction, but may group thousands
}

var (
	numberParts = regexp.MustCompile(`^([-+]?) ?([\d.,' ]*\d[.,]?)(?:[eE]([-+]?\d{1,3}))?$`)
	grouped     = regexp.MustCompile(`^[1-9]\d{0,2}(?:(?:,\d{2,3})*,\d{3}|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+)$`)
	typography  = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u2019", "'")
)

func isDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// plainSigns rewrites full-width digits, typographic minus signs and accountants' negatives.
func plainSigns(text string) string {
	if !IsPlain(text) {
		text = typography.Replace(norm.NFKC.String(text))
	}
	if inner, ok := strings.CutPrefix(text, "("); ok && strings.HasSuffix(inner, ")") {
		return "-" + strings.TrimSuffix(inner, ")")
	}
	if inner, ok := strings.CutSuffix(text, "-"); ok {
		return "-" + inner
	}
	return text
}

func spell(text string) (s spelling, ok bool) {
	if text == "" || len(text) > 64 {
		return s, false
	}
	if isDigits(text) {
		return spelling{whole: text}, true
	}
	if whole, fraction, _ := strings.Cut(text, "."); whole != "" && len(fraction) != 3 && isDigits(whole) && isDigits(fraction) {
		return spelling{whole: whole, fraction: fraction, mark: '.'}, true // most cells need no pattern
	}
	parts := numberParts.FindStringSubmatch(plainSigns(text))
	if parts == nil {
		return s, false
	}
	s = spelling{sign: strings.TrimPrefix(parts[1], "+"), whole: parts[2], exponent: parts[3]}
	if at := strings.LastIndexAny(s.whole, ".,"); at >= 0 {
		if s.mark = s.whole[at]; strings.IndexByte(s.whole, s.mark) < at {
			s.mark = otherMark(s.mark) // a repeated mark groups thousands
		} else {
			s.ambiguous = s.exponent == "" && grouped.MatchString(s.whole)
			s.whole, s.fraction = s.whole[:at], s.whole[at+1:]
		}
	}
	if !isDigits(s.whole) {
		if !grouped.MatchString(s.whole) {
			return s, false
		}
		s.whole = strings.NewReplacer(".", "", ",", "", " ", "", "'", "").Replace(s.whole)
	}
	return s, isDigits(s.fraction)
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// settle resolves an ambiguous spelling by the file's decimal mark, and reports whether the number is now clear.
func (s *spelling) settle(decimal byte) bool {
	if s.ambiguous && decimal == otherMark(s.mark) {
		s.whole, s.fraction = s.whole+s.fraction, ""
	}
	return !s.ambiguous || decimal != 0
}

// DecimalMark is the decimal mark that a number proves its writer to use, or zero.
func DecimalMark(text string) byte {
	if s, ok := spell(text); ok && !s.ambiguous {
		return s.mark
	}
	return 0
}

// Number reads a number in any usual spelling. The decimal mark, which may be zero, settles ambiguous ones.
func Number(text string, decimal byte) (float64, error) {
	s, ok := spell(text)
	if !ok {
		return 0, errNoNumber
	}
	if !s.settle(decimal) {
		return 0, ErrAmbiguous
	}
	digits := s.sign + "0" + s.whole + "." + s.fraction
	if s.exponent != "" {
		digits += "e" + s.exponent
	}
	value, _ := strconv.ParseFloat(digits, 64) // out of range gives an infinity
	return value, CheckNumber(value)
}

// CheckNumber refuses a number beyond [MaxNumber].
func CheckNumber(value float64) error {
	if math.IsNaN(value) {
		return errNoNumber
	}
	if math.Abs(value) > MaxNumber {
		return fmt.Errorf("it is too large, above the limit of %s, and sums would overflow", Count(int64(MaxNumber)))
	}
	return nil
}

// Quantity rounds to thousandths a number that passed [CheckNumber]. What is above zero stays so.
func Quantity(value float64) schemas.Quantity {
	steps := math.Round(value * 1000)
	if steps == 0 && value != 0 {
		steps = math.Copysign(1, value)
	}
	return schemas.Quantity(steps)
}

// spreadsheetExponent is how a spreadsheet shows a number. An id such as 12E5 is not like that.
var spreadsheetExponent = regexp.MustCompile(`^-?\d[.,]\d+[eE]\+\d+$`)

// Whole gives the plain digits of a whole number, which a spreadsheet may have written as 12.0, 1,200 or 1.20E+02.
// It fails on any other text, and where digits were lost.
func Whole(text string, decimal byte) (string, bool) {
	s, ok := spell(text)
	if !ok || !s.settle(decimal) || s.whole == "" || strings.ContainsAny(text, "()") || strings.HasSuffix(text, "-") {
		return "", false
	}
	if s.exponent != "" {
		shift, _ := strconv.Atoi(s.exponent)
		if !spreadsheetExponent.MatchString(text) || shift > len(s.fraction) {
			return "", false
		}
		s.whole, s.fraction = s.whole+s.fraction[:shift], s.fraction[shift:]
	}
	return s.sign + s.whole, strings.Trim(s.fraction, "0") == ""
}

// spreadsheetError matches what a failed formula leaves, in the Western languages, and a column too narrow to show.
var spreadsheetError = regexp.MustCompile(`^(#(N/[ABD]|NV|[¡¿]?\pL[\pL./0]+[!?]|##+)|Err:5\d\d)$`)

// IsSpreadsheetError reports whether a cell holds an error such as #N/A in place of its value.
func IsSpreadsheetError(text string) bool {
	return (strings.HasPrefix(text, "#") || strings.HasPrefix(text, "Err:")) && spreadsheetError.MatchString(text)
}

// IsShortened reports whether a spreadsheet has cut a long id to a few digits, as in 1.88E+09.
func IsShortened(text string) bool {
	if !strings.Contains(text, "+") || !spreadsheetExponent.MatchString(text) {
		return false
	}
	s, _ := spell(text)
	shift, _ := strconv.Atoi(s.exponent)
	return shift > len(s.fraction)
}

// IsNumber reports whether the text is a number in some spelling.
func IsNumber(text string) bool {
	_, ok := spell(text)
	return ok
}

// Unambiguous respells a number that was stored as one, such as 1.234, so that its point cannot be taken to group
// thousands.
func Unambiguous(number string) string {
	if at := len(number) - len(".000"); at > 0 && number[at] == '.' {
		if s, ok := spell(number); ok && s.ambiguous {
			return number + "0"
		}
	}
	return number
}

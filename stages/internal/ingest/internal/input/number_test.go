package input

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNumbersInEverySpelling(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "12.": 12, ".5": 0.5, "12,5": 12.5, "0,123": 0.123, "1234,567": 1234.567, "1,234.5": 1234.5, "1.234,5": 1234.5, "1.234.567": 1234567,
		"1 234": 1234, "1'234.50": 1234.5, "12,34,567": 1234567, "1.250E+03": 1250, "1,5e-1": 0.15, "\u22129.1": -9.1, "(9.1)": -9.1, "9.1-": -9.1, "１２": 12,
	} {
		got, err := Number(text, 0)
		assert.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "-", "NaN", "inf", "n/a", "#DIV/0!", "about 5", "1,2,3", "1.2.3", "12 5", "0x10", "1_000", "--1", "5%", "1e999", "1.234.5"} {
		_, err := Number(text, '.')
		assert.Error(t, err, text)
	}
}

func TestSpreadsheetErrorsAreToldFromIDs(t *testing.T) {
	for _, text := range []string{"#N/A", "#N/D", "#NV", "#REF!", "#DIV/0!", "#NAME?", "#VALOR!", "#¡REF!", "#¿NOMBRE?", "#DEEL/0!", "#####", "Err:502"} {
		assert.True(t, IsSpreadsheetError(text), text)
	}
	for _, text := range []string{"", "#", "#12", "#A", "#NORTH", "N/A", "A#REF!", "Err"} {
		assert.False(t, IsSpreadsheetError(text), text)
	}
}

func TestThreeDigitsAfterOneMarkNeedTheFilesHabit(t *testing.T) {
	_, err := Number("1,680", 0)
	assert.ErrorIs(t, err, ErrAmbiguous)
	for mark, want := range map[byte]float64{',': 1.68, '.': 1680} {
		got, err := Number("1,680", mark)
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestValuesMatchOnlyTheirOwnSpellings(t *testing.T) {
	for a, b := range map[string]string{"17": "17.0", "010203": "10203", "São João": "SAO  JOAO", "Rua 5": "rua\u00a05"} {
		assert.Equal(t, Match(a), Match(b))
	}
	for a, b := range map[string]string{"-1": "1", "1-23": "12-3", "1.5": "15", "0": "", "+": "-"} {
		assert.NotEqual(t, Match(a), Match(b))
	}
}

func TestAmountsAreGrouped(t *testing.T) {
	assert.Equal(t, []string{"0", "-100", "1,234,567.891", "-1,000"}, []string{Amount(0), Amount(-100_000), Amount(1234567891), Count(-1000)})
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.234,5", "(1e3)", "1.20E+02", "\u22121"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := Number(text, '.')
		if want, plainErr := strconv.ParseFloat(text, 64); err == nil && plainErr == nil {
			assert.Equal(t, want, got)
		}
		if digits, whole := Whole(text, '.'); whole && err == nil {
			again, _ := strconv.ParseFloat(digits, 64)
			assert.Equal(t, got, again)
		}
		assert.False(t, err == nil && math.Abs(got) > MaxNumber)
	})
}

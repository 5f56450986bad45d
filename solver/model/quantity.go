package model

import (
	"strconv"
	"strings"
)

// Scale is the number of fixed-point steps in one unit of the input.
const Scale = 1000

// Time is a duration in thousandths of the input's unit. Costs are times too.
type Time int64

// Amount is a quantity of waste in thousandths of the input's unit.
type Amount int64

// Unreachable is the distance to a place that no legal way leads to. It is above the cost of any plan of a valid
// zone, and thirty of them still add up without overflow.
const Unreachable Time = 1 << 58

// String gives the time in the input's unit.
func (t Time) String() string { return decimal(int64(t)) }

// String gives the amount in the input's unit.
func (a Amount) String() string { return decimal(int64(a)) }

func decimal(steps int64) string {
	sign, size := "", uint64(steps)
	if steps < 0 {
		sign, size = "-", -size
	}
	whole := sign + strconv.FormatUint(size/Scale, 10)
	if size%Scale == 0 {
		return whole
	}
	return whole + "." + strings.TrimRight(strconv.FormatUint(Scale+size%Scale, 10)[1:], "0")
}

package certificate

import (
	"fmt"

	"github.com/recolha/recolha/solver/model"
)

// Packing reweighs demands so that whatever fits in a truck still does, while the total may grow. The zero value
// changes nothing.
type Packing struct {
	// Small, at most half the capacity, is the least demand that counts. One that leaves less room than this counts
	// as a full load: only what does not count can join it (Martello and Toth).
	Small model.Amount
	// Parts, from 1 to [MostParts], then cuts the truck in Parts+1 slots. A demand that fills a whole number of slots
	// stays as it is, and any other counts 1/Parts of a load for each slot that it fills. Where one of those is on
	// board, at most Parts slots are full (Fekete and Schepers).
	Parts int
}

// MostParts is the largest [Packing.Parts].
const MostParts = 20

func (p Packing) check(capacity model.Amount) error {
	if p.Small < 0 || p.Small > capacity/2 || p.Parts < 0 || p.Parts > MostParts {
		return fmt.Errorf("%w: its packing is out of range", errInvalid)
	}
	return nil
}

func (p Packing) weigh(demand, capacity model.Amount) int64 {
	switch {
	case demand < p.Small:
		demand = 0
	case demand > capacity-p.Small:
		demand = capacity
	}
	if p.Parts == 0 {
		return int64(demand)
	}
	parts, spread := int64(p.Parts), demand*model.Amount(p.Parts+1)
	if spread%capacity == 0 {
		return int64(spread/capacity) * parts
	}
	return int64(spread/capacity) * (parts + 1)
}

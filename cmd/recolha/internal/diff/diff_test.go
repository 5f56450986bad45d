package diff

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/recolha/recolha/schemas"
)

func TestRenumberingPairsEachTruckOnce(t *testing.T) {
	swapped := map[move]int{{"1", "2"}: 10, {"2", "1"}: 7, {"1", "1"}: 3, {"3", "2"}: 9, {"3", ""}: 5, {"", ""}: 1}
	assert.Equal(t, 10+7+1, keptIfRenumbered(swapped))
}

func TestATurnRuleStaysItselfWhenStreetsAreRenumbered(t *testing.T) {
	ab, bc, added := schemas.Street{ID: "ab", From: "A", To: "B"}, schemas.Street{ID: "cb", From: "C", To: "B"}, schemas.Street{ID: "x"}
	before := &snapshot{streets: []schemas.Street{ab, bc}, turns: []schemas.Turn{{Kind: "ban", Arcs: []int32{0, 3}}}}
	after := &snapshot{streets: []schemas.Street{added, ab, bc}, turns: []schemas.Turn{{Kind: "ban", Arcs: []int32{2, 5}}, {Kind: "ban", Arcs: []int32{4, 3}}}}
	assert.Equal(t, []string{"street x: new", "turn rule ban, street cb to B, then ab to A: new"}, streets(before, after))
}

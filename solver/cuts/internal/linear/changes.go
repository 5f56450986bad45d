package linear

// Changes collects the nodes that have changed sides an odd number of times.
type Changes struct {
	listed []int32
	marks  []uint8
}

const (
	listed = 1 << iota
	changed
)

// NewChanges returns no changes among this many nodes.
func NewChanges(nodes int) *Changes { return &Changes{marks: make([]uint8, nodes)} }

// Toggle notes that a node has changed sides.
func (c *Changes) Toggle(v int32) {
	if c.marks[v]&listed == 0 {
		c.listed = append(c.listed, v)
	}
	c.marks[v] = c.marks[v] ^ changed | listed
}

// Take returns the changes since it was last called.
func (c *Changes) Take() []int32 {
	var toggles []int32
	for _, v := range c.listed {
		if c.marks[v]&changed != 0 {
			toggles = append(toggles, v)
		}
		c.marks[v] = 0
	}
	c.listed = c.listed[:0]
	return toggles
}

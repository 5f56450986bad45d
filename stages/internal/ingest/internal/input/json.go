package input

// Outline is what one quick pass shows of a JSON text, before a decoder spends memory on it.
type Outline struct {
	Entries int  // the members of all its lists, give or take one for each empty list
	Longest int  // likewise, of its longest list
	CutOff  bool // it ends inside a list or an object
}

// OutlineJSON refuses a text that is nested too deeply. It leaves all other faults to the decoder, which can place them.
func (f File) OutlineJSON(text string) (Outline, error) {
	var outline Outline
	var open []byte
	var members [MaxNesting]int // of each open list
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case '"':
			i = endOfString(text, i)
		case '[', '{':
			if open = append(open, c); len(open) > MaxNesting {
				return outline, f.Errorf("its JSON is nested more than %d deep, which is the limit; check that it is the right file", MaxNesting)
			}
			members[len(open)-1] = 0
			fallthrough
		case ',':
			if len(open) > 0 && open[len(open)-1] == '[' {
				members[len(open)-1]++
				outline.Entries, outline.Longest = outline.Entries+1, max(outline.Longest, members[len(open)-1])
			}
		case ']', '}':
			open = open[:max(0, len(open)-1)]
		}
	}
	outline.CutOff = len(open) > 0
	return outline, nil
}

// endOfString finds the closing quote. The end of the line stands in for a missing one, so that one slip in an edited
// file does not turn all its later strings inside out.
func endOfString(text string, start int) int {
	i := start + 1
	for ; i < len(text) && text[i] != '"' && text[i] != '\n'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}

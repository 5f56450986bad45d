package search

import (
	"cmp"
	"slices"

	"github.com/recolha/recolha/solver/model"
)

// neighbours limits moves to those that make a short link (Toth and Vigo's granular neighbourhoods, 2003).
type neighbours struct {
	after   [][]candidate // by visit or marker: the visits that begin nearest to its end
	around  [][]candidate // by task: the nearest other tasks, before or after it, in any direction
	meanGap float64       // from a task to its three nearest; zero where every street has waste
	reach   []int32       // by task: the distance to the last of those
}

// candidate is a row, a column, a visit or a task, and its distance.
type candidate struct{ time, id int32 }

// shortlist keeps the nearest candidates offered, in order.
type shortlist []candidate

// offer returns the time that a further candidate must beat.
func (l *shortlist) offer(c candidate) int32 {
	list := *l
	if len(list) < cap(list) {
		list = append(list, c)
	}
	i := len(list) - 1
	for ; i > 0 && list[i-1].time > c.time; i-- {
		list[i] = list[i-1]
	}
	if list[i], *l = c, list; len(list) < cap(list) {
		return far
	}
	return list[len(list)-1].time
}

func (b *board) findNeighbours() {
	rows := len(b.times) / b.width
	entering, leaving := make([][]model.Visit, b.width), make([][]model.Visit, rows)
	for v := range model.Visit(2 * b.tasks) {
		if p := b.ports[v]; p.column > 0 {
			row := int(p.row) / b.width
			entering[p.column], leaving[row] = append(entering[p.column], v), append(leaving[row], v)
		}
	}
	// Where many tasks meet at each junction, a short list would hold only an arbitrary few of those that touch.
	crowd := min(2*b.tasks/b.width, 64)
	count := max(followers, 3*crowd)
	nearColumns, nearRows := b.nearestStates(entering, leaving)
	afterRow := make([][]candidate, rows)
	for row, columns := range nearColumns {
		afterRow[row] = gatherVisits(columns, entering, count)
	}
	for _, p := range b.ports {
		b.after = append(b.after, afterRow[int(p.row)/b.width])
	}
	beforeColumn := make([][]candidate, b.width)
	for column, rows := range nearRows {
		beforeColumn[column] = gatherVisits(rows, leaving, count)
	}
	b.findCompanions(beforeColumn, max(companions, 2*crowd))
}

// nearestStates lists the nearest columns of each row and the nearest rows of each column.
func (b *board) nearestStates(entering, leaving [][]model.Visit) (columns, rows []shortlist) {
	length := min(followers, followers*b.width/b.tasks+2)
	lists := func(n int) []shortlist {
		all, memory := make([]shortlist, n), make(shortlist, n*length)
		for i := range all {
			all[i] = memory[i*length : i*length : (i+1)*length]
		}
		return all
	}
	columns, rows = lists(len(leaving)), lists(len(entering))
	columnLimits := slices.Repeat([]int32{far}, b.width)
	// Rows come in a scattered order, or each would be nearer to most columns than the one before.
	order, dice := make([]int, len(leaving)), newRandom(0)
	for i := range order {
		order[i] = i
	}
	shuffle(&dice, order)
	for _, row := range order {
		times, limit := b.times[row*b.width:][:b.width], int32(far)
		start := row * b.width / len(leaving)
		for _, half := range [2][2]int{{start, b.width}, {0, start}} {
			for column := half[0]; column < half[1]; column++ {
				time := times[column]
				if time < limit && len(entering[column]) > 0 {
					limit = columns[row].offer(candidate{time, int32(column)})
				}
				if time < columnLimits[column] && len(leaving[row]) > 0 {
					columnLimits[column] = rows[column].offer(candidate{time, int32(row)})
				}
			}
		}
	}
	return columns, rows
}

func gatherVisits(states shortlist, visitsAt [][]model.Visit, count int) []candidate {
	visits := make([]candidate, 0, count)
	for _, s := range states {
		at := visitsAt[s.id]
		for _, v := range at[:min(len(at), count-len(visits))] {
			visits = append(visits, candidate{s.time, int32(v)})
		}
	}
	return visits
}

func (b *board) findCompanions(beforeColumn [][]candidate, count int) {
	var found []candidate
	place := make([]int, b.tasks) // by task: its place in found, if it is there
	for t := range model.TaskID(b.tasks) {
		found = found[:0]
		note := func(visit candidate) {
			c := candidate{visit.time, int32(model.Visit(visit.id).Task())}
			if at := place[c.id]; at < len(found) && found[at].id == c.id {
				found[at].time = min(found[at].time, c.time)
			} else if c.id != int32(t) {
				place[c.id], found = len(found), append(found, c)
			}
		}
		for _, v := range [2]model.Visit{t.Forwards(), t.Backwards()} {
			for _, w := range b.after[v] {
				note(w)
			}
			for _, w := range beforeColumn[b.ports[v].column] {
				note(w)
			}
		}
		slices.SortFunc(found, func(x, y candidate) int { return cmp.Or(int(x.time-y.time), int(x.id-y.id)) })
		around, reach := slices.Clone(found[:min(count, len(found))]), int32(0)
		if len(around) > 0 {
			reach = around[len(around)-1].time
		}
		for _, c := range around[:min(len(around), 3)] {
			b.meanGap += float64(c.time) / float64(3*b.tasks)
		}
		b.around, b.reach = append(b.around, around), append(b.reach, reach)
	}
}

// Package queue is a priority queue of small numbers, for Dijkstra's algorithm and its like.
package queue

// Queue yields its items by rising key, and those of equal keys in the order in which they came.
// The zero value is empty.
type Queue[Key, Item ~int32 | ~int64 | ~int] struct {
	heap   []entry[Key, Item]
	pushes uint32
}

type entry[Key, Item ~int32 | ~int64 | ~int] struct {
	key  Key
	turn uint32
	item Item
}

func (e entry[Key, Item]) before(f entry[Key, Item]) bool {
	return e.key < f.key || e.key == f.key && e.turn < f.turn
}

// Len is the number of items waiting.
func (q *Queue[Key, Item]) Len() int { return len(q.heap) }

// Least is the key of the first item. The queue must not be empty.
func (q *Queue[Key, Item]) Least() Key { return q.heap[0].key }

// Clear empties the queue and keeps its memory.
func (q *Queue[Key, Item]) Clear() { q.heap, q.pushes = q.heap[:0], 0 }

// Push adds an item. The same item may wait several times.
func (q *Queue[Key, Item]) Push(key Key, item Item) {
	e := entry[Key, Item]{key, q.pushes, item}
	q.pushes++
	q.heap = append(q.heap, e)
	i := len(q.heap) - 1
	for ; i > 0 && e.before(q.heap[(i-1)/2]); i = (i - 1) / 2 {
		q.heap[i] = q.heap[(i-1)/2]
	}
	q.heap[i] = e
}

// Pop removes the first item. The queue must not be empty.
func (q *Queue[Key, Item]) Pop() (Key, Item) {
	first, n := q.heap[0], len(q.heap)-1
	last, i := q.heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && q.heap[child+1].before(q.heap[child]) {
			child++
		}
		if !q.heap[child].before(last) {
			break
		}
		q.heap[i], i = q.heap[child], child
	}
	q.heap[i] = last
	q.heap = q.heap[:n]
	return first.key, first.item
}

// Package group gathers rows by a key, for the commands that sum them up.
package group

// By gathers the rows of each key, in the order in which the keys first appear.
func By[Row any, Key comparable](rows []Row, key func(Row) Key) [][]Row {
	var all [][]Row
	place := map[Key]int{}
	for _, row := range rows {
		at, known := place[key(row)]
		if !known {
			at, place[key(row)], all = len(all), len(all), append(all, nil)
		}
		all[at] = append(all[at], row)
	}
	return all
}

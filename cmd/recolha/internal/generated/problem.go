package generated

import (
	"fmt"

	"github.com/recolha/recolha/solver/model"
)

const problemFile = `streets = "streets.csv"
depot = "%d"

[[disposal]]
at = "%d"

[fleet]
capacity = %v
vehicles = %d
use_all = true
returns = "loaded"
`

// Problem is one of the thesis's test problems, with its junctions and streets numbered from 1.
func Problem(kind string, seed uint64, z *model.Zone) Zone {
	return Zone{
		Origin: fmt.Sprintf("a %s problem of the thesis, seed %d", kind, seed),
		Size: fmt.Sprintf("%d junctions, %d streets, %d tasks, demand %v, capacity %v",
			z.Junctions, len(z.Streets), len(z.Tasks), z.Demand(), z.Fleet.Capacity),
		ZoneFile: fmt.Appendf(nil, problemFile, z.Depot+1, z.Sites[0].At+1, z.Fleet.Capacity, z.Fleet.Vehicles),
		Streets:  graph(z),
	}
}

func graph(z *model.Zone) []byte {
	waste := make([]string, len(z.Streets))
	for _, task := range z.Tasks {
		waste[task.Street] = fmt.Sprintf("%v,%v", task.Service, task.Demand)
	}
	text := []byte("id,from,to,oneway,travel,service,demand\n")
	for i, s := range z.Streets {
		if waste[i] == "" {
			waste[i] = ","
		}
		text = fmt.Appendf(text, "%d,%d,%d,yes,%v,%s\n", i+1, s.From+1, s.To+1, s.Travel, waste[i])
	}
	return text
}

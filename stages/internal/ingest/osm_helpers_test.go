package ingest_test

import (
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/ingest"
)

// sketch is a small OpenStreetMap file. Node xy stands x hundred metres east and y hundred metres north of the
// origin, near enough, so that 11, 21 and 12 are a corner of a grid.
type sketch struct {
	elements string
	nodeTags map[int]string
}

func tagXML(tags string) (xml string) {
	for pair := range strings.SplitSeq(tags, ",") {
		if key, value, ok := strings.Cut(pair, "="); ok {
			xml += fmt.Sprintf(`<tag k="%s" v="%s"/>`, key, html.EscapeString(value))
		}
	}
	return xml
}

// way adds a way with tags such as "highway=service,oneway=yes". Its highway is residential unless they say otherwise.
func (s sketch) way(id int, tags string, nodes ...int) sketch {
	if !strings.Contains(tags, "highway=") && !strings.Contains(tags, "building=") {
		tags += ",highway=residential"
	}
	s.elements += fmt.Sprintf(`<way id="%d">`, id)
	for _, node := range nodes {
		s.elements += fmt.Sprintf(`<nd ref="%d"/>`, node)
	}
	s.elements += tagXML(tags) + "</way>\n"
	return s
}

// relation adds a relation with members such as "from=w1 via=n22 to=w2".
func (s sketch) relation(tags, members string) sketch {
	s.elements += fmt.Sprintf(`<relation id="%d">`, len(s.elements))
	for member := range strings.FieldsSeq(members) {
		role, ref, _ := strings.Cut(member, "=")
		s.elements += fmt.Sprintf(`<member type="%s" ref="%s" role="%s"/>`, map[byte]string{'w': "way", 'n': "node"}[ref[0]], ref[1:], role)
	}
	s.elements += tagXML(tags) + "</relation>\n"
	return s
}

// at is the longitude and latitude of a place on the sketch's grid.
func at(x, y float64) string { return fmt.Sprintf("%.7f,%.7f", 10+x*0.0009, 0.5+y*0.0009) }

func (s sketch) xml() string {
	text := `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<osm version="0.6">` + "\n"
	for id := 11; id < 100; id++ {
		lon, lat, _ := strings.Cut(at(float64(id/10), float64(id%10)), ",")
		text += fmt.Sprintf(`<node id="%d" lon="%s" lat="%s">%s</node>`+"\n", id, lon, lat, tagXML(s.nodeTags[id]))
	}
	return text + s.elements + "</osm>\n"
}

const mapZone = "streets = \"map.osm\"\ndepot = 11\n[[disposal]]\nat = 11\n"

func (s sketch) files(keys string) files {
	return files{"map.osm": s.xml(), "zone.toml": mapZone + keys}
}

func (s sketch) load(t testing.TB, keys string) ingest.Zone {
	t.Helper()
	return s.files(keys).load(t)
}

// ladder has a dead end at 11, and a loop from 21 by 31 and 32 to 22, which a test closes with way 9.
var ladder = sketch{}.way(1, "", 11, 21).way(2, "", 21, 31, 32).way(3, "", 32, 22).way(4, "", 22, 12).way(5, "", 32, 42)

// along lists the directions in which a way can be driven, as "21>22", with its streets' statuses.
func along(zone ingest.Zone, way int64) (moves, status string) {
	var found, statuses []string
	for _, s := range zone.Labels.Streets {
		if slices.Contains(s.Ways, way) {
			if found, statuses = append(found, s.From+">"+s.To), append(statuses, s.Status); !s.OneWay {
				found = append(found, s.To+">"+s.From)
			}
		}
	}
	slices.Sort(found)
	return strings.Join(found, " "), strings.Join(slices.Compact(statuses), " ")
}

// run spells arcs as the junctions that they pass.
func run(zone ingest.Zone, arcs ...model.Arc) string {
	text, _ := zone.Labels.Ends(arcs[0])
	for _, arc := range arcs {
		_, to := zone.Labels.Ends(arc)
		text += ">" + to
	}
	return text
}

func bans(zone ingest.Zone) string {
	var runs []string
	for _, ban := range zone.Problem.Turns.Bans {
		runs = append(runs, run(zone, ban...))
	}
	slices.Sort(runs)
	return strings.Join(runs, " ")
}

// tasksOn spells a street's tasks as "directions kerb demand".
func tasksOn(zone ingest.Zone, street string) (tasks []string) {
	for _, task := range zone.Labels.Tasks {
		if task.Street == street {
			tasks = append(tasks, task.Directions+" "+task.Kerb+" "+task.Demand.String())
		}
	}
	return tasks
}

// omissions spells what was left out as "id reason listed".
func omissions(zone ingest.Zone) (left []string) {
	for _, o := range zone.Labels.Omissions {
		left = append(left, o.Street+o.Container+" "+o.Reason+" "+strconv.FormatBool(o.Listed))
	}
	return left
}

package schemas

// RoutesFile is the name of a plan's GeoJSON, which has a LineString for each step. It shares [PlanFormat].
const RoutesFile = "routes.geojson"

// RouteProperties are those of one feature of a [RoutesFile]. Each is the column of that name in [Steps].
type RouteProperties struct {
	Vehicle string   `json:"vehicle"`
	Seq     int      `json:"seq"`
	Serve   bool     `json:"serve"`
	Trip    int      `json:"trip"`
	Street  string   `json:"street"`
	Name    string   `json:"name"`
	Start   Quantity `json:"start"`
	Load    Quantity `json:"load"`
}

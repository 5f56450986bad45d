// The streets' shapes, in web Mercator pixels at zoom 0, and the geometry that drawing and clicking need.

const project = (lat, lon) => L.CRS.EPSG3857.latLngToPoint(L.latLng(lat, lon), 0);
const unproject = (x, y) => L.CRS.EPSG3857.pointToLatLng(L.point(x, y), 0);

// A line arrives as longitudes and latitudes in millionths of a degree, each as the change from the point before it,
// which for a line's first point is the end of the line before.
const shapes = (() => {
  let lon = 0, lat = 0;
  return data.streets.lines.map((line) => {
    const shape = { points: [], left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
    for (let i = 0; i < line.length; i += 2) {
      const { x, y } = project((lat += line[i + 1]) / 1e6, (lon += line[i]) / 1e6);
      shape.points.push([x, y]);
      shape.left = Math.min(shape.left, x);
      shape.right = Math.max(shape.right, x);
      shape.top = Math.min(shape.top, y);
      shape.bottom = Math.max(shape.bottom, y);
    }
    return shape;
  });
})();

const drawn = (street) => shapes[street]?.points.length > 1;
const pointsOf = (arc) => (arc & 1 ? shapes[arc >> 1].points.toReversed() : shapes[arc >> 1].points);
const between = ([ax, ay], [bx, by]) => Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2);
const lengthOf = (points) => points.reduce((total, point, i) => total + (i && between(points[i - 1], point)), 0);

// along finds the place and the heading at a distance from a line's start.
function along(points, ahead) {
  for (let i = 1; ; i++) {
    const [a, b] = [points[i - 1], points[i]], length = between(a, b);
    if (ahead <= length || i === points.length - 1) {
      const share = length && ahead / length, dx = b[0] - a[0], dy = b[1] - a[1];
      return { x: a[0] + share * dx, y: a[1] + share * dy, angle: Math.atan2(dy, dx) };
    }
    ahead -= length;
  }
}

function middleOf(street) {
  const { points } = shapes[street];
  return along(points, lengthOf(points) / 2);
}

// shifted moves a line to its own right.
function shifted(points, by) {
  return points.map(([x, y], i) => {
    const a = points[Math.max(i - 1, 0)], b = points[Math.min(i + 1, points.length - 1)], length = between(a, b) || 1;
    return [x - (by * (b[1] - a[1])) / length, y + (by * (b[0] - a[0])) / length];
  });
}

function boundsOf(streets) {
  const bounds = L.latLngBounds([]);
  for (const street of streets.filter(drawn)) {
    const { left, top, right, bottom } = shapes[street];
    bounds.extend(unproject(left, top)).extend(unproject(right, bottom));
  }
  return bounds;
}

// nearestStreet returns the closest street within reach of a point, or -1.
function nearestStreet(point, reach) {
  let nearest = -1;
  shapes.forEach(({ points, left, right, top, bottom }, street) => {
    if (point.x < left - reach || point.x > right + reach || point.y < top - reach || point.y > bottom + reach) return;
    for (let i = 1; i < points.length; i++) {
      const away = L.LineUtil.pointToSegmentDistance(point, L.point(points[i - 1]), L.point(points[i]));
      if (away < reach) [nearest, reach] = [street, away];
    }
  });
  return nearest;
}

// passes lists, for each street, the steps that drive it.
const passes = shapes.map(() => []);
for (const truck of trucks) {
  truck.steps.forEach((step) => passes[step.street]?.push(step));
  truck.streets = truck.steps.filter((step) => step.kind === "collect" && drawn(step.street)).map((step) => step.street);
}

// paintApart gives each truck, of the colours not yet given, the one least like those of the trucks that it touches.
function paintApart() {
  const met = new Map(), free = [];
  for (const truck of trucks) {
    const ends = truck.streets.flatMap((street) => [shapes[street].points[0], shapes[street].points.at(-1)]).map(String);
    const beside = [...new Set(ends.flatMap((end) => [...(met.get(end) ?? [])]))];
    if (free.length === 0) free.push(...PALETTE);
    paint(truck, takeBest(free, (shade) => Math.min(0.2, ...beside.map((other) => unlike(shade, other, 0.4))))); // 0.2 is plenty
    ends.forEach((end) => met.set(end, (met.get(end) ?? new Set()).add(truck.shade)));
  }
}

if (trucks.length > SAFE_COLOURS.length) paintApart();

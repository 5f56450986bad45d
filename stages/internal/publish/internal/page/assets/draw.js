// Draws all streets on one canvas: a Leaflet layer for each step would make a city crawl.

const INK = "#1c2530", EDGE = "#414a54", PAPER = "#f4f2ec", ROAD = "#dfdcd3", FADED = "#cfcdc6", SHARED = "#69727d", HAZARD = "#ffdf3d";
const shown = { driving: true, tiles: false, street: -1 };
const leftStreets = data.left.flatMap((group) => group.items).filter((it) => !it.at && drawn(it.street)).map((it) => it.street);

// Streets look the same at any zoom if their width follows their usual length on the screen.
const usualLength = shapes.map((shape) => lengthOf(shape.points)).sort((a, b) => a - b)[Math.floor(shapes.length * 0.6)];

const BATCH = 32; // lines in a path: one path for a whole city takes twice as long to fill

class Painter {
  constructor(context, map, bounds) {
    this.context = context;
    this.scale = 2 ** map.getZoom();
    this.origin = map.getPixelOrigin();
    this.min = bounds.min.add(this.origin).divideBy(this.scale);
    this.max = bounds.max.add(this.origin).divideBy(this.scale);
    this.width = clamp(0.62 * Math.sqrt(usualLength * this.scale), 1, 7);
    context.lineCap = context.lineJoin = "round";
  }

  sees(street) {
    const { left, right, top, bottom } = shapes[street];
    return right >= this.min.x && left <= this.max.x && bottom >= this.min.y && top <= this.max.y;
  }

  place = ([x, y]) => [x * this.scale - this.origin.x, y * this.scale - this.origin.y];

  streets(streets) {
    return streets.filter((street) => this.sees(street)).map((street) => shapes[street].points.map(this.place));
  }

  // steps gives each direction of a street one line, kept to the driver's side where the other direction is drawn too.
  steps(steps, both) {
    const arcs = new Set(steps.filter((step) => this.sees(step.street)).map((step) => step.arc));
    const side = (data.leftHand ? -1 : 1) * this.width * 0.56;
    return [...arcs].map((arc) => {
      const points = pointsOf(arc).map(this.place);
      return both.has(arc ^ 1) ? shifted(points, side) : points;
    });
  }

  // trace leaves out points that lie too close to the last one to be seen.
  trace(line) {
    let last = line[0];
    this.context.moveTo(...last);
    for (const point of line) {
      if (point === line.at(-1) || between(last, point) > 2) this.context.lineTo(...(last = point));
    }
  }

  stroke(lines, colour, width, dash = []) {
    const { context } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    context.setLineDash(dash);
    for (let i = 0; i < lines.length; i += BATCH) {
      context.beginPath();
      lines.slice(i, i + BATCH).forEach((line) => this.trace(line));
      context.stroke();
    }
    context.setLineDash([]);
  }

  arrows(lines, colour, size, shortest) {
    const { context } = this;
    context.beginPath();
    for (const line of lines) {
      const length = lengthOf(line), n = length < shortest ? 0 : Math.ceil(length / 140);
      for (let i = 0; i < n; i++) {
        const { x, y, angle } = along(line, (length * (i + 0.5)) / n);
        const corner = (turn, reach) => [x + reach * Math.cos(angle + turn), y + reach * Math.sin(angle + turn)];
        context.moveTo(...corner(0, size));
        [corner(2.3, size), corner(Math.PI, size / 4), corner(-2.3, size), corner(0, size)].forEach((p) => context.lineTo(...p));
      }
    }
    Object.assign(context, { strokeStyle: "#fff", fillStyle: colour, lineWidth: 2 });
    context.stroke();
    context.fill();
  }

  dots(points, fill, edge, radius) {
    const { context } = this;
    context.beginPath();
    for (const [x, y] of points.map(this.place)) {
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    Object.assign(context, { fillStyle: fill, strokeStyle: edge, lineWidth: radius });
    context.stroke();
    context.fill();
  }
}

const pale = (colour) => `rgb(${[1, 3, 5].map((at) => 170 + parseInt(colour.slice(at, at + 2), 16) / 3).join()})`;
const ofKind = (steps, kind) => steps.filter((step) => step.kind === kind);
const arcsOf = (steps) => new Set(steps.map((step) => step.arc));
const everyStreet = shapes.map((_, street) => street);
const collectedArcs = arcsOf(trucks.flatMap((truck) => ofKind(truck.steps, "collect")));

// driving has a step for each street that is only driven, by colour: the truck's, or grey where several share it.
const driving = new Map();
passes.forEach((steps) => {
  if (steps.length === 0 || steps.some((step) => step.kind === "collect")) return;
  const colour = steps.every((step) => step.truck === steps[0].truck) ? steps[0].truck.colour : SHARED;
  if (!driving.has(colour)) driving.set(colour, []);
  driving.get(colour).push(steps[0]);
});

function drawAllTrucks(painter) {
  const { width } = painter;
  for (const [colour, steps] of shown.driving ? driving : []) {
    painter.stroke(painter.steps(steps, collectedArcs), colour, Math.max(width * 0.36, 0.9), [width * 0.8, width * 1.2]);
  }
  const lines = trucks.map((truck) => painter.steps(ofKind(truck.steps, "collect"), collectedArcs));
  painter.stroke(lines.flat(), "#fff", width * 1.35);
  trucks.forEach((truck, i) => painter.stroke(lines[i], truck.colour, width * 0.85));
  if (width > 3.4) trucks.forEach((truck, i) => painter.arrows(lines[i], truck.colour, width * 0.8 + 3, 38));
}

function drawChosenTruck(painter) {
  const { truck, step } = chosen, [first, last] = chosenRange(), width = Math.max(painter.width, innerWidth > 760 ? 3 : 2.2);
  painter.stroke(painter.streets(trucks.flatMap((other) => other.streets)), FADED, painter.width * 0.8);
  const steps = truck.steps.slice(first, last + 1).filter((s) => s.kind !== "unload"), both = arcsOf(steps);
  const draw = (part, ahead) => {
    const collect = painter.steps(ofKind(part, "collect"), both), drive = painter.steps(ofKind(part, "drive"), both);
    painter.stroke([...collect, ...drive], "#fff", width * 1.45);
    const colour = ahead ? pale(truck.colour) : truck.colour;
    painter.stroke(drive, colour, width * 0.52, [width * 0.9, width * 1.1]);
    if (!ahead) painter.stroke(collect, EDGE, width + 1.2);
    painter.stroke(collect, colour, width);
    if (ahead) return;
    painter.arrows(drive, truck.colour, width * 0.5 + 3, 44);
    painter.arrows(collect, truck.colour, width * 0.8 + 3, 26);
  };
  if (!step) return draw(steps, false);
  draw(steps.filter((s) => s.index > step.index), true);
  draw(steps.filter((s) => s.index <= step.index), false);
  const now = step.kind === "unload" ? [] : painter.steps([step], both);
  painter.stroke(now, INK, width + 5);
  painter.stroke(now, step.kind === "collect" ? truck.colour : "#fff", width);
}

const pointOf = ([lon, lat]) => Object.values(project(lat, lon));
const containerPoints = data.containers.map((container) => pointOf(container.at));
const leftPoints = data.left.flatMap((group) => group.items).filter((it) => it.at).map((it) => pointOf(it.at));

function drawEverything(painter) {
  const { width } = painter, left = painter.streets(chosen.truck && shown.street < 0 ? [] : leftStreets);
  if (!shown.tiles) painter.stroke(painter.streets(everyStreet), ROAD, width * 0.9);
  if (shown.street >= 0) painter.stroke(painter.streets([shown.street]), `${INK}55`, width * 2 + 8);
  painter.stroke(left, EDGE, width * 1.15);
  painter.stroke(left, HAZARD, width * 0.65, [width * 0.7, width * 1.6]);
  if (chosen.truck) drawChosenTruck(painter);
  else drawAllTrucks(painter);
  painter.dots(containerPoints, INK, "#fff", clamp(width * 0.55, 1.2, 3.6));
  painter.dots(leftPoints, HAZARD, INK, clamp(width * 0.7, 3, 4.5));
  if (!shown.tiles && (width > 5.4 || painter.scale > 2 ** 16.4)) drawNames(painter);
}

// Leaflet's canvas renderer sizes, moves and animates the canvas; only its drawing is replaced.
const StreetCanvas = L.Canvas.extend({
  _draw() { drawEverything(new Painter(this._ctx, this._map, this._bounds)); },
  redraw() { this._redrawRequest ||= L.Util.requestAnimFrame(this._redraw, this); },
});

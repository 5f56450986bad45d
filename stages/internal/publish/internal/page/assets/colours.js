// A colour for each truck.

// From Okabe and Ito's and Paul Tol's schemes, which readers with any common colour blindness can tell apart.
const SAFE_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#882255", "#56b4e9", "#d55e00", "#332288", "#cc79a7"];
const MOST_COLOURS = 64; // more could not be told apart, so they repeat

// shadeOf places a colour in Ottosson's Oklab space, where distance follows the eye: lightness, red-green, yellow-blue.
function shadeOf(colour) {
  const rgb = [1, 3, 5].map((at) => (parseInt(colour.slice(at, at + 2), 16) / 255) ** 2.2);
  const mix = (rows, values) => rows.map((row) => row.reduce((total, weight, i) => total + weight * values[i], 0));
  const cones = mix([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.63]], rgb).map(Math.cbrt);
  const lab = mix([[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]], cones);
  return { colour, lab, ink: lab[0] > 0.66 ? "#111" : "#fff" };
}

// unlike is the distance between two shades. A weight below 1 on red against green suits colour-blind readers.
const unlike = ({ lab: x }, { lab: y }, redGreen = 1) => Math.hypot(x[0] - y[0], redGreen * (x[1] - y[1]), x[2] - y[2]);

// takeBest removes from a list, and returns, the first item with the highest score.
function takeBest(items, score) {
  const scores = items.map(score);
  return items.splice(scores.indexOf(Math.max(...scores)), 1)[0];
}

// shades adds to the safe colours, each time the furthest from those in use. It keeps clear of greys, of pale colours
// and of near black, which the map needs for other things.
function shades(wanted) {
  const used = SAFE_COLOURS.map(shadeOf), levels = ["00", "28", "50", "78", "a0", "c8", "f0"];
  if (wanted <= used.length) return used;
  const spare = levels.flatMap((r) => levels.flatMap((g) => levels.map((b) => shadeOf(`#${r}${g}${b}`))))
    .filter(({ lab: [light, a, b] }) => light > 0.38 && light < 0.8 && Math.hypot(a, b) > 0.07 && Math.hypot(a, b) < 0.24);
  while (used.length < Math.min(wanted, MOST_COLOURS)) used.push(takeBest(spare, (shade) => Math.min(...used.map((other) => unlike(shade, other)))));
  return used;
}

const PALETTE = shades(data.routes.length);

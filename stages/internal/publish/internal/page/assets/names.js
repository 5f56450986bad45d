// Street names, written along their streets: without background tiles, they are how a viewer finds the way.

let chains = null;

// chainStreets joins the pieces of each named street end to end, since one piece is seldom long enough for its name.
function chainStreets() {
  const { names } = data.streets, starting = new Map(), used = new Set();
  const key = (street, point) => `${point} ${names[street]}`;
  const named = everyStreet.filter((street) => names[street]);
  for (const arc of named.flatMap((street) => [2 * street, 2 * street + 1])) {
    const at = key(arc >> 1, pointsOf(arc)[0]);
    starting.set(at, [...(starting.get(at) ?? []), arc]);
  }
  const extend = (chain) => {
    for (let arc; (arc = starting.get(key(chain.streets[0], chain.points.at(-1))).find((a) => !used.has(a >> 1))) !== undefined;) {
      used.add(arc >> 1);
      chain.streets.push(arc >> 1);
      chain.points.push(...pointsOf(arc).slice(1));
    }
    chain.points.reverse();
    return chain;
  };
  return named.flatMap((street) => {
    if (used.has(street)) return [];
    used.add(street);
    return extend(extend({ name: names[street], streets: [street], points: [...shapes[street].points] }));
  });
}

// setLetters places each letter of a name beside the line, upright and around its middle. It gives null on a tight bend.
function setLetters(context, name, points, middle, beside) {
  const room = context.measureText(name).width;
  const way = along(points, middle + room / 2).x < along(points, middle - room / 2).x ? -1 : 1;
  const letters = [];
  let ahead = middle - (way * room) / 2;
  for (const letter of name) {
    const width = context.measureText(letter).width, centre = ahead + (way * width) / 2;
    const a = along(points, centre - way * 14), b = along(points, centre + way * 14), angle = Math.atan2(b.y - a.y, b.x - a.x);
    if (letters.length > 0 && (Math.cos(angle - letters.at(-1).angle) < 0.992 || Math.cos(angle - letters[0].angle) < 0.75)) return null;
    letters.push({ letter, angle, x: (a.x + b.x) / 2 + beside * Math.sin(angle), y: (a.y + b.y) / 2 - beside * Math.cos(angle) });
    ahead += way * width;
  }
  // Scripts whose letters join, or run from right to left, must be written in one piece.
  return /^[\u0020-\u02ff\u0370-\u052f\u1e00-\u206f]*$/.test(name) ? letters : [{ ...letters[letters.length >> 1], letter: name }];
}

const NAME_SPACING = 520, NAME_CELL = 18; // pixels

function drawNames(painter) {
  const { context } = painter, taken = new Set(), letters = [];
  const cell = ({ x, y }) => `${Math.round(x / NAME_CELL)} ${Math.round(y / NAME_CELL)}`;
  context.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  for (const { name, streets, points } of (chains ??= chainStreets())) {
    if (!streets.some((street) => painter.sees(street))) continue;
    const line = points.map(painter.place), length = lengthOf(line), repeats = Math.ceil(length / NAME_SPACING);
    for (let i = 0; i < repeats && length > context.measureText(name).width + 36; i++) {
      const set = setLetters(context, name, line, (length * (i + 0.5)) / repeats, painter.width + 7);
      if (!set || set.some((letter) => taken.has(cell(letter)))) continue;
      set.forEach((letter) => taken.add(cell(letter)));
      letters.push(...set);
    }
  }
  Object.assign(context, { textAlign: "center", textBaseline: "middle", strokeStyle: PAPER, fillStyle: "#56606b", lineWidth: 3 });
  for (const write of ["strokeText", "fillText"]) {
    for (const { letter, x, y, angle } of letters) {
      context.save();
      context.translate(x, y);
      context.rotate(angle);
      context[write](letter, 0, 0);
      context.restore();
    }
  }
}

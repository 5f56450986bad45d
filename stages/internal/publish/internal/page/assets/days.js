// The panel's list of trucks: each day as a timeline, with the load on board above it.

const daySpan = Math.max(data.shift, greatest(trucks, (truck) => truck.duration)) || 1;
const alongDay = (time) => ((1000 * time) / daySpan).toFixed(1);

function loadCurve(truck) {
  const height = (load) => (30 - (28 * load) / data.capacity).toFixed(1);
  const points = truck.steps.map((step) =>
    step.kind === "unload" ? `H${alongDay(step.end)}V30` : `L${alongDay(step.end)} ${height(step.load)}`);
  return `M0 30${points.join("")}V30`;
}

// band draws the stretches of one kind of step as one path, joined so that no seams show.
function band(truck, kind) {
  const { steps } = truck;
  return steps.map((step, i) => {
    if (step.kind !== kind) return "";
    const opens = steps[i - 1]?.kind !== kind ? `M${alongDay(step.start)} 39V33` : "";
    return opens + (steps[i + 1]?.kind !== kind ? `H${alongDay(step.end)}V39Z` : "");
  }).join("");
}

function timeline(truck) {
  return el("svg", { class: "timeline", viewBox: "0 0 1000 40", preserveAspectRatio: "none", "aria-hidden": "true" },
    el("line", { class: "full", x1: 0, x2: 1000, y1: 2, y2: 2 }),
    el("path", { class: "load", d: loadCurve(truck), fill: truck.colour, stroke: truck.colour }),
    el("rect", { class: "rest", y: 33, width: 1000, height: 6 }),
    el("rect", { class: "drive", y: 33, width: alongDay(truck.duration), height: 6 }),
    el("path", { d: band(truck, "collect"), fill: truck.colour }),
    el("path", { class: "unload", d: band(truck, "unload") }),
    el("path", { class: "veil" }),
    el("line", { class: "now", y1: 0, y2: 40 }));
}

function truckRow(truck) {
  const facts = [amount(truck.collected), truck.metres > 0 && distance(truck.metres)].filter(Boolean).join(" · ");
  truck.row = el("li", { class: "truck" },
    el("button", { class: "day", "aria-pressed": "false", onclick: () => choose(chosen.truck === truck ? null : truck) },
      el("span", { class: "line" },
        badge(truck), el("strong", {}, `Truck ${truck.name}`), el("span", { class: "muted" }, facts),
        el("span", { class: "figure" }, duration(truck.duration))),
      timeline(truck)),
    el("div", { class: "more" }));
  return truck.row;
}

function truckDetails(truck) {
  const file = `truck-${truck.name}`;
  const chip = (trip) => el("button", { class: "chip", "aria-pressed": "false", onclick: () => choose(truck, chosen.trip === trip ? null : trip) },
    tripName(trip), trip.load > 0 && el("span", { class: "muted" }, ` ${percent(trip.load / data.capacity, 0)} full`));
  return [
    el("div", { class: "chips" }, truck.trips.map(chip)),
    el("p", { class: "files" },
      el("a", { href: `sheets.html#${file}` }, "Driver's sheet"),
      el("a", { href: `trucks/${file}.csv` }, "CSV"),
      data.streets.lines && el("a", { href: `trucks/${file}.gpx` }, "GPX")),
  ];
}

function daysSection() {
  const key = (kind, text) => el("span", {}, el("i", { class: `swatch ${kind}` }), text);
  return trucks.length > 0 && section("Trucks",
    el("ul", { class: "trucks" }, trucks.map(truckRow)),
    el("p", { class: "axis" }, el("span", {}, "0"), el("span", {}, `${data.shift ? "shift " : ""}${duration(daySpan)}`)),
    el("p", { class: "key" }, key("load", "Load"), key("service", "Collecting"), key("deadhead", "Driving"), key("unload", "Unloading")));
}

function showChosenDay(before) {
  const { truck, trip, step } = chosen;
  if (before.truck !== truck) {
    before.truck?.row.querySelector(".more").replaceChildren();
    before.truck?.row.firstChild.setAttribute("aria-pressed", "false");
    truck?.row.querySelector(".more").append(...truckDetails(truck));
    truck?.row.firstChild.setAttribute("aria-pressed", "true");
    truck?.row.scrollIntoView({ block: "nearest" });
  }
  if (!truck) return;
  truck.row.querySelectorAll(".chip").forEach((chip, i) => chip.setAttribute("aria-pressed", String(i === trip?.index)));
  const veil = trip && `M0 0H${alongDay(truck.steps[trip.first].start)}V40H0ZM1000 0H${alongDay(truck.steps[trip.last].end)}V40H1000Z`;
  truck.row.querySelector(".veil").setAttribute("d", veil ?? "");
  truck.row.querySelector(".now").setAttribute("transform", `translate(${step ? alongDay(step.end) : -99})`);
}

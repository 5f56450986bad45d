// Each truck's day as a list of steps, and what the viewer has chosen of it.

const trucks = data.routes.map((route, index) => {
  const truck = { index, name: route.vehicle, metres: route.metres, steps: [], trips: [], duration: 0 };
  route.trips.forEach((trip) => addTrip(truck, trip));
  truck.collected = sum(truck.trips, (trip) => trip.load);
  paint(truck, PALETTE[index % PALETTE.length]);
  return truck;
});

function paint(truck, shade) {
  Object.assign(truck, { shade, colour: shade.colour, ink: shade.ink });
}

function addTrip(truck, { arcs, times, pickups, site, unload }) {
  const trip = { index: truck.trips.length, first: truck.steps.length, load: 0, site };
  const add = (step, time) => {
    const start = truck.duration;
    truck.duration += time;
    truck.steps.push({ ...step, truck, trip, index: truck.steps.length, start, end: truck.duration });
  };
  arcs.forEach((arc, i) => {
    const pickup = Math.max(pickups[i], 0);
    trip.load += pickup;
    add({ kind: pickups[i] < 0 ? "drive" : "collect", arc, street: arc >> 1, pickup, load: trip.load }, times[i]);
  });
  if (site >= 0) add({ kind: "unload", load: 0 }, unload);
  trip.last = truck.steps.length - 1;
  if (trip.last >= trip.first) truck.trips.push(trip);
}

const tripName = (trip) => (trip.site < 0 && trip.load === 0 ? "Home" : `Trip ${trip.index + 1}`);
const badge = (truck) => el("span", { class: "badge", style: `background:${truck.colour};color:${truck.ink}` }, truck.name);

const chosen = { truck: null, trip: null, step: null };
const listeners = [];

// choose shows a truck, one of its trips, and a step of it; each may be null.
function choose(truck, trip = null, step = null) {
  const before = { ...chosen };
  Object.assign(chosen, { truck, trip, step });
  listeners.forEach((listener) => listener(before));
}

function chooseStep(step) {
  choose(step.truck, chosen.trip === step.trip ? step.trip : null, step);
}

// chosenRange is the index of the first and of the last step on show.
const chosenRange = () => (chosen.trip ? [chosen.trip.first, chosen.trip.last] : [0, chosen.truck.steps.length - 1]);

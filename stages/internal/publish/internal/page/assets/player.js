// The bar that steps through the chosen truck or trip in driving order.

let playing = null;

function stepBy(change) {
  const [first, last] = chosenRange(), next = chosen.step ? chosen.step.index + change : first;
  if (next >= first && next <= last) chooseStep(chosen.truck.steps[next]);
  else pause();
}

function pause() {
  clearInterval(playing);
  playing = null;
  byID("play").setAttribute("aria-pressed", "false");
}

function play() {
  if (chosen.step?.index === chosenRange()[1]) choose(chosen.truck, chosen.trip);
  playing = setInterval(() => stepBy(1), 220);
  byID("play").setAttribute("aria-pressed", "true");
}

function describeStep({ kind, street, trip, index, end, load }) {
  const [first, last] = chosenRange();
  const title = kind === "unload" ? `Unload ${amount(trip.load)} at ${data.places[trip.site + 1].name}`
    : `${kind === "collect" ? "Collect" : "Drive"} · ${streetName(street)}`;
  return [title, `Step ${index - first + 1} of ${last - first + 1} · ${elapsed(end)} elapsed · ${amount(load)} on board`];
}

function showPlayer(before) {
  const { truck, trip, step } = chosen;
  byID("player").hidden = !truck;
  if (before.truck !== truck || before.trip !== trip) pause();
  if (!truck) return;
  const [first, last] = chosenRange();
  const [title, detail] = step ? describeStep(step)
    : [`Truck ${truck.name}${trip ? ` · ${tripName(trip)}` : ""}`, `${count(last - first + 1, "step")} in driving order`];
  byID("who").replaceChildren(badge(truck));
  byID("doing").textContent = title;
  byID("detail").textContent = detail;
  Object.assign(byID("slider"), { min: first, max: last, value: step?.index ?? first });
  byID("slider").style.cssText = `--truck: ${truck.colour}; --done: ${percent(((step?.index ?? first) - first) / (last - first || 1))}`;
}

function watchPlayer() {
  const on = (id, event, act) => byID(id).addEventListener(event, act);
  on("back", "click", () => stepBy(-1));
  on("next", "click", () => stepBy(1));
  on("play", "click", () => (playing ? pause() : play()));
  on("close", "click", () => choose(null));
  on("slider", "input", ({ target }) => chooseStep(chosen.truck.steps[target.valueAsNumber]));
  addEventListener("keydown", (event) => {
    const change = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (event.key === "Escape") choose(null);
    if (change && chosen.truck && !event.target.closest("#map, input")) stepBy(change);
  });
}

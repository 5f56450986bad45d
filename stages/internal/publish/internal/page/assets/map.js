// The map: its places, its controls, and what a click on a street tells.

const map = L.map("map", { zoomSnap: 0.1, zoomControl: false, minZoom: 2, maxZoom: 20 });
const canvas = new StreetCanvas({ padding: 0.2 });
const latLngOf = ([lon, lat]) => L.latLng(lat, lon);
const marker = (at, content, options) => L.marker(at, { icon: L.divIcon({ html: content, className: "pin", iconSize: [0, 0] }), ...options });

const ICONS = {
  depot: "M12 3 2 11.5h3V20h5v-6h4v6h5v-8.5h3Z",
  site: "M10 3h4v7h4l-6 6-6-6h4ZM3 15h3v3h12v-3h3v6H3Z",
  truck: "M12 3 19 20 12 16 5 20Z",
};
const icon = (name) => el("svg", { viewBox: "0 0 24 24" }, el("path", { d: ICONS[name] }));

function fit(bounds) {
  const below = byID("player").offsetHeight + 44, side = clamp(map.getSize().x / 22, 14, 44);
  if (bounds.isValid()) map.fitBounds(bounds, { paddingTopLeft: [side, 30], paddingBottomRight: [side, below], maxZoom: 18, animate: false });
}

// fitChosen shows where the waste is collected: a far site would otherwise shrink that to a spot.
function fitChosen() {
  const steps = chosen.truck ? chosen.truck.steps.slice(chosenRange()[0], chosenRange()[1] + 1) : trucks.flatMap((truck) => truck.steps);
  const streetsOf = (some) => some.map((step) => step.street);
  const work = boundsOf([...streetsOf(ofKind(steps, "collect")), ...(chosen.truck ? [] : leftStreets)]), all = boundsOf(streetsOf(steps));
  const size = (bounds) => bounds.getSouthWest().distanceTo(bounds.getNorthEast());
  if (!all.isValid()) return fit(chosen.truck ? all : boundsOf(everyStreet));
  fit(work.isValid() && size(all) > 1.6 * size(work) ? work : all.extend(work));
}

function addPlaces() {
  for (const [i, place] of data.places.entries()) {
    const shared = i > 0 && String(place.at) === String(data.places[0].at);
    const pin = el("span", { class: `place${shared ? " beside" : ""}` }, icon(i ? "site" : "depot"), el("b", {}, place.name));
    if (place.at) marker(latLngOf(place.at), pin, { zIndexOffset: 500, interactive: false, keyboard: false }).addTo(map);
  }
}

// truckLabels puts each truck's number where its streets lie thickest, and if it can, clear of the other marks.
function truckLabels() {
  const room = 34 / 2 ** map.getZoom(), cell = ({ x, y }) => `${Math.floor(x / room / 2)} ${Math.floor(y / room / 2)}`;
  const marks = data.places.filter((place) => place.at).map((place) => pointOf(place.at)).flatMap(([x, y]) => [[x, y], [x, y + room / 2]]);
  return L.layerGroup(trucks.filter((truck) => truck.streets.length > 0).map((truck) => {
    const middles = truck.streets.map(middleOf), density = new Map();
    middles.forEach((p) => density.set(p.cell = cell(p), (density.get(p.cell) ?? 0) + 1));
    middles.sort((a, b) => density.get(b.cell) - density.get(a.cell));
    const { x, y } = middles.find((p) => marks.every((mark) => between(mark, [p.x, p.y]) > room)) ?? middles[0];
    marks.push([x, y]);
    return marker(unproject(x, y), badge(truck), { title: `Truck ${truck.name}` }).on("click", () => choose(truck));
  }));
}

function streetCard(street) {
  const collecting = ofKind(passes[street], "collect"), driving = ofKind(passes[street], "drive");
  const reasons = data.left.filter((group) => group.items.some((it) => it.street === street && !it.at));
  const bins = data.containers.filter((container) => container.street === street);
  const pass = (step) => el("button", { class: "pass", onclick: () => { map.closePopup(); chooseStep(step); } },
    badge(step.truck), el("span", {}, `Truck ${step.truck.name} collects ${amount(step.pickup)}`,
      el("small", {}, `${tripName(step.trip)}, ${duration(step.start)} after leaving`)));
  const drivers = [...new Set(driving.map((step) => step.truck.name))];
  return el("div", { class: "card" },
    el("strong", {}, streetName(street)),
    el("small", {}, `Street ${data.streets.ids[street]}`, bins.length > 0 && ` · ${count(bins.length, "container")}`),
    collecting.map(pass),
    reasons.map((group) => el("p", { class: "alert" }, `Not collected: ${group.reason.toLowerCase()}.`)),
    collecting.length + reasons.length === 0 && el("p", {}, "Nothing to collect."),
    drivers.length > 0 && el("p", { class: "muted" }, `Driven without collecting by ${drivers.length > 1 ? "trucks" : "truck"} ${drivers.join(", ")}.`));
}

function showStreet(street, at) {
  map.openPopup(streetCard(street), at, { minWidth: 210, maxWidth: 280, maxHeight: 260 });
  shown.street = street;
  canvas.redraw();
}

function showLeft(item, reason) {
  if (item.at) {
    map.setView(latLngOf(item.at), 18, { animate: false });
    map.openPopup(el("div", { class: "card" }, el("strong", {}, item.name), el("p", { class: "alert" }, `Not collected: ${reason.toLowerCase()}.`)), latLngOf(item.at));
  } else if (drawn(item.street)) {
    const { x, y } = middleOf(item.street);
    fit(boundsOf([item.street]));
    showStreet(item.street, unproject(x, y));
  }
}

function watchClicks() {
  map.on("click", ({ latlng }) => {
    const street = nearestStreet(project(latlng.lat, latlng.lng), 16 / 2 ** map.getZoom());
    if (street >= 0) showStreet(street, latlng);
  });
  map.on("popupclose", () => {
    shown.street = -1;
    canvas.redraw();
  });
}

function addControls() {
  map.attributionControl.setPrefix(false);
  if (data.credit) map.attributionControl.addAttribution(el("span", {}, data.credit).outerHTML);
  L.control.zoom({ position: "topright" }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  const tiles = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
    maxZoom: 20, maxNativeZoom: 19, className: "tiles",
    attribution: 'Background © <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors',
  });
  for (const option of ["driving", "tiles"]) {
    byID(option).checked = shown[option];
    byID(option).addEventListener("change", ({ target }) => {
      shown[option] = target.checked;
      if (shown.tiles) tiles.addTo(map);
      else tiles.remove();
      canvas.redraw();
    });
  }
  byID("key-left").hidden = leftStreets.length + leftPoints.length === 0;
  byID("key-containers").hidden = containerPoints.length === 0;
  byID("legend").open = innerWidth > 760;
}

const truckPin = marker([0, 0], el("span", { class: "vehicle" }, icon("truck")), { zIndexOffset: 1000, interactive: false, keyboard: false });

// followStep puts the truck at the end of the chosen step, and keeps it in view.
// The first step zooms to where streets can be told apart.
function followStep(before) {
  const { truck, step } = chosen, driven = step && truck.steps.findLast((s) => s.index <= step.index && drawn(s.street));
  if (!driven) return truckPin.remove();
  const points = pointsOf(driven.arc), { x, y, angle } = along(points, lengthOf(points) * 0.999);
  const pin = truckPin.setLatLng(unproject(x, y)).addTo(map).getElement().firstChild;
  Object.assign(pin.style, { background: truck.colour, fill: truck.ink, rotate: `${angle + Math.PI / 2}rad` });
  const close = Math.min(Math.log2(45 / usualLength), 17);
  if (!before.step && map.getZoom() < close) map.setView(unproject(x, y), close, { animate: false });
  map.panInside(unproject(x, y), { paddingTopLeft: [70, 70], paddingBottomRight: [70, byID("player").offsetHeight + 80], animate: false });
}

function showMap() {
  map.setView([0, 0], 2);
  addControls();
  fitChosen();
  canvas.addTo(map);
  addPlaces();
  watchClicks();
  const labels = truckLabels().addTo(map);
  listeners.push(showPlayer, (before) => {
    if (chosen.truck) labels.remove();
    else labels.addTo(map);
    if (!chosen.step && (before.truck !== chosen.truck || before.trip !== chosen.trip)) {
      map.closePopup();
      fitChosen();
    }
    followStep(before);
    canvas.redraw();
  });
  watchPlayer();
}

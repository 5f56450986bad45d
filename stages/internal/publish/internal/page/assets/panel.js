// The side panel: what the plan costs, how good that is, and what it leaves.

const { plan } = data;
const section = (title, ...content) => el("section", {}, el("h2", {}, title), ...content);
const row = (label, ...values) => el("tr", {}, el("th", { scope: "row" }, label), values.map((value) => el("td", {}, value)));

function figures() {
  const figure = (value, label) => el("div", {}, el("strong", {}, value), el("span", {}, label));
  return el("div", { class: "figures" },
    figure(number(trucks.length), trucks.length === 1 ? "truck" : "trucks"),
    figure(number(plan.waste.collected, data.unit ? 0 : 3), `${data.unit} collected`.trim()),
    figure(duration(plan.cost.total), "total cost"));
}

function verdict() {
  const { bound, waste } = plan;
  const note = (kind, title, ...text) => el("div", { class: `verdict ${kind}` }, el("strong", {}, title), el("p", {}, text));
  const missed = [`${amount(waste.left)} of ${amount(waste.total)} is not collected. `, el("a", { href: "#left" }, "See where and why"), "."];
  const left = data.incomplete ? note("warning", "Waste is left", ...missed) : data.left.length > 0 && el("p", { class: "aside small muted" }, missed);
  if (!bound) return [left];
  if (bound.optimal) return [left, note("good", "The best possible plan", "It is proved that no plan for these streets costs less.")];
  const title = bound.gap === null ? "A checked plan" : `Within ${atMost(bound.gap)} of the best possible`;
  return [left, note("good", title, `It is proved that no plan costs less than ${atLeast(bound.value)}. `,
    bound.gap_without_service !== null &&
      `Leaving out the collecting, which is the same in every plan, the gap is ${atMost(bound.gap_without_service)}.`)];
}

function costSection() {
  const { cost } = plan;
  const parts = [["service", "Collecting"], ["deadhead", "Driving"], ["turns", "Turning"], ["unload", "Unloading"], ["vehicles", "Trucks"]]
    .filter(([part]) => cost[part] > 0);
  return parts.length > 0 && section("Cost by part",
    el("div", { class: "stack" }, parts.map(([part]) => el("i", { class: part, style: `flex-grow:${(100 * cost[part]) / cost.total}` }))),
    el("table", { id: "cost" }, parts.map(([part, name]) =>
      row([el("i", { class: `swatch ${part}` }), name], duration(cost[part]), percent(cost[part] / cost.total)))));
}

// stagesSection draws each bar from the bound, or else from the collecting: only what lies above can be saved.
// Trips that have no trucks yet may cost less than any plan, and are then left out.
function stagesSection() {
  const floor = plan.bound?.value ?? plan.cost.service;
  const top = greatest(data.stages, (stage) => stage.cost - floor) || 1;
  const bar = (cost, kind) => el("i", { class: `bar ${kind}`, style: `width:${clamp((100 * (cost - floor)) / top, 0, 100)}%` });
  const stageRow = ({ name, cost, published }) => row(name, bar(cost, published ? "published" : ""), duration(cost));
  return data.stages.length > 0 && trucks.length > 0 && section("From stage to stage",
    el("table", { id: "stages" }, data.stages.filter((stage) => stage.cost >= floor).map(stageRow), plan.bound && row("Proved bound", "", atLeast(floor))),
    el("p", { class: "small muted" }, `Bars show the cost above ${plan.bound ? "the bound" : "that of collecting"}.`));
}

function crewsSection() {
  const { spread, overlap, changes } = plan;
  const explained = (title, text) => [title, el("small", {}, text)];
  const several = trucks.length > 1;
  return (several || changes) && section("Crews", el("table", { id: "crews" },
    several && spread !== null && row(explained("Spread", "The longest day above the shortest"), percent(spread)),
    several && row(explained("Overlap", "Neighbouring streets with different trucks"), percent(overlap)),
    changes && row(explained("Same truck as before", "Tasks also in the previous plan"), `${number(changes.kept)} of ${number(changes.tasks)}`)));
}

const LISTED = 100; // of each reason; plan.json has them all

function leftGroup({ reason, items }) {
  const item = (it) => el("li", {},
    data.streets.lines && (it.street >= 0 || it.at) ? el("button", { class: "link", onclick: () => showLeft(it, reason) }, it.name) : it.name,
    el("span", { class: "muted" }, amount(it.amount)));
  return el("details", {},
    el("summary", {}, el("span", {}, `${reason} (${number(items.length)})`), el("span", { class: "figure" }, amount(sum(items, (it) => it.amount)))),
    el("ul", { class: "left" }, items.slice(0, LISTED).map(item),
      items.length > LISTED && el("li", { class: "muted" }, `and ${number(items.length - LISTED)} more in plan.json`)));
}

function showPanel() {
  const left = data.left.length > 0 && el("section", { id: "left" }, el("h2", {}, "Not collected"), data.left.map(leftGroup));
  const notes = data.notes.length > 0 && section("Assumptions", el("ul", { class: "notes small" }, data.notes.map((note) => el("li", {}, note))));
  byID("content").append(...[figures(), ...verdict(), daysSection(), costSection(), stagesSection(), crewsSection(), left, notes].filter(Boolean));
  listeners.push(showChosenDay);
}

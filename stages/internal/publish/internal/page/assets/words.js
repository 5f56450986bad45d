// The page's data, and the means to turn it into text and elements. Text only ever enters the page as text nodes.

const data = JSON.parse(document.getElementById("data").textContent);

const SVG_TAGS = new Set(["svg", "path", "rect", "line"]);

function el(tag, attributes, ...children) {
  const node = SVG_TAGS.has(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

const byID = (id) => document.getElementById(id);
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const greatest = (items, value) => items.reduce((most, item) => Math.max(most, value(item)), 0);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

const formats = [0, 1, 2, 3].map((digits) => new Intl.NumberFormat("en-GB", { maximumFractionDigits: digits }));
const number = (value, digits = 3) => formats[digits].format(value);
const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
const twoDigits = (n) => String(n).padStart(2, "0");

const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;

// atMost rounds a gap up, so that it claims no more than is proved.
function atMost(share) {
  const digits = share < 0.01 ? 2 : 1, steps = 10 ** (digits + 2);
  return percent(Math.ceil(Math.round(share * 1e6) / (1e6 / steps)) / steps, digits);
}

function duration(time) {
  if (!data.seconds) return number(time);
  if (time < 59.5) return `${number(time, 0)}\u00a0s`;
  const minutes = Math.round(time / 60);
  return minutes < 60 ? `${minutes}\u00a0min` : [number(Math.floor(minutes / 60)), "h", twoDigits(minutes % 60), "min"].join("\u00a0");
}

// atLeast rounds a bound down, for the same reason.
const atLeast = (time) => duration(data.seconds && time > 60 ? time - (time % 60) : time);

// elapsed is the time since the truck left the depot.
function elapsed(time) {
  if (!data.seconds) return number(time);
  const minutes = Math.floor(time / 60);
  return `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`;
}

const amount = (value) => `${number(value, data.unit && value >= 100 ? 0 : 3)} ${data.unit}`.trim();
const distance = (metres) => `${number(metres / 1000, 1)} km`;
const streetName = (street) => data.streets.names[street] || `Street ${data.streets.ids[street]}`;

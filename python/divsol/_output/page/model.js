// The data, the reader's choices, and what follows from them.
const data = JSON.parse(document.getElementById("data").textContent);

function unpack(holders) {
  if (Array.isArray(holders)) return holders;
  const bytes = atob(holders);
  const rows = [];
  for (let row = 0; row < 8 * bytes.length; row++) {
    if ((bytes.charCodeAt(row >> 3) >> (row & 7)) & 1) rows.push(row);
  }
  return rows;
}

// Rows are the samples, and then the options of all sets.
const rowCount = data.samples + data.offered.length;
const allElements = data.names.map((_, element) => element);
const allSamples = Array.from({ length: data.samples }, (_, row) => row);
const holders = allElements.map((element) => unpack(data.holders[element] ?? []));
data.offered.forEach((elements, at) => elements.forEach((element) => holders[element].push(data.samples + at)));
const everySample = { rows: allSamples, size: data.sampleCount, shares: data.shares };
const families = data.families.map((family) => ({ ...family, rows: unpack(family.members) }));
const ownSet = data.sets.findIndex((set) => set.isOwn);

const state = {
  set: ownSet,
  view: { kind: "options" },
  compared: [0, 1],
  sideBySide: {}, // by the kind of view, where the reader has chosen
  conditions: new Map(), // element -> "required" or "forbidden"
  fits: new Uint8Array(rowCount).fill(1),
};

const currentSet = () => data.sets[state.set];

const isStreetTour = Boolean(data.map?.backdrop) && !data.map.isRoute;

// Rectangles hide each other. So do more than two tours, or two that take the same streets.
function isSideBySide() {
  const { kind } = state.view;
  const hiding = { options: !data.map?.isRoute, compare: isStreetTour };
  return state.sideBySide[kind] ?? Boolean(data.map?.filled || hiding[kind]);
}

function setCondition(element, condition) {
  if (condition) state.conditions.set(element, condition);
  else state.conditions.delete(element);
  state.fits.fill(1);
  for (const [other, kind] of state.conditions) {
    const held = new Set(holders[other]);
    for (let row = 0; row < rowCount; row++) {
      if (held.has(row) !== (kind === "required")) state.fits[row] = 0;
    }
  }
}

function cycleCondition(element) {
  const next = { undefined: "required", required: "forbidden", forbidden: null };
  setCondition(element, next[state.conditions.get(element)]);
}

const fitting = (rows) => rows.filter((row) => state.fits[row]);

function sharesAmong(rows) {
  const isIn = new Uint8Array(rowCount);
  for (const row of rows) isIn[row] = 1;
  return holders.map((own) => {
    let count = 0;
    for (const row of own) count += isIn[row];
    return count / (rows.length || 1);
  });
}

// A family's or all samples' shares, whatever the conditions.
function plainShares(group) {
  group.plain ??= group.shares?.map((share) => share / 1000) ?? sharesAmong(group.rows);
  return group.plain;
}

// Conditions can only be tried on the samples that the page holds.
const sharesOf = (group) => (state.conditions.size ? sharesAmong(fitting(group.rows)) : plainShares(group));
const sizeOf = (group) => (state.conditions.size ? fitting(group.rows).length : group.size);

function elementsOf(row) {
  return data.offered[row - data.samples] ?? allElements.filter((element) => holders[element].includes(row));
}

function bestOf(rows) {
  if (!data.objectives) return rows[0];
  const cost = (row) => data.sign * data.objectives[row];
  return rows.reduce((best, row) => (cost(row) < cost(best) ? row : best), rows[0]);
}

function percent(share) {
  // Halves go to the even side, as in the printed summary.
  const whole = Math.round(100 * share) - ((100 * share) % 2 === 0.5);
  return share > 0 && whole === 0 ? "<1%" : share < 1 && whole === 100 ? ">99%" : `${whole}%`;
}

function amount(value, digits = 6) {
  return value.toLocaleString("en", Math.abs(value) >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
}

const counted = (count, noun, plural = `${noun}s`) => `${amount(count)} ${count === 1 ? noun : plural}`;
const fullName = (element) => data.names[element] + (data.ids[element] ? ` (${data.ids[element]})` : "");
const colourOf = (index) => data.palette[index % data.palette.length];
const byId = (id) => document.getElementById(id);

// Users' text only ever enters the page as text nodes.
function make(tag, attributes = {}, ...children) {
  const isShape = ["svg", "g", "path", "circle", "rect", "text"].includes(tag);
  const node = isShape ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "onclick") node.addEventListener("click", value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

// Elements that share a name, as on a street; the longest first.
function byName(elements) {
  const groups = new Map();
  for (const element of elements) {
    const name = data.names[element];
    if (!groups.has(name)) groups.set(name, { name, elements: [], length: 0 });
    groups.get(name).elements.push(element);
    groups.get(name).length += data.lengths?.[element] ?? 0;
  }
  return [...groups.values()].sort((a, b) => b.length - a.length || inOrder(a.name, b.name));
}

const inOrder = new Intl.Collator("en", { numeric: true }).compare;

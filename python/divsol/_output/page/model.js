// The data, the reader's conditions, and what follows from them.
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

// Rows are the samples, and then the options.
const rowCount = data.samples + data.options.length;
const holders = data.holders.map(unpack);
const members = data.clusters.map((cluster) => unpack(cluster.members));
const allElements = holders.map((_, element) => element);
const allSamples = Array.from({ length: data.samples }, (_, row) => row);
const optionRow = (option) => data.samples + option;

const state = {
  view: { kind: data.map ? "options" : "samples" },
  conditions: new Map(), // element -> "required" or "forbidden"
  fits: new Uint8Array(rowCount).fill(1),
};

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

function sharesAmong(rows, elements = allElements) {
  const isIn = new Uint8Array(rowCount);
  for (const row of rows) isIn[row] = 1;
  return elements.map((element) => {
    let count = 0;
    for (const row of holders[element]) count += isIn[row];
    return count / (rows.length || 1);
  });
}

function elementsOf(row) {
  const held = sharesAmong([row]);
  return allElements.filter((element) => held[element]);
}

function bestOf(rows) {
  if (!data.objectives) return rows[0];
  const cost = (row) => data.sign * data.objectives[row];
  return rows.reduce((best, row) => (cost(row) < cost(best) ? row : best), rows[0]);
}

// The rows whose shares the present view shows.
function viewedRows() {
  const { kind, index } = state.view;
  if (kind === "cluster") return fitting(members[index]);
  return kind === "row" ? [index] : fitting(allSamples);
}

const percent = (share) => `${Math.round(100 * share)}%`;
const amount = (value) => value.toLocaleString("en", { maximumSignificantDigits: 7 });
const fullName = (element) =>
  data.names[element] + (data.ids[element] ? ` (${data.ids[element]})` : "");

// Users' text only ever enters the page as text nodes.
function make(tag, attributes = {}, ...children) {
  const isShape = ["svg", "path", "circle"].includes(tag);
  const node = isShape
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "onclick") node.addEventListener("click", value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

const byId = (id) => document.getElementById(id);

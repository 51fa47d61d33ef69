// The map, or the heat map where there is no geometry.
const RAMP = ["#e3e8b0", "#b5de2b", "#6ece58", "#35b779", "#1f9e89", "#26828e", "#31688e", "#3e4989", "#440154"];
const CONDITION_COLOURS = { required: "#006b3c", forbidden: "#b3001b" };
const MAX_OVERLAID = 8;
const CLICK_REACH = 16; // pixels

const rampStep = (share) => Math.round(share * (RAMP.length - 1));
const optionColour = (option) => data.palette[option % data.palette.length];
let drawn = new Set();

function layer(elements, colour, width, extra = {}) {
  for (const element of elements) drawn.add(element);
  const shapes = elements.map((element) => data.map.shapes[element]).filter(Boolean);
  const fill = data.map.filled ? `fill:${colour};fill-opacity:0.45` : "";
  const d = shapes.map((shape) => `M${shape}`).join("");
  const thin = data.map.filled || data.map.dots.length > 300;
  return make("path", { d, stroke: colour, "stroke-width": width * (thin ? 0.5 : 1), style: fill, ...extra });
}

function shareLayers(shares) {
  return RAMP.map((colour, step) => {
    const elements = allElements.filter((at) => shares[at] > 0 && rampStep(shares[at]) === step);
    return layer(elements, colour, 1.5 + 0.45 * step);
  });
}

function optionLayers() {
  const rows = fitting(data.options.map((_, option) => optionRow(option)));
  const shown = rows.slice(0, data.map.ends.length ? MAX_OVERLAID : data.map.filled ? 1 : 3);
  return shown.map((row, at) => {
    const width = 7 - (5 * at) / Math.max(shown.length - 1, 2);
    return layer(elementsOf(row), optionColour(row - data.samples), width);
  });
}

function viewLayers(shares) {
  const { kind, index } = state.view;
  if (kind === "options") return optionLayers();
  if (kind === "row") {
    return [layer(elementsOf(index), index < data.samples ? "#1c2530" : optionColour(index - data.samples), 4)];
  }
  if (kind !== "decision") return shareLayers(shares);
  const options = data.decisions[index].options;
  return [
    layer(elementsOf(optionRow(0)), "#c4c4c4", 3),
    ...options.map((option, at) => layer(option.elements, optionColour(at), 12 - 1.9 * at)),
  ];
}

function distanceTo(element, x, y) {
  const points = data.map.shapes[element].split(" ").map(Number);
  let least = Infinity;
  for (let at = 0; at + 3 < points.length; at += 2) {
    const [ax, ay, bx, by] = points.slice(at, at + 4);
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
    const t = Math.min(1, Math.max(0, along));
    least = Math.min(least, Math.hypot(ax + t * (bx - ax) - x, ay + t * (by - ay) - y));
  }
  if (!data.map.filled) return least;
  const isInside = (x - points[0]) * (x - points[4]) <= 0 && (y - points[1]) * (y - points[5]) <= 0;
  return isInside ? least * 1e-4 : least;
}

// The nearest drawn element counts, since lines are too thin for a finger.
function elementAt(event) {
  const toMap = event.currentTarget.getScreenCTM().inverse();
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toMap);
  let nearest = null;
  let least = CLICK_REACH * toMap.a;
  for (const element of [...state.conditions.keys(), ...drawn]) {
    const distance = distanceTo(element, x, y);
    if (distance < least) [nearest, least] = [element, distance];
  }
  return nearest;
}

function drawMap(shares) {
  const { size, backdrop, dots, ends } = data.map;
  drawn = new Set();
  const marks = [...state.conditions].map(([element, kind]) =>
    layer([element], CONDITION_COLOURS[kind], 13, { "stroke-dasharray": kind === "forbidden" ? "5 4" : "none", "stroke-opacity": 0.8, style: "stroke-linecap:butt" }),
  );
  const map = make(
    "svg",
    { viewBox: `0 0 ${size[0]} ${size[1]}`, role: "img", "aria-label": "Map. The list of elements offers the same choices." },
    make("path", { d: backdrop, stroke: "#d5d9de", "stroke-width": 1 }),
    ...viewLayers(shares),
    ...marks,
    make("path", { d: dots.map((dot) => `M${dot}h0`).join(""), stroke: "#444", "stroke-width": dots.length > 300 ? 2 : 5 }),
    ...ends.map(([cx, cy], at) => make("circle", { cx, cy, r: 70, fill: at ? "#000" : "#fff", stroke: "#000", "stroke-width": 30 })),
  );
  map.addEventListener("click", (event) => {
    const element = elementAt(event);
    if (element === null) return;
    cycleCondition(element);
    render();
  });
  map.addEventListener("mousemove", (event) => {
    const element = elementAt(event);
    byId("picture").title = element === null ? "" : `${fullName(element)}: ${percent(shares[element])}`;
  });
  return map;
}

function drawHeatMap() {
  const { clusters, elements } = data.heatMap;
  const columns = members.slice(0, clusters).map((rows, index) => ({ label: `${index}`, rows: fitting(rows), view: { kind: "cluster", index } }));
  columns.unshift({ label: "all", rows: fitting(allSamples), view: { kind: "samples" } });
  if (state.view.kind === "row") columns.unshift({ label: "shown", rows: viewedRows(), view: state.view });
  const shares = columns.map((column) => sharesAmong(column.rows, elements));
  const head = columns.map((column) => make("th", { scope: "col" }, viewButton(`heat-${column.label}`, column.view, column.label)));
  const body = elements.map((element, at) => {
    const name = action(`heat-element-${element}`, () => cycleCondition(element), { class: state.conditions.get(element) ?? "", title: fullName(element) }, data.names[element]);
    const cells = columns.map((column, index) => {
      const share = shares[index][at];
      const text = column.rows.length ? percent(share) : "no samples";
      const style = `background:${share > 0 ? RAMP[rampStep(share)] : "#f4f6f8"}`;
      return make("td", { style, title: text, "aria-label": text });
    });
    return make("tr", {}, make("th", { scope: "row" }, name), ...cells);
  });
  return make("table", {}, make("thead", {}, make("tr", {}, make("th", {}, "cluster"), ...head)), make("tbody", {}, ...body));
}

let zoom = 1;
function zoomBy(factor) {
  const picture = byId("picture");
  const before = zoom;
  zoom = Math.min(16, Math.max(1, zoom * factor));
  const left = ((picture.scrollLeft + picture.clientWidth / 2) * zoom) / before;
  const top = ((picture.scrollTop + picture.clientHeight / 2) * zoom) / before;
  picture.style.setProperty("--zoom", zoom);
  picture.scrollTo(left - picture.clientWidth / 2, top - picture.clientHeight / 2);
}

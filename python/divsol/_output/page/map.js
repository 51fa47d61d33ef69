// The map: one for all layers, or one for each.
const CLICK_REACH = 14; // pixels
const MAX_ARROWS = 200;
const PANE_GAP = 8;
const CAPTION_HEIGHT = 26;
const BAR_AND_LEGEND = 122;
const lineWidth = data.map?.filled ? 1 : data.map?.dots.length > 300 ? 1.8 : 3.2;

function lines(shapes, colour, width, extra = {}) {
  const d = shapes.filter((line) => line.length).map((line) => `M${line.join(" ")}`).join("");
  const style = data.map.filled ? `fill:${colour};fill-opacity:0.6` : "";
  return make("path", { d, stroke: colour, "stroke-width": width, style, ...extra });
}

function arrows(elements, colour, unit) {
  const heads = shapesOf(elements).filter((line) => line.length > 1).map((line) => {
    const [[ax, ay], [bx, by]] = line.slice((line.length >> 1) - 1);
    const [dx, dy] = [bx - ax, by - ay].map((step) => (5 * unit * step) / (Math.hypot(bx - ax, by - ay) || 1));
    return `M${(ax + bx) / 2 - dx - dy},${(ay + by) / 2 - dy + dx}l${2 * dx + dy},${2 * dy - dx}l${dy - 2 * dx},${-dx - 2 * dy}z`;
  });
  return make("path", { d: heads.join(""), style: `fill:${colour}`, stroke: "#fff", "stroke-width": 0.5 });
}

function drawShares(shares) {
  const elements = allElements.filter((element) => shares[element] > 0);
  const nodes = RAMP.map((colour, step) => lines(shapesOf(elements.filter((at) => rampStep(shares[at]) === step)), colour, lineWidth * (0.5 + 0.13 * step)));
  return { nodes, elements, named: elements.filter((element) => shares[element] > 0.3) };
}

function drawAreas(view, layers) {
  const grey = view.isDecision ? elementsOf(currentSet().rows[0]) : [...view.shared];
  const own = layers.map((layer) => layer.elements.filter((element) => !view.shared.has(element)));
  const areas = own.map((elements, at) => lines(shapesOf(elements), layers[at].colour, lineWidth, { class: "layer" }));
  return { nodes: [lines(shapesOf(grey), data.shared, lineWidth, { class: "shared" }), ...areas], elements: [...own.flat(), ...grey], named: [] };
}

function drawLayers(view, layers, lettering, unit) {
  view.common ??= commonSegments(isStranded(view) ? [] : view.among.map((layer) => layer.elements));
  const guide = view.isDecision ? elementsOf(currentSet().rows[0]) : [];
  const nodes = [lines([...shapesOf(guide), ...view.common.values()], data.shared, 0.8 * lineWidth, { class: "shared" })];
  const width = view.isDecision ? 3 : lineWidth * (layers.length > 5 ? 0.75 : 1);
  const parts = layers.map((layer) => segmentsOf(layer.elements).filter((segment) => !view.common.has(eitherWay(segment))));
  strands(parts).forEach((strand, at) => {
    nodes.push(make("path", { class: "layer", d: strandPath(strand, width * unit), stroke: layers[at].colour, "stroke-width": width }));
    if (layers.length > 1) lettering.badge(badgePlaces(strand), layers[at]);
  });
  const own = layers.map((layer) => layer.elements.filter((element) => isStranded(view) || !view.shared.has(element)));
  const named = [...new Set(own.flat())];
  if (layers.length === 1 && layers[0].visits) lettering.visits(layers[0], view.among);
  else if (data.map.directed && layers.length <= 2 && named.length <= MAX_ARROWS) {
    nodes.push(...own.map((elements, at) => arrows(elements, layers[at].colour, unit)));
  }
  return { nodes, elements: [...named, ...view.shared, ...guide], named };
}

function distanceTo(element, x, y) {
  const line = data.map.shapes[element];
  let least = Infinity;
  for (let at = 1; at < line.length; at++) {
    const [[ax, ay], [bx, by]] = [line[at - 1], line[at]];
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
    const t = Math.min(1, Math.max(0, along));
    least = Math.min(least, Math.hypot(ax + t * (bx - ax) - x, ay + t * (by - ay) - y));
  }
  if (!data.map.filled) return least;
  const isInside = (x - line[0][0]) * (x - line[2][0]) <= 0 && (y - line[0][1]) * (y - line[2][1]) <= 0;
  return isInside ? least * 1e-4 : least;
}

// The nearest drawn element counts, since lines are too thin for a finger.
function elementAt(event, elements) {
  const toMap = event.currentTarget.getScreenCTM().inverse();
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toMap);
  let nearest = null;
  let least = CLICK_REACH * toMap.a;
  for (const element of [...state.conditions.keys(), ...elements]) {
    const distance = distanceTo(element, x, y);
    if (distance < least) [nearest, least] = [element, distance];
  }
  return nearest;
}

function drawPane(view, layers, window) {
  const { backdrop, dots, filled } = data.map;
  const lettering = new Lettering(window);
  lettering.scale();
  lettering.avoid(shapesOf(layers?.flatMap((layer) => layer.elements) ?? allElements.filter((at) => view.shares[at] > 0.3)));
  lettering.marks();
  const { nodes, elements, named } = view.shares ? drawShares(view.shares) : (filled ? drawAreas : drawLayers)(view, layers, lettering, window.unit);
  lettering.stops();
  if (data.lengths) lettering.streets(named);
  const marks = [...state.conditions].map(([element, kind]) =>
    lines(shapesOf([element]), "#1c2530", filled ? 4 : 12, { "stroke-dasharray": kind === "forbidden" ? "4 4" : "none", "stroke-opacity": 0.6, style: "stroke-linecap:butt" }),
  );
  const spacing = Math.max(...camera.frame.size) / window.unit / Math.sqrt(dots.length + 1);
  const map = make(
    "svg",
    { width: window.width, height: window.height, role: "img", "aria-label": "Map. Plus and minus zoom, and the arrow keys move it. The lists say the same in words." },
    make("path", { class: "streets", d: backdrop, stroke: "#d9dde1", "stroke-width": 1 }),
    ...nodes,
    ...marks,
    make("path", { d: dots.map((dot) => `M${dot}h0`).join(""), stroke: "#333", "stroke-width": filled ? 1.5 : Math.min(7, Math.max(1.5, spacing / 8)) }),
    lettering.node,
  );
  listenToPointer(map, window, (event) => {
    const element = elementAt(event, elements);
    if (element !== null) cycleCondition(element);
  });
  map.addEventListener("mousemove", (event) => {
    const element = elementAt(event, elements);
    byId("picture").title = element === null ? "" : `${data.names[element]}, in ${percent(plainShares(everySample)[element])} of the samples. Click to require it, and again to forbid it.`;
  });
  return map;
}

function drawMap(view) {
  aim(view);
  const isSplit = isSideBySide() && view.layers?.length > 1;
  const count = isSplit ? view.layers.length : 1;
  const isPhone = matchMedia("(max-width: 860px)").matches;
  const above = byId("tradeoff").offsetHeight + (isPhone ? 0 : document.querySelector("header").offsetHeight);
  const room = [byId("picture").clientWidth, Math.max(300, innerHeight - above - BAR_AND_LEGEND)];
  const [frameWidth, frameHeight] = camera.frame.size;
  // As many across as makes the maps largest.
  const layouts = Array.from({ length: count }, (_, at) => {
    const [across, down] = [at + 1, Math.ceil(count / (at + 1))];
    const width = Math.floor((room[0] + PANE_GAP) / across - PANE_GAP);
    const tallest = Math.max((room[1] + PANE_GAP) / down - PANE_GAP - isSplit * CAPTION_HEIGHT, isPhone ? 260 : 120);
    const height = Math.floor(Math.min(tallest, width * Math.max(0.7, frameHeight / frameWidth)));
    return { across, width, height, zoom: Math.min(width / frameWidth, height / frameHeight) };
  });
  const { across, width, height } = layouts.reduce((best, own) => (own.zoom > best.zoom ? own : best));
  const window = windowOf(width, height);
  if (!isSplit) return [drawPane(view, view.layers, window)];
  const panes = view.layers.map((layer) => pane(layer, drawPane(view, [layer], window)));
  return [make("div", { class: "panes", style: `grid-template-columns:repeat(${across},1fr)` }, ...panes)];
}

const pane = (layer, picture) => make("figure", {}, make("figcaption", {}, badge(layer), ` ${layer.caption}`), picture);

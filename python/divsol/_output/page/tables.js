// The picture where there is no map: grids, and a table of what differs.
const MAX_TRAITS = 200;
const MAX_TELLING = 40;
const MAX_FAMILY_COLUMNS = 12;

const tint = (colour, strength) => `color-mix(in srgb, ${colour} ${Math.round(100 * strength)}%, white)`;
const rampStyle = (share) => (share > 0 ? `background:${RAMP[rampStep(share)]};color:${share > 0.56 ? "#fff" : "#000"}` : "");
const inGrids = new Set(data.grids.flatMap((grid) => grid.cells.map(([element]) => element)));

// A trait is an element, or a variable with the elements that stand for its values.
const traits = (() => {
  const variables = new Map();
  const plain = [];
  data.amounts.forEach((own, element) => {
    if (!own) return plain.push({ name: data.names[element], elements: [element], largest: 1 });
    const [name, value] = own;
    if (!variables.has(name)) variables.set(name, { name, elements: [], isAmount: true, largest: 0 });
    const trait = variables.get(name);
    trait.elements.push(element);
    trait.largest = Math.max(trait.largest, Math.abs(value));
  });
  return [...variables.values(), ...plain].sort((a, b) => inOrder(a.name, b.name));
})();

// A variable's mean value, or an element's share.
const valueOf = (trait, shares) => trait.elements.reduce((sum, at) => sum + (shares[at] ?? 0) * (trait.isAmount ? data.amounts[at][1] : 1), 0);
const asShares = (elements) => Object.fromEntries(elements.map((element) => [element, 1]));

function traitRows(some, columns) {
  return some.map((trait) => {
    const values = columns.map((shares) => valueOf(trait, shares));
    return { trait, values, spread: (Math.max(...values) - Math.min(...values)) / (trait.largest || 1) };
  });
}

function amountCell(trait, value, colour, digits) {
  const bar = `${(100 * Math.abs(value)) / (trait.largest || 1)}%`;
  return make("td", { style: `text-align:right;background:linear-gradient(to right,${tint(colour, 0.4)} ${bar},transparent 0)` }, amount(value, digits));
}

function traitTable(heads, rows, most, cell) {
  const body = rows.slice(0, most).map(({ trait, values }) =>
    make("tr", {}, make("th", { scope: "row" }, trait.name), ...values.map((value, at) => cell(trait, value, at))),
  );
  const head = make("tr", {}, make("th"), ...heads.map((own) => make("th", { scope: "col" }, ...own)));
  const table = make("table", { class: "traits" }, make("thead", {}, head), make("tbody", {}, ...body));
  const note = rows.length > most ? `${amount(rows.length - most)} more are left out.` : "";
  return [make("div", { class: "scroll" }, table), make("p", { class: "hint" }, note)];
}

// Of several layers, only what differs among them.
function layerTable(layers, some) {
  const all = traitRows(some, layers.map((layer) => asShares(layer.elements)));
  const rows = all.filter(({ values, spread }) => (layers.length > 1 ? spread > 0 : values[0]));
  if (!rows.length) return [];
  const pattern = ({ trait, values }) => (trait.isAmount ? "" : values.map((value) => 1 - value).join(""));
  if (rows.length > MAX_TRAITS) rows.sort((a, b) => b.spread - a.spread);
  const shown = rows.slice(0, MAX_TRAITS).sort((a, b) => (pattern(a) > pattern(b)) - (pattern(a) < pattern(b)));
  const table = traitTable(layers.map((layer) => [badge(layer)]), [...shown, ...rows.slice(MAX_TRAITS)], MAX_TRAITS, (trait, value, at) => {
    if (trait.isAmount) return amountCell(trait, value, layers[at].colour, 6);
    return make("td", value ? { style: `background:${tint(layers[at].colour, 0.4)}`, "aria-label": "yes" } : { "aria-label": "no" }, value ? "✓" : "");
  });
  const same = layers.length > 1 ? all.filter(({ values, spread }) => !spread && values[0]).map(({ trait, values }) => trait.name + (trait.isAmount ? `=${amount(values[0])}` : "")) : [];
  const rest = same.length > 12 ? ` and ${amount(same.length - 12)} more` : "";
  return [...table, make("p", { class: "hint" }, same.length ? `The same in each: ${same.slice(0, 12).join(", ")}${rest}.` : "")];
}

function familyTable(some) {
  const named = families.slice(0, MAX_FAMILY_COLUMNS).map((family, index) => [`Family ${index}`, family]);
  if (state.view.index >= MAX_FAMILY_COLUMNS) named.push([`Family ${state.view.index}`, families[state.view.index]]);
  const viewed = currentView().group;
  const groups = [["All", everySample], ...named].sort((a, b) => (b[1] === viewed) - (a[1] === viewed));
  const rank = ({ trait, values, spread }) => spread + (trait.isAmount ? 1e-3 : values[0] * (1 - values[0]) * 1e-2);
  const rows = traitRows(some, groups.map(([, group]) => sharesOf(group))).sort((a, b) => rank(b) - rank(a));
  if (!rows.length) return [];
  const shown = rows.slice(0, MAX_TELLING).sort((a, b) => (a.trait.isAmount || b.trait.isAmount ? !a.trait.isAmount - !b.trait.isAmount : b.values[0] - a.values[0]));
  const heads = groups.map(([name, group]) => [name, make("small", {}, amount(sizeOf(group)))]);
  return traitTable(heads, [...shown, ...rows.slice(MAX_TELLING)], MAX_TELLING, (trait, value, at) => {
    if (!sizeOf(groups[at][1])) return make("td");
    if (trait.isAmount) return amountCell(trait, value, "#0072b2", 3);
    return make("td", { style: rampStyle(value) }, value ? percent(value) : "");
  });
}

const hasNumbers = (grid) => Boolean(data.amounts[grid.cells[0]?.[0]]);

// In pixels: the rows' names and the whole. Of many numbered columns, every `step`th is named.
function gridLayout(grid) {
  const widest = (texts) => texts.reduce((most, text) => Math.max(most, 1.2 * ruler.measureText(text).width), 0) + 6;
  const [side, head] = [widest(grid.rows), widest(grid.columns)];
  const cell = Math.max(11, widest([...new Set(grid.cells.map((own) => own[3]))]));
  const isThinned = grid.columns.length > 16 && grid.columns.every((name) => /^\d+$/.test(name));
  const step = isThinned ? Math.ceil(head / cell) : 1;
  return { side, step, width: side + grid.columns.length * Math.max(cell, head / step) };
}

// `cell` gets the entries at one place that the shares hold, and gives its text and style.
function gridTable(grid, shares, cell) {
  const entries = new Map();
  for (const [element, row, column, text, level] of grid.cells) {
    if (shares[element]) entries.set(`${row} ${column}`, [...(entries.get(`${row} ${column}`) ?? []), { element, text, level }]);
  }
  const body = grid.rows.map((name, row) => {
    const cells = grid.columns.map((columnName, column) => {
      const own = entries.get(`${row} ${column}`);
      if (!own) return make("td");
      const { text, style, note = "" } = cell(own);
      const title = `${grid.name} ${name}, ${columnName}: ${note || text || "on"}`;
      return make("td", { style, title, "aria-label": title }, text);
    });
    return make("tr", {}, make("th", { scope: "row" }, name), ...cells);
  });
  const { side, step, width } = gridLayout(grid);
  const heads = grid.columns.flatMap((name, at) => {
    const colspan = Math.min(step, grid.columns.length - at);
    return at % step ? [] : [make("th", { scope: "col", colspan, style: step > 1 ? "text-align:left" : "" }, name)];
  });
  const head = make("tr", {}, make("th", { style: `width:${side}px` }), ...heads);
  const table = make("table", { class: hasNumbers(grid) ? "grid numbers" : "grid", style: `min-width:${width}px` }, make("thead", {}, head), make("tbody", {}, ...body));
  return make("div", { class: "scroll" }, table);
}

function layerGrids(grid, view) {
  const panes = view.layers.map((layer) => {
    const table = gridTable(grid, asShares(layer.elements), (own) => {
      const text = own.map((entry) => entry.text).sort().join("+");
      const isShared = own.every(({ element }) => view.shared.has(element));
      const strength = (0.2 + 0.8 * own[0].level) * (text && !isShared ? 0.55 : 1);
      return { text, style: `background:${tint(isShared ? data.shared : layer.colour, strength)}` };
    });
    return pane(layer, table);
  });
  const least = Math.max(290, gridLayout(grid).width);
  return make("div", { class: "panes", style: `grid-template-columns:repeat(auto-fit,minmax(min(100%,${least}px),1fr))` }, ...panes);
}

function shareGrid(grid, shares) {
  return gridTable(grid, shares, (own) => {
    const top = own.reduce((best, entry) => (shares[entry.element] > shares[best.element] ? entry : best));
    return { text: top.text, note: `${top.text} ${percent(shares[top.element])}`, style: rampStyle(shares[top.element]) };
  });
}

function drawTables(view) {
  if (view.layers?.length === 0) return [];
  // Mean values read best in a table, beside those of the other families.
  const used = new Set(view.layers?.flatMap((layer) => layer.elements));
  const grids = data.grids.filter((grid) => (view.shares ? !hasNumbers(grid) : grid.cells.some(([element]) => used.has(element))));
  const rest = traits.filter((trait) => (view.shares && trait.isAmount) || !inGrids.has(trait.elements[0]));
  return [
    ...grids.map((grid) => make("div", { class: "grids" }, make("h3", {}, grid.name), view.shares ? shareGrid(grid, view.shares) : layerGrids(grid, view))),
    ...(view.shares ? familyTable(rest) : layerTable(view.layers, rest)),
  ];
}

// The lists beside the picture. Every change renders the page anew from the state.
const MAX_LISTED = 60;

function action(id, change, attributes, ...children) {
  const onclick = () => {
    change();
    render();
  };
  return make("button", { id, onclick, ...attributes }, ...children);
}

function show(view) {
  state.view = view;
  if (matchMedia("(max-width: 860px)").matches) byId("stage").scrollIntoView();
}

function viewButton(id, view, ...children) {
  const isShown = view.kind === state.view.kind && view.index === state.view.index;
  return action(id, () => show(view), { "aria-pressed": isShown }, ...children);
}

function viewName() {
  const { kind, index } = state.view;
  if (kind === "options") return data.map.ends.length && data.options.length <= MAX_OVERLAID ? "The options" : "The best options";
  if (kind === "row") return index < data.samples ? `Sample ${index}` : `Option #${index - data.samples}`;
  if (kind === "decision") return `Decision ${index}`;
  return `${kind === "cluster" ? `Cluster ${index}` : "All samples"}: shares among ${viewedRows().length}`;
}

function optionRows() {
  return data.options.map(([, ...figures], option) => {
    const fits = state.fits[optionRow(option)];
    const button = viewButton(`option-${option}`, { kind: "row", index: optionRow(option) }, `#${option}`);
    if (!fits) button.setAttribute("aria-label", `#${option}, ruled out`);
    const cells = [button, ...figures].map((cell) => make("td", {}, cell));
    return make("tr", { class: fits ? "" : "out", style: `--colour:${optionColour(option)}` }, ...cells);
  });
}

function clusterButtons() {
  if (!members.length) return ["No cluster formed."];
  return members.map((rows, index) => {
    const count = state.conditions.size ? `${fitting(rows).length} of ${rows.length}` : rows.length;
    const signature = make("small", {}, data.clusters[index].signature);
    return viewButton(`cluster-${index}`, { kind: "cluster", index }, `Cluster ${index}: ${count} samples`, signature);
  });
}

// First come the elements that set the view apart, or else those that split the samples evenly.
function listedElements(shares, overall) {
  const query = byId("search").value.trim().toLowerCase();
  const { kind, index } = state.view;
  const isNarrow = kind === "cluster" || kind === "row";
  const rank = (at) => (isNarrow ? shares[at] - overall[at] : Math.min(overall[at], 1 - overall[at]));
  const pool = kind === "decision" && !query ? data.decisions[index].elements : allElements;
  const matches = pool.filter((at) => fullName(at).toLowerCase().includes(query));
  return matches.sort((a, b) => rank(b) - rank(a));
}

function elementRows(shares) {
  // The order ignores the conditions, so that a row stays put when it is clicked.
  const { kind, index } = state.view;
  const steady = kind === "cluster" ? sharesAmong(members[index]) : shares;
  const elements = listedElements(steady, overallShares);
  const rows = elements.slice(0, MAX_LISTED).map((element) => {
    const toggle = (condition, verb) => {
      const isOn = state.conditions.get(element) === condition;
      const attributes = { class: condition, "aria-pressed": isOn, "aria-label": `${verb} ${fullName(element)}` };
      return action(`${condition}-${element}`, () => setCondition(element, isOn ? null : condition), attributes, verb);
    };
    const share = percent(shares[element]);
    const label = make("span", { style: `--share:${share}` }, `${share} ${data.names[element]} `, make("small", {}, data.ids[element] || ""));
    return make("div", { class: "element" }, label, toggle("required", "Require"), toggle("forbidden", "Forbid"));
  });
  const more = elements.length - rows.length;
  return [...rows, make("small", {}, more ? `${more} more: search to find them.` : rows.length ? "" : "No element matches.")];
}

function decisionButtons() {
  return data.decisions.map((decision, index) => {
    const lines = decision.options.map(({ elements, share, delta }, at) => {
      const names = [...new Set(elements.map((element) => data.names[element]))];
      const text = names.slice(0, 4).join(", ") + (names.length > 4 ? ", …" : "") || "none of these";
      const effect = delta === null ? "" : ` (${delta.toLocaleString("en", { maximumSignificantDigits: 3, signDisplay: "always" })})`;
      const style = `border-left:4px solid ${optionColour(at)};padding-left:6px`;
      return make("small", { style }, `${percent(share)}${effect}: ${text}`);
    });
    return viewButton(`decision-${index}`, { kind: "decision", index }, `Decision ${index}`, ...lines);
  });
}

function conditionChips() {
  return [...state.conditions].map(([element, kind]) =>
    action(`free-${element}`, () => setCondition(element, null), { class: kind, title: "Remove this condition" }, `${kind}: ${fullName(element)} ×`),
  );
}

function remaining() {
  if (!state.conditions.size) return [];
  const samples = fitting(allSamples);
  const options = fitting(data.options.map((_, option) => optionRow(option)));
  const text = `${options.length} of ${data.options.length} options and ${samples.length} of ${data.samples} samples remain. `;
  const best = bestOf([...options, ...samples]);
  if (best === undefined) return [text, "None was found, though one may exist: where() or divsol show can search again."];
  const label = data.objectives ? `Show the best among the samples: ${amount(data.objectives[best])}` : "Show one";
  return [text, viewButton("show-best", { kind: "row", index: best }, label)];
}

function refill(id, children) {
  const node = byId(id);
  const { scrollLeft, scrollTop } = node;
  node.replaceChildren(...children);
  node.scrollTo(scrollLeft, scrollTop);
}

function render() {
  const focused = document.activeElement?.id;
  const shares = sharesAmong(viewedRows());
  byId("view-name").textContent = viewName();
  byId("legend").hidden = Boolean(data.map) && !["cluster", "samples"].includes(state.view.kind);
  refill("picture", [data.map ? drawMap(shares) : drawHeatMap()]);
  refill("options", optionRows());
  refill("clusters", clusterButtons());
  refill("elements", elementRows(shares));
  refill("decisions", decisionButtons());
  refill("conditions", conditionChips());
  refill("remaining", remaining());
  if (focused) (byId(focused) ?? byId("picture")).focus({ preventScroll: true });
}

const overallShares = sharesAmong(allSamples);
for (const kind of ["options", "samples"]) {
  byId(`show-${kind}`).addEventListener("click", () => {
    show({ kind });
    render();
  });
}
byId("search").addEventListener("input", render);
byId("zoom-in").addEventListener("click", () => zoomBy(2));
byId("zoom-out").addEventListener("click", () => zoomBy(0.5));
byId("zoom").hidden = byId("show-options").hidden = !data.map;
byId("decision-section").hidden = !data.decisions.length;
byId("legend").style.setProperty("--ramp", RAMP.join());
byId("no-families").hidden = data.hasFamilies || !members.length;
if (!data.hasFamilies) byId("clusters").parentNode.before(byId("decision-section"));
document.body.style.setProperty("--figures", Math.max(data.columns.length - 2, 1));
byId("option-columns").append(...data.columns.map((name) => make("th", {}, name)));
byId("facts").append(...data.facts.map((fact) => make("li", {}, fact)));
render();

// What the samples say: decisions, families, and what is left under conditions.
const MAX_LISTED = 60;
const isPart = data.samples < data.sampleCount;
const continuous = new Set(data.continuous);
const choosable = allElements.filter((element) => !continuous.has(data.amounts[element][0]));

function decisionHint() {
  const count = data.decisions.length < data.decisionCount ? `The first ${data.decisions.length} of ${amount(data.decisionCount)}. ` : "";
  const deltas = data.objectives ? " In brackets is how their mean objective differs from that of all: an association, not the price of a switch." : "";
  return `${count}Where good solutions part ways, most important first. Shares are among ${data.studied}.${deltas}`;
}

function decisionButtons() {
  return data.decisions.map((choices, index) => {
    const sentences = choices.map((choice, at) => {
      const delta = choice.delta === null ? "" : ` (${choice.delta < 0 ? "−" : "+"}${amount(Math.abs(choice.delta), 3)})`;
      return make("span", { class: "choice" }, badge(choiceLayer(choice, at)), make("span", {}, `${percent(choice.share)} use ${choice.label}.`, make("small", {}, delta)));
    });
    const rest = 1 - choices.reduce((sum, choice) => sum + choice.share, 0);
    const others = make("small", {}, rest > 1e-9 ? `${percent(rest)} choose otherwise.` : "");
    return viewButton(`decision-${index}`, { kind: "decision", index }, make("strong", {}, `Decision ${index}`), ...sentences, others);
  });
}

function familyHint() {
  if (!families.length) return "The samples fall into no clear families.";
  const count = families.length < data.familyCount ? ` These are the largest ${families.length} of ${amount(data.familyCount)}.` : "";
  return `Groups of similar samples, and what each has more than the rest.${count}`;
}

function familyButtons() {
  return families.map((family, index) => {
    const count = state.conditions.size ? `${sizeOf(family)} of ${counted(family.rows.length, "sample")}${isPart ? " in this page" : ""}` : `${counted(family.size, "sample")} (${percent(family.size / data.sampleCount)})`;
    return viewButton(`family-${index}`, { kind: "family", index }, `Family ${index}: ${count}`, make("small", {}, family.traits));
  });
}

function elementHint() {
  const part = isPart ? ` That is tried on the ${amount(data.samples)} of the ${amount(data.sampleCount)} samples that this page holds, drawn at random.` : "";
  const group = state.view.kind === "family" ? `family ${state.view.index}` : "the samples";
  return `Require or forbid an element${data.map ? ", here or on the map," : ""} to see what is left.${part} Each shows its share of ${group}.`;
}

// First come the elements that set the view apart, or else those that split the samples evenly.
// The order ignores the conditions, so that a row stays put when it is clicked.
function listedElements(view) {
  const query = byId("search").value.trim().toLowerCase();
  const overall = plainShares(everySample);
  const { kind } = state.view;
  const own = kind === "family" ? plainShares(view.group) : view.layers && kind !== "options" ? asShares(view.layers.flatMap((layer) => layer.elements)) : null;
  const evenness = (at) => Math.min(overall[at], 1 - overall[at]);
  const rank = (at) => (kind === "family" ? own[at] - overall[at] : (own?.[at] ?? 0) + evenness(at));
  return choosable.filter((at) => !query || fullName(at).toLowerCase().includes(query)).sort((a, b) => rank(b) - rank(a));
}

function elementRows(view) {
  const shares = view.shares ?? sharesOf(everySample);
  const elements = listedElements(view);
  const listed = elements.slice(0, MAX_LISTED);
  const rows = listed.map((element) => {
    const toggle = (condition, verb) => {
      const isOn = state.conditions.get(element) === condition;
      const attributes = { class: condition, "aria-pressed": isOn, "aria-label": `${verb} ${fullName(element)}` };
      return action(`${condition}-${element}`, () => setCondition(element, isOn ? null : condition), attributes, verb);
    };
    const label = make("span", { style: `--share:${100 * shares[element]}%` }, make("strong", {}, percent(shares[element])), ` ${data.names[element]} `, make("small", {}, data.ids[element] || ""));
    return make("div", { class: "element" }, label, toggle("required", "Require"), toggle("forbidden", "Forbid"));
  });
  const more = elements.length - rows.length;
  return [...rows, make("small", {}, more ? `${amount(more)} more: search to find them.` : rows.length ? "" : "No element matches.")];
}

function conditionChips() {
  return [...state.conditions].map(([element, kind]) =>
    action(`free-${element}`, () => setCondition(element, null), { class: kind, title: "Remove this condition" }, `${kind}: ${fullName(element)} ×`),
  );
}

function remaining() {
  if (!state.conditions.size) return [];
  const { rows } = currentSet();
  const [options, samples] = [fitting(rows), fitting(allSamples)];
  const text = `${options.length} of ${counted(rows.length, "option")} and ${amount(samples.length)} of ${counted(data.samples, "sample")}${isPart ? " in this page" : ""} remain. `;
  const best = bestOf([...options, ...samples]);
  if (best === undefined) return [text, "None was found, though one may exist: where() or divsol show can search again."];
  const label = data.objectives ? `Show the best of these: ${amount(data.objectives[best])}` : "Show one";
  return [text, viewButton("show-best", { kind: "sample", index: best }, label)];
}

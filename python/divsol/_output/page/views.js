// What the picture shows: either layers, each a set of elements, or a group's shares.
const RAMP = ["#e3e8b0", "#b5de2b", "#6ece58", "#35b779", "#1f9e89", "#26828e", "#31688e", "#3e4989", "#440154"];
const rampStep = (share) => Math.round(share * (RAMP.length - 1));
const CHOICE_COLOURS = [8, 4, 5, 7, 6, 9]; // in the palette; not those of the first options
const letter = (index) => String.fromCharCode(65 + index);

const badge = ({ tag, colour }) => make("span", { class: "badge", style: `--colour:${colour}` }, tag);

function optionLayer(option) {
  const { rows, options } = currentSet();
  const caption = data.objectives ? `${options[option].objective} (gap ${options[option].gap})` : "";
  return { tag: `${option}`, colour: colourOf(option), caption, elements: elementsOf(rows[option]), visits: data.map?.visits[rows[option] - data.samples] };
}

function choiceLayer({ elements, share }, at) {
  return { tag: letter(at), colour: colourOf(CHOICE_COLOURS[at]), caption: `${percent(share)} of the samples`, elements };
}

function sharedBy(lists) {
  if (lists.length < 2) return new Set();
  const sets = lists.map((list) => new Set(list));
  return new Set(lists[0].filter((element) => sets.every((set) => set.has(element))));
}

// What all the layers in `among` share is grey.
const layered = (name, layers, among = layers) => ({ name, layers, among, shared: sharedBy(among.map((layer) => layer.elements)) });
const grouped = (name, group) => ({ name: `${name}: shares among ${counted(sizeOf(group), "sample")}`, group, shares: sharesOf(group) });

const VIEWS = {
  options() {
    const { rows } = currentSet();
    const left = rows.map((_, option) => option).filter((option) => state.fits[rows[option]]);
    const shown = left.slice(0, data.mostOverlaid);
    const name = shown.length < rows.length ? `${shown.length} of the ${rows.length} options` : rows.length > 1 ? "The options" : "The option";
    return layered(name, shown.map(optionLayer));
  },
  option: (index) => layered(`Option ${index}`, [optionLayer(index)], currentSet().rows.map((_, option) => optionLayer(option))),
  compare: () => layered(`Options ${state.compared.join(" and ")}`, state.compared.map(optionLayer)),
  sample: (row) => layered("One that is left", [{ tag: "S", colour: "#1c2530", caption: data.objectives ? amount(data.objectives[row]) : "", elements: elementsOf(row) }]),
  decision: (index) => ({ ...layered(`Decision ${index}`, data.decisions[index].map(choiceLayer), []), isDecision: true }),
  family: (index) => grouped(`Family ${index}`, families[index]),
  samples: () => grouped("All samples", everySample),
};

const currentView = () => VIEWS[state.view.kind](state.view.index);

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

// Pressed again, it goes back to all options.
function viewButton(id, view, ...children) {
  const isShown = view.kind === state.view.kind && view.index === state.view.index;
  return action(id, () => show(isShown ? { kind: "options" } : view), { "aria-pressed": isShown }, ...children);
}

function legend(view) {
  const swatch = (background, kind = "") => make("i", { class: kind, style: `background:${background}` });
  if (view.shares) return ["Share of the samples: 0% ", swatch(`linear-gradient(to right, ${RAMP})`, "ramp"), " 100%"];
  if (view.isDecision) return data.map ? ["Each letter is a choice. ", swatch(data.shared), "Option 0, to find your way"] : ["Each letter is a choice."];
  if (!data.map && !data.grids.length) return [];
  if (isStranded(view)) return ["Options that share a way run side by side."];
  const whose = state.view.kind === "compare" ? "both" : view.layers.length > 1 ? "all of these" : "all options";
  const isDriven = isStreetTour && view.among.length > 1;
  const grey = isDriven ? `Streets in ${whose}, in whatever order. ` : view.shared.size ? `The same in ${whose}. ` : "";
  const isNumbered = view.layers[0]?.visits && (view.layers.length === 1 || isSideBySide());
  return [...(grey ? [swatch(data.shared), grey] : []), isNumbered ? "Numbers give the order of the stops." : ""];
}

// A route is followed from end to end, so it keeps its colour on shared stretches.
const isStranded = (view) => Boolean(data.map?.isRoute) && state.view.kind === "options" && !isSideBySide() && view.layers.length > 1;

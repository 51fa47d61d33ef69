// The first screen: the options, the slider, the comparison and the downloads.
const MAX_DIFFERENCES = 300;
const FILE_TYPES = { csv: "text/csv", geojson: "application/geo+json" };

function lead() {
  const sentences = [];
  if (data.best) sentences.push(`${data.sign > 0 ? "Lower" : "Higher"} is better. Gaps are from ${data.best}.`);
  if (currentSet().distances) sentences.push("Nearest is the distance to the most similar option, from 0 (the same) to 1 (nothing alike).");
  return sentences.join(" ");
}

function optionHeads() {
  const names = ["#", data.best ? "Objective" : "", data.best ? "Gap" : "", currentSet().distances ? "Nearest" : ""];
  return names.map((name) => make("span", {}, name));
}

function optionButtons() {
  const { options, rows } = currentSet();
  return options.map(({ objective, gap, nearest, family, apart }, index) => {
    const distance = nearest?.toFixed(2) ?? "";
    const text = [apart && `Sets it apart: ${apart}.`, family === null ? "" : `Family\u00a0${family}.`].join(" ").trim();
    const button = viewButton(
      `option-${index}`,
      { kind: "option", index },
      badge({ tag: `${index}`, colour: colourOf(index) }),
      make("strong", {}, data.best ? objective : `Option ${index}`),
      make("span", {}, data.best ? gap : ""),
      make("span", {}, distance),
      make("small", {}, text),
    );
    const isOut = !state.fits[rows[index]];
    const said = [`Option ${index}`, isOut && "ruled out", data.best && `objective ${objective}, gap ${gap}`, distance && `distance to nearest ${distance}`, text];
    button.setAttribute("aria-label", said.filter(Boolean).join(", "));
    button.classList.toggle("out", isOut);
    return button;
  });
}

function sliderText() {
  const { least, meanGap, isOwn } = currentSet();
  if (data.sets.length < 2) return "";
  return `${isOwn ? "The result's own options" : "Other options that were found"}: least distance ${least.toFixed(2)}, mean gap ${meanGap}.`;
}

function moveSlider(set) {
  state.set = set;
  const count = currentSet().rows.length;
  if (state.compared.some((option) => option >= count)) state.compared = [0, 1];
  const { kind, index } = state.view;
  if (kind !== "compare" && !(kind === "option" && index < count)) state.view = { kind: "options" };
}

// The other side moves away if both would be the same.
function compareWith(side, option) {
  if (state.compared[1 - side] === option) state.compared[1 - side] = state.compared[side];
  state.compared[side] = option;
  show({ kind: "compare" });
}

const compareChoices = (side) =>
  currentSet().rows.map((_, option) => make("option", option === state.compared[side] ? { value: option, selected: "" } : { value: option }, `${option}`));

function verdict() {
  const { rows, distances } = currentSet();
  const [first, second] = state.compared;
  const apart = distances ? `Their distance is ${distances[first][second].toFixed(2)}.` : "";
  if (!data.objectives) return apart;
  const [base, other] = [first, second].map((option) => data.objectives[rows[option]]);
  const change = Math.abs(other - base);
  if (change <= 1e-9 * Math.abs(base)) return `Both have the same objective. ${apart}`;
  const share = base ? ` (${amount((100 * change) / Math.abs(base), 2)}%)` : "";
  return `Option ${second} is ${amount(change)}${share} ${data.sign * (other - base) > 0 ? "worse" : "better"} than option ${first}. ${apart}`;
}

function onlyIn(layer, other, shared) {
  const groups = byName(layer.elements.filter((element) => !shared.has(element) && !data.amounts[element]));
  const othersNames = new Set(other.elements.map((element) => data.names[element]));
  const items = groups.slice(0, MAX_DIFFERENCES).map(({ name, length }) =>
    make("li", {}, data.lengths && othersNames.has(name) ? `part of ${name} ` : `${name} `, make("small", {}, data.lengths ? `(${amount(length, 3)})` : "")),
  );
  if (groups.length > items.length) items.push(make("li", {}, `and ${amount(groups.length - items.length)} more`));
  const size = data.lengths ? `${data.lengthName} ${amount(groups.reduce((sum, group) => sum + group.length, 0))}` : amount(groups.length);
  const list = make("ul", { tabindex: 0, "aria-label": `Only in option ${layer.tag}` }, ...items);
  return { count: groups.length, node: make("div", {}, make("h3", {}, "Only in ", badge(layer), " ", make("small", {}, `(${size})`)), list) };
}

function differences({ layers, shared }) {
  if (state.view.kind !== "compare") return [];
  const sides = layers.map((layer, side) => onlyIn(layer, layers[1 - side], shared));
  return [
    make("p", {}, verdict()),
    ...(sides.some((side) => side.count) ? [make("div", { class: "sides" }, ...sides.map((side) => side.node))] : []),
    ...layerTable(layers, traits.filter((trait) => trait.isAmount)),
  ];
}

async function download(kind) {
  const packed = Uint8Array.from(atob(currentSet().files[kind]), (byte) => byte.charCodeAt(0));
  const content = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
  const href = URL.createObjectURL(new Blob([content], { type: FILE_TYPES[kind] }));
  make("a", { href, download: `options.${kind}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

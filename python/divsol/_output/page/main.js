// Every change renders the page anew from the state.
function refill(id, children) {
  const node = byId(id);
  const { scrollLeft, scrollTop } = node;
  node.replaceChildren(...children);
  node.scrollTo(scrollLeft, scrollTop);
}

const listItems = (lines) => lines.map((line) => make("li", {}, line));

function renderControls(view) {
  const { rows, files } = currentSet();
  byId("slider").value = state.set;
  byId("slider").setAttribute("aria-valuetext", sliderText());
  byId("slider-text").textContent = sliderText();
  byId("slider-reset").hidden = state.set === ownSet;
  byId("compare-controls").hidden = rows.length < 2;
  byId("compare").setAttribute("aria-pressed", state.view.kind === "compare");
  byId("show-samples").setAttribute("aria-pressed", state.view.kind === "samples");
  byId("show-options").hidden = state.view.kind === "options";
  byId("side-by-side").hidden = !data.map || !(view.layers?.length > 1);
  byId("side-by-side").setAttribute("aria-pressed", isSideBySide());
  byId("picture").classList.toggle("zoomed", camera.zoom > 1);
  for (const kind in FILE_TYPES) byId(`download-${kind}`).hidden = !files[kind];
}

function render() {
  const focused = document.activeElement?.id;
  const view = currentView();
  byId("view-name").textContent = view.name;
  byId("element-hint").textContent = elementHint();
  refill("picture", data.map ? drawMap(view) : drawTables(view));
  refill("legend", legend(view));
  refill("alerts", listItems(currentSet().alerts));
  refill("options", optionButtons());
  refill("compare-first", compareChoices(0));
  refill("compare-second", compareChoices(1));
  refill("differences", differences(view));
  refill("decisions", decisionButtons());
  refill("families", familyButtons());
  refill("elements", elementRows(view));
  refill("conditions", conditionChips());
  refill("remaining", remaining());
  renderControls(view);
  if (focused) (byId(focused)?.offsetParent ? byId(focused) : byId(focused === "slider-reset" ? "slider" : "picture")).focus({ preventScroll: true });
}

function on(id, type, change) {
  byId(id).addEventListener(type, ({ target }) => {
    change(Number(target.value));
    render();
  });
}

const toggleView = (kind) => show({ kind: state.view.kind === kind ? "options" : kind });

// On a phone the options stand above the slider, which must stay under the finger.
byId("slider").addEventListener("input", ({ target }) => {
  const { top } = target.getBoundingClientRect();
  moveSlider(Number(target.value));
  render();
  scrollBy(0, target.getBoundingClientRect().top - top);
});
on("slider-reset", "click", () => moveSlider(ownSet));
on("compare", "click", () => toggleView("compare"));
on("compare-first", "change", (option) => compareWith(0, option));
on("compare-second", "change", (option) => compareWith(1, option));
on("show-options", "click", () => show({ kind: "options" }));
on("show-samples", "click", () => toggleView("samples"));
on("side-by-side", "click", () => (state.sideBySide[state.view.kind] = !isSideBySide()));
on("zoom-in", "click", () => zoomBy(2));
on("zoom-out", "click", () => zoomBy(0.5));
byId("search").addEventListener("input", () => refill("elements", elementRows(currentView())));
byId("picture").addEventListener("keydown", moveByKey);
for (const kind in FILE_TYPES) byId(`download-${kind}`).addEventListener("click", () => download(kind));

byId("slider").max = data.sets.length - 1;
byId("tradeoff").hidden = data.sets.length < 2;
byId("zoom").hidden = !data.map;
byId("picture").classList.toggle("tabular", !data.map);
byId("decision-section").hidden = !data.decisions.length;
byId("elements").parentNode.hidden = !choosable.length;
byId("lead").textContent = lead();
byId("decision-hint").textContent = decisionHint();
byId("family-hint").textContent = familyHint();
refill("option-heads", optionHeads());
refill("facts", listItems(data.facts));
render();

// A map is drawn for its width. A phone's height changes as it scrolls, which must not redraw it.
let drawnWidth = byId("stage").clientWidth;
new ResizeObserver(([{ target }]) => {
  if (data.map && target.clientWidth !== drawnWidth) requestAnimationFrame(render);
  drawnWidth = target.clientWidth;
}).observe(byId("stage"));

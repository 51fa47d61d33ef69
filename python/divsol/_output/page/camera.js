// Which part of the map is seen, and how the reader moves it.
const MAX_ZOOM = 32;
const SCALE_ROOM = 12; // pixels
const camera = { subject: null, frame: null, centre: null, zoom: 1, unit: 1 };

function frameAround(elements, others, leastSide) {
  const [low, high] = [[Infinity, Infinity], [-Infinity, -Infinity]];
  for (const point of [...elements.flatMap((element) => data.map.shapes[element]), ...others]) {
    for (const axis of [0, 1]) [low[axis], high[axis]] = [Math.min(low[axis], point[axis]), Math.max(high[axis], point[axis])];
  }
  if (low[0] > high[0]) return { centre: data.map.size.map((side) => side / 2), size: data.map.size };
  const longest = Math.max(high[0] - low[0], high[1] - low[1]);
  return {
    centre: [0, 1].map((axis) => (low[axis] + high[axis]) / 2),
    size: [0, 1].map((axis) => Math.max(high[axis] - low[axis] + 0.12 * longest, leastSide)),
  };
}

// One frame holds every set of options, so the map stands still while the slider moves.
function aim(view) {
  const { kind, index } = state.view;
  const subject = view.isDecision ? `decision ${index}` : view.shares || kind === "sample" ? "samples" : "options";
  if (subject === camera.subject) return;
  const fixed = [...data.map.dots, ...data.map.marks.map((mark) => mark.slice(1))];
  const side = Math.max(...data.map.size);
  const frame = view.isDecision && !data.map.filled
    ? frameAround(view.layers.flatMap((layer) => layer.elements), [], side / 5)
    : frameAround(subject === "options" ? [...new Set(data.offered.flat())] : allElements, fixed, side / 20);
  Object.assign(camera, { subject, frame, centre: frame.centre, zoom: 1 });
}

function windowOf(width, height) {
  const { frame, centre, zoom } = camera;
  const unit = (camera.unit = Math.max(frame.size[0] / width, frame.size[1] / (height - SCALE_ROOM)) / zoom);
  return { width, height, unit, left: centre[0] - (unit * width) / 2, top: centre[1] - (unit * (height - SCALE_ROOM)) / 2 };
}

function zoomBy(factor) {
  camera.zoom = Math.min(MAX_ZOOM, Math.max(0.25, camera.zoom * factor));
  if (camera.zoom === 1) camera.centre = camera.frame.centre;
}

function panBy(pixels) {
  camera.centre = camera.centre.map((value, axis) => Math.min(data.map.size[axis], Math.max(0, value + pixels[axis] * camera.unit)));
}

const KEY_MOVES = {
  "+": () => zoomBy(2),
  "=": () => zoomBy(2),
  "-": () => zoomBy(0.5),
  ArrowLeft: () => panBy([-60, 0]),
  ArrowRight: () => panBy([60, 0]),
  ArrowUp: () => panBy([0, -60]),
  ArrowDown: () => panBy([0, 60]),
};

function moveByKey(event) {
  if (!data.map || !Object.hasOwn(KEY_MOVES, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEY_MOVES[event.key]();
  render();
}

// A drag pans. What is let go where it was pressed is a click.
function listenToPointer(map, window, onClick) {
  let pressed = null;
  const moved = (event) => [pressed.clientX - event.clientX, pressed.clientY - event.clientY];
  const slide = ([x, y]) => {
    const { left, top, width, height, unit } = window;
    map.setAttribute("viewBox", `${left + x * unit} ${top + y * unit} ${width * unit} ${height * unit}`);
  };
  slide([0, 0]);
  map.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    pressed = event;
    map.setPointerCapture(event.pointerId);
  });
  map.addEventListener("pointermove", (event) => pressed && slide(moved(event)));
  map.addEventListener("pointercancel", () => {
    pressed = null;
    slide([0, 0]);
  });
  map.addEventListener("pointerup", (event) => {
    if (!pressed) return;
    if (Math.hypot(...moved(event)) > 5) panBy(moved(event));
    else onClick(event);
    render();
  });
}

// What is written on a map: the start and the end, badges, names and the scale.
const MAX_NAMED_STOPS = 60;
const MAX_NAMED_STREETS = 10;
const AREA_PER_NAME = 5000; // square pixels
const AROUND = [[0, 0], [1, 0], [-1, 0], [0, -1], [0, 1], [1, 1], [-1, -1], [1, -1], [-1, 1]];
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "11px system-ui, sans-serif";

// It works in pixels, and leaves out whatever would cover something else.
class Lettering {
  constructor(window) {
    this.window = window;
    this.taken = [];
    this.inked = [];
    this.node = make("g", { transform: `translate(${window.left} ${window.top}) scale(${window.unit})` });
  }

  pixel([x, y]) {
    const { left, top, unit } = this.window;
    return [(x - left) / unit, (y - top) / unit];
  }

  // The points in pixels, and then the places a step from them.
  around(points, step) {
    return AROUND.flatMap((move) => points.map((point) => this.pixel(point).map((value, axis) => value + step * move[axis])));
  }

  isInside([x, y], width = 0, height = 0) {
    return Math.abs(2 * x - this.window.width) + width <= this.window.width && Math.abs(2 * y - this.window.height) + height <= this.window.height;
  }

  claim(places, width, height) {
    const isFree = ([x, y]) => this.taken.every(([a, b, w, h]) => 2 * Math.abs(x - a) >= width + w || 2 * Math.abs(y - b) >= height + h);
    const place = places.find((own) => this.isInside(own, width, height) && isFree(own));
    if (place) this.taken.push([...place, width, height]);
    return place;
  }

  // Names go where they cover least of these lines.
  avoid(shapes) {
    this.inked = shapes.flat().map((point) => this.pixel(point)).filter((point) => this.isInside(point));
  }

  name(point, text, kind = "") {
    const [x, y] = this.pixel(point);
    if (!this.isInside([x, y])) return;
    const width = ruler.measureText(text).width * (kind ? 1.3 : 1) + 4;
    const [across, up] = [width / 2 + 9, 16];
    const covered = ([a, b]) => this.inked.filter((ink) => 2 * Math.abs(ink[0] - a) < width && Math.abs(ink[1] - b) < 8).length;
    const places = [[x, y - up], [x, y + up], [x + across, y], [x - across, y]];
    const place = this.claim(places.sort((a, b) => covered(a) - covered(b)), width, 14);
    if (place) this.node.append(make("text", { x: place[0], y: place[1], class: kind }, text));
  }

  marks() {
    for (const [text, ...point] of data.map.marks) {
      const [x, y] = this.pixel(point);
      const corner = text === "End" ? 0 : 6;
      this.node.append(make("rect", { x: x - 6, y: y - 6, width: 12, height: 12, rx: corner, fill: "#fff", stroke: "#1c2530", "stroke-width": 3 }));
      this.taken.push([x, y, 16, 16]);
    }
    for (const [text, ...point] of data.map.marks) this.name(point, text, "strong");
  }

  badge(points, { tag, colour }) {
    const place = this.claim(this.around(points, 20), 22, 22);
    if (!place) return;
    const [x, y] = place;
    this.node.append(make("circle", { cx: x, cy: y, r: 9.5, fill: "#fff", stroke: colour, "stroke-width": 3 }), make("text", { x, y, class: "strong" }, tag));
  }

  // A number is grey where all tours give it to the same stop.
  visits({ visits, colour }, among) {
    visits.forEach((point, at) => {
      const place = at && this.claim(this.around([point], 14), 14, 14);
      if (!place) return;
      const [x, y] = place;
      const stroke = among.length > 1 && among.every((other) => isSame(other.visits[at], point)) ? data.shared : colour;
      this.node.append(make("circle", { cx: x, cy: y, r: 7.5, fill: "#fff", stroke, "stroke-width": 1.5 }), make("text", { x, y, class: "visit" }, `${at}`));
    });
  }

  stops() {
    const { dots, dotNames } = data.map;
    const visible = dotNames.map((_, at) => at).filter((at) => this.isInside(this.pixel(dots[at])));
    if (visible.length > Math.min(MAX_NAMED_STOPS, (this.window.width * this.window.height) / AREA_PER_NAME)) return;
    for (const at of visible) this.taken.push([...this.pixel(dots[at]), 6, 6]);
    for (const at of visible) this.name(dots[at], dotNames[at]);
  }

  streets(elements) {
    const middle = (element) => {
      const line = data.map.shapes[element];
      return [0, 1].map((axis) => (line[(line.length - 1) >> 1][axis] + line[line.length >> 1][axis]) / 2);
    };
    const visible = elements.filter((at) => data.ids[at] && data.map.shapes[at].length && this.isInside(this.pixel(middle(at))));
    const most = Math.min(MAX_NAMED_STREETS, (this.window.width * this.window.height) / 30000);
    for (const street of byName(visible).slice(0, most)) {
      const longest = street.elements.reduce((best, at) => (data.lengths[at] > data.lengths[best] ? at : best));
      this.name(middle(longest), street.name);
    }
  }

  scale() {
    if (!data.map.scale) return;
    const [length, unit] = data.map.scale;
    const perPixel = length * this.window.unit;
    const most = perPixel * Math.min(120, this.window.width / 3);
    const power = 10 ** Math.floor(Math.log10(most));
    const shown = power * ([5, 2].find((step) => step * power <= most) ?? 1);
    const text = unit === "m" && shown >= 1000 ? `${amount(shown / 1000)} km` : `${amount(shown)} ${unit}`;
    const [width, y] = [shown / perPixel, this.window.height - 8];
    const textWidth = ruler.measureText(text).width;
    this.node.append(
      make("path", { class: "scale", d: `M8 ${y - 5}v5h${width}v-5`, stroke: "#1c2530", "stroke-width": 1.5 }),
      make("text", { class: "scale", x: 14 + width + textWidth / 2, y: y - 3 }, text),
    );
    this.taken.push([(14 + width + textWidth) / 2, y - 3, 14 + width + textWidth, 16]);
  }
}

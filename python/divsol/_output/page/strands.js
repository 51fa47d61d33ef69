// Lines that run side by side where they share a way, as on a map of a metro.
const isSame = (a, b) => a[0] === b[0] && a[1] === b[1];

const shapesOf = (elements) => elements.map((element) => data.map.shapes[element]);
const segmentsOf = (elements) => shapesOf(elements).flatMap((line) => line.slice(1).map((point, at) => [line[at], point]));
const eitherWay = (segment) => segment.map(String).sort().join();

// The segments that all lists of elements pass. Different legs of tours may take one street.
function commonSegments(lists) {
  if (lists.length < 2) return new Map();
  const others = lists.slice(1).map((list) => new Set(segmentsOf(list).map(eitherWay)));
  const keyed = segmentsOf(lists[0]).map((segment) => [eitherWay(segment), segment]);
  return new Map(keyed.filter(([key]) => others.every((keys) => keys.has(key))));
}

// The lines' segments, ordered and turned so that each leads on to the next where it can.
function chained(lines) {
  const left = new Set(lines);
  const touching = new Map();
  for (const line of left) {
    for (const end of [`${line[0]}`, `${line.at(-1)}`]) touching.set(end, [...(touching.get(end) ?? []), line]);
  }
  const segments = [];
  let here = data.map.marks[0]?.slice(1) ?? [];
  while (left.size) {
    const next = touching.get(`${here}`)?.find((line) => left.has(line)) ?? left.values().next().value;
    left.delete(next);
    const line = isSame(next.at(-1), here) ? [...next].reverse() : next;
    for (let at = 1; at < line.length; at++) {
      if (!isSame(line[at - 1], line[at])) segments.push({ from: line[at - 1], to: line[at] });
    }
    here = line.at(-1);
  }
  return segments;
}

// For each list of lines, its segments with their lanes and how many strands share them.
function strands(lists) {
  const chains = lists.map(chained);
  const users = new Map(); // by a segment as it was first passed
  chains.forEach((chain, index) => {
    for (const segment of chain) {
      const [key, back] = [`${segment.from},${segment.to}`, `${segment.to},${segment.from}`];
      segment.side = users.has(back) ? -1 : 1;
      if (segment.side > 0 && !users.has(key)) users.set(key, []);
      segment.users = users.get(segment.side > 0 ? key : back);
      if (!segment.users.includes(index)) segment.users.push(index);
    }
  });
  return chains.map((chain, index) =>
    chain.map(({ from, to, side, users: own }) => {
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      const normal = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
      return { from, to, length, normal, company: own.length, lane: side * ((own.length - 1) / 2 - own.indexOf(index)) };
    }),
  );
}

function strandPath(strand, laneWidth) {
  // Segments that go on in one lane meet at a corner.
  function moved(point, own, other) {
    const straightness = other?.lane === own.lane ? 1 + own.normal[0] * other.normal[0] + own.normal[1] * other.normal[1] : 0;
    const move = (axis) => (straightness > 0.5 ? (own.normal[axis] + other.normal[axis]) / straightness : own.normal[axis]);
    return point.map((value, axis) => (value + move(axis) * own.lane * laneWidth).toFixed(1));
  }
  const follows = (at) => at > 0 && at < strand.length && isSame(strand[at - 1].to, strand[at].from);
  const steps = strand.map((own, at) => {
    const start = moved(own.from, own, follows(at) ? strand[at - 1] : null);
    return `${follows(at) ? "L" : "M"}${start}L${moved(own.to, own, follows(at + 1) ? strand[at + 1] : null)}`;
  });
  return steps.join("");
}

// Places for a strand's badge, best first: where it has least company, from the middle outwards.
function badgePlaces(strand) {
  const least = strand.reduce((low, own) => Math.min(low, own.company), Infinity);
  const alone = strand.filter((own) => own.company === least);
  let total = 0;
  const ends = alone.map((own) => (total += own.length));
  return (alone.length ? [0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95] : []).map((share) => {
    const at = ends.findIndex((end) => end >= share * total);
    const along = 1 - (ends[at] - share * total) / alone[at].length;
    return alone[at].from.map((value, axis) => value + along * (alone[at].to[axis] - value));
  });
}

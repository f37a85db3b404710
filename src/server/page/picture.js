// Draws the largest labels on a ring, with an arrow for each pair that edges connect.

import { svg } from "./dom.js";
import { nameOf } from "./terms.js";

const MOST_LABELS = 9;
const MOST_CAPTION_LINES = 6;
const LONGEST_NAME = 18;
const CHARACTER_WIDTH = 7.3;
const LINE_HEIGHT = 16;
const LOOP_REACH = 60;
const BEND = 80;

/** Stands for the nodes that have no label in the view. */
const UNLABELLED = { term: { text: "(no label)" } };

const along = (from, direction, distance) => ({
  x: from.x + Math.cos(direction) * distance,
  y: from.y + Math.sin(direction) * distance,
});
const directionOf = (from, to) => Math.atan2(to.y - from.y, to.x - from.x);
const written = (...points) => points.map(({ x, y }) => `${x},${y}`).join(" ");

function shortName({ term }) {
  const letters = [...nameOf(term)];
  return letters.slice(0, LONGEST_NAME).join("") + (letters.length > LONGEST_NAME ? "…" : "");
}

const widthOf = (entry) => shortName(entry).length * CHARACTER_WIDTH;

function overlap(a, b) {
  return (
    Math.abs(a.x - b.x) * 2 < a.width + b.width && Math.abs(a.y - b.y) * 2 < a.height + b.height
  );
}

/** Where a line from the middle of a box to `point` leaves the box. */
function border(box, point) {
  const direction = directionOf(box, point);
  const across = box.width / Math.abs(Math.cos(direction));
  return along(
    box,
    direction,
    Math.min(across, box.height / Math.abs(Math.sin(direction))) / 2 + 2,
  );
}

/** A box for each label, by its entry. */
function placeLabels({ labels, types }) {
  const ring = labels.slice(0, MOST_LABELS);
  if (types.some((type) => type.links.some((link) => !link.from || !link.to))) {
    ring.push(UNLABELLED);
  }
  const radius = ring.length > 1 ? 70 + 11 * ring.length : 0;
  const place = (label, index) => {
    const outwards = (2 * Math.PI * index) / ring.length - Math.PI / 2;
    const middle = along({ x: 0, y: 0 }, outwards, radius);
    return [label, { ...middle, outwards, width: widthOf(label) + 24, height: 28 }];
  };
  return new Map(ring.map(place));
}

/** The edge types for each pair of boxes. */
function groupArrows(types, boxes) {
  const arrows = [];
  for (const type of types) {
    for (const link of type.links) {
      const [from, to] = [link.from, link.to].map((label) => boxes.get(label ?? UNLABELLED));
      const known = arrows.find((arrow) => arrow.from === from && arrow.to === to);
      if (known) {
        known.types.push(type);
      } else if (from && to) {
        arrows.push({ from, to, types: [type] });
      }
    }
  }
  return arrows;
}

/** The path of an arrow from a box to itself, and the places that its caption may take. */
function loop(box, caption) {
  const pulls = [-0.6, 0.6].map((turn) => along(box, box.outwards + turn, LOOP_REACH * 1.3));
  const tip = along(box, box.outwards, LOOP_REACH * 0.95);
  return {
    path: `M${written(border(box, pulls[0]))}C${written(...pulls, border(box, pulls[1]))}`,
    places: [border({ ...caption, ...tip }, along(tip, box.outwards, 1))],
    extent: { ...tip, width: 50, height: 50 },
  };
}

/** The same for two boxes. Of two opposite arrows, one bends towards the middle of the ring. */
function curve(from, to, hasReverse) {
  const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const left = directionOf(from, to) - Math.PI / 2;
  const leadsOutwards = Math.cos(left) * middle.x + Math.sin(left) * middle.y > 1;
  const bend = hasReverse && !leadsOutwards ? BEND : 0;
  const pull = along(middle, left, bend);
  const [start, end] = [border(from, pull), border(to, pull)];
  const at = (t, axis) =>
    (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * pull[axis] + t ** 2 * end[axis];
  return {
    path: `M${written(start)}Q${written(pull, end)}`,
    places: [0.5, 0.4, 0.6, 0.3, 0.7, 0.2].map((t) => ({ x: at(t, "x"), y: at(t, "y") })),
    extent: { ...middle, width: bend, height: bend },
  };
}

function drawName(entry, { x, y, width, height }, attributes) {
  return svg(
    "a",
    attributes,
    svg("title", {}, nameOf(entry.term)),
    svg("rect", {
      x: x - width / 2,
      y: y - height / 2,
      width,
      height,
      rx: height > LINE_HEIGHT ? 14 : 2,
    }),
    svg("text", { x, y }, shortName(entry)),
  );
}

/** The arrow, and its caption if that finds room among the boxes that are `taken`. */
function drawArrow({ from, to, types }, hasReverse, taken, hrefOf) {
  const named = types.slice(0, MOST_CAPTION_LINES);
  const size = { width: Math.max(...named.map(widthOf)) + 6, height: named.length * LINE_HEIGHT };
  const { path, places, extent } = from === to ? loop(from, size) : curve(from, to, hasReverse);
  const title = svg("title", {}, types.map(({ term }) => nameOf(term)).join(", "));
  const line = svg("path", { class: "arrow", d: path, "marker-end": "url(#head)" }, title);
  const box = places
    .map((place) => ({ ...size, x: place.x, y: place.y }))
    .find((candidate) => !taken.some((other) => overlap(candidate, other)));
  if (!box) {
    return { line, extent, captions: [] };
  }
  taken.push(box);
  const captions = named.map((type, index) => {
    const y = box.y - box.height / 2 + (index + 0.5) * LINE_HEIGHT;
    return drawName(
      type,
      { ...box, y, height: LINE_HEIGHT },
      { class: "type", href: hrefOf(type) },
    );
  });
  return { line, extent, captions };
}

function frame(boxes) {
  const ends = (middle, size) =>
    boxes.flatMap((b) => [-1, 1].map((side) => b[middle] + side * (b[size] / 2 + 4)));
  const [xs, ys] = [ends("x", "width"), ends("y", "height")];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - x, Math.max(...ys) - y];
  return { viewBox: `${x} ${y} ${width} ${height}`, width, height };
}

/** `hrefOf` gives the link for a label or an edge type. */
export function drawPicture(overview, hrefOf) {
  const boxes = placeLabels(overview);
  const taken = [...boxes.values()];
  const arrows = groupArrows(overview.types, boxes);
  const drawn = arrows.map((arrow) => {
    const hasReverse = arrows.some(({ from, to }) => from === arrow.to && to === arrow.from);
    return drawArrow(arrow, hasReverse, taken, hrefOf);
  });
  const head = { id: "head", markerWidth: 8, markerHeight: 8, refX: 7, refY: 4, orient: "auto" };
  return svg(
    "svg",
    {
      ...frame([...taken, ...drawn.map(({ extent }) => extent)]),
      "aria-label": "Labels and edge types",
    },
    svg("marker", head, svg("path", { d: "M0,0.5L8,4L0,7.5z" })),
    ...drawn.map(({ line }) => line),
    ...drawn.flatMap(({ captions }) => captions),
    ...[...boxes].map(([label, box]) =>
      drawName(label, box, {
        class: "label",
        ...(label !== UNLABELLED && { href: hrefOf(label) }),
      }),
    ),
  );
}

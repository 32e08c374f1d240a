// Edges as lines of points, in pixels.

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

const pointsAlong = (steps, pointAt) => Array.from({ length: steps + 1 }, (_, step) => pointAt(step / steps));

// assignLanes numbers the edges that share both ends.
function assignLanes(edges) {
  const bundles = new Map();
  for (const edge of edges) {
    const key = edge.ends.map((end) => `${end.x},${end.y}`).sort().join(" ");
    if (!bundles.has(key)) bundles.set(key, []);
    bundles.get(key).push(edge);
  }
  for (const bundle of bundles.values()) bundle.forEach((edge, lane) => Object.assign(edge, { lane, lanes: bundle.length }));
}

// linesOf gives one line, or two stubs for an edge that goes round the back of the globe.
function linesOf(edge, project, wrap) {
  if (isLoop(edge)) return [loop(project(edge.ends[0]), 13 + 6 * edge.lane)];
  const [west, east] = [...edge.ends].sort((a, b) => a.x - b.x || a.y - b.y);
  const arcBetween = (a, b) => arc(edge, project(a), project(b));
  if (!wrap || east.x - west.x <= wrap / 2) return [arcBetween(west, east)];
  const gap = (west.x + wrap - east.x) / 2;
  const y = (west.y + east.y) / 2;
  return [arcBetween({ x: west.x - gap, y }, west), arcBetween(east, { x: east.x + gap, y })];
}

// Parallel edges fan out. Every link bows a little, so that a long one does not
// hide the short ones in line with it.
function arc(edge, from, to) {
  const length = distance(from, to);
  const laneWidth = clamp(length / (edge.lanes + 1), 3, 18);
  const bow = (edge.lane - (edge.lanes - 1) / 2) * laneWidth + (edge.kind === "link" ? 0.07 * length : 0);
  if (bow === 0 || length === 0) return [from, to];
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  return pointsAlong(2 * clamp(Math.ceil(1.5 * Math.sqrt(Math.abs(bow))), 1, 32), (t) => {
    const lift = (4 * t * (1 - t) * bow) / length;
    return { x: from.x + t * dx + lift * dy, y: from.y + t * dy - lift * dx };
  });
}

function loop(at, radius) {
  return pointsAlong(24, (t) => ({ x: at.x + radius * Math.sin(2 * Math.PI * t), y: at.y + radius * (Math.cos(2 * Math.PI * t) - 1) }));
}

// partWay returns the point at a fraction of a line's steps.
function partWay(line, fraction) {
  const position = fraction * (line.length - 1);
  const [a, b, t] = [line[Math.floor(position)], line[Math.ceil(position)], position % 1];
  return { x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y) };
}

function distanceToLine(pixel, line) {
  let least = Infinity;
  for (let i = 1; i < line.length; i++) {
    const a = line[i - 1];
    const [dx, dy] = [line[i].x - a.x, line[i].y - a.y];
    const t = clamp(((pixel.x - a.x) * dx + (pixel.y - a.y) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
    least = Math.min(least, distance(pixel, { x: a.x + t * dx, y: a.y + t * dy }));
  }
  return least;
}

const isOffScreen = (line, { width, height }) =>
  line.every((p) => p.x < 0) || line.every((p) => p.y < 0) || line.every((p) => p.x > width) || line.every((p) => p.y > height);

const pathData = (line) => "M" + line.map((p) => `${p.x.toFixed(1)} ${p.y.toFixed(1)}`).join("L");

// typicalGap is the median distance from a node to its nearest neighbor, over a sample.
function typicalGap(nodes) {
  const stride = Math.ceil(nodes.length / 100);
  const gaps = nodes
    .filter((_, index) => index % stride === 0)
    .map((node) => nodes.reduce((least, other) => (other === node ? least : Math.min(least, distance(node, other))), Infinity));
  return gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? Infinity;
}

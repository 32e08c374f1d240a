// Chooses what a map names. The closer the zoom, the more has room.

const MOST_NAMED_MARKS = 30;
const MOST_NAMED_PIECES = 8;
const MOST_NAMED_LOADS = 120;
const MOST_LINES_SHUNNED = 250;
// Nodes are named while each has a square of this side to itself, on average.
const ROOM_FOR_NAMES = 42;

const ifFew = (things, most) => (things.length <= most ? things : []);

function nameThings(layer, lit) {
  const { camera, spots, lines, state } = layer;
  const { shown, effects } = state;
  const labels = new Labels(camera, layer.surface, [...spots.values()]);
  const ifRoomy = (nodes) => {
    const { width, height } = boundsOf(nodes.map((node) => spots.get(node)));
    return ifFew(nodes, Math.max(MOST_NAMED_MARKS, (width * height) / ROOM_FOR_NAMES ** 2));
  };
  const routers = [...spots.keys()].filter((node) => layer.routersAt(node).length > 0);
  const everyNode = ifRoomy([...spots.keys()]);
  const foremost = (shown?.ends ?? [shown]).filter((node) => spots.has(node));
  const cutOff = ifFew(routers.filter((node) => layer.isCutOff(node)), MOST_NAMED_MARKS);
  const ends = crossingEnds(layer);
  const nodes = new Set([...ends.filter((end) => spots.has(end)), ...foremost, ...cutOff, ...ifFew([...spots.keys()].filter((node) => lit.has(node)), MOST_NAMED_MARKS), ...ifRoomy(routers), ...everyNode]);
  const edges = ifFew([...lines.keys()].filter((edge) => layer.isMarked(edge) || effects.dark.has(edge)), MOST_NAMED_MARKS);

  for (const line of ifFew([...lines.values()], MOST_LINES_SHUNNED)) labels.shun(line);
  for (const node of nodes) labels.reserve(spots.get(node), layer.radiusOf(node));
  for (const edge of edges) if (edge.isAdded || effects.dark.has(edge)) labels.reserve(partWay(lines.get(edge), 0.5), 6);

  for (const node of nodes) {
    if (ends.includes(node)) {
      labels.nameNode(`${END_PLACES[ends.indexOf(node)]}: ${node.name}`, spots.get(node), layer.radius + 9, "strong", true);
      continue;
    }
    const clearance = layer.radiusOf(node) + (layer.conflict.has(node) || layer.isCutOff(node) ? 5 : 2);
    const style = lit.has(node) ? "strong" : layer.routersAt(node).length > 0 ? "" : "faint";
    labels.nameNode(node.name, spots.get(node), clearance, style, foremost.includes(node) || (cutOff.length <= MOST_IN_GIST && cutOff.includes(node)));
  }
  nameStretches(layer, labels);
  for (const edge of edges) {
    const line = lines.get(edge);
    const middle = partWay(line, 0.5);
    const isTiny = distance(line[0], middle) < LABEL_HEIGHT;
    if (camera.sees(middle) && !isTiny) labels.place(edgeLabel(edge), middle, 7, layer.conflict.has(edge) ? "edge in-conflict" : "edge");
  }
  if (layer.isPhysical && layer.model.showsLoads) nameLoads(layer, labels);
  if (!layer.isPhysical && layer.model.traffic) nameUtilizations(layer, labels);
  if (!layer.isPhysical && !layer.showsNumbers) namePieces(layer, labels, routers);
  return labels.elements;
}

function edgeLabel({ name, gain, isScarce, limit }) {
  if (gain) return `${name} +${gain}`;
  return isScarce ? `${name} ≤${limit}` : name;
}

// Each fiber that is long enough on screen shows its load against its limit, the fullest first.
function nameLoads({ lines, camera }, labels) {
  for (const fiber of fullestFirst([...lines.keys()]).slice(0, MOST_NAMED_LOADS)) {
    nameLoad(labels, camera, lines.get(fiber), `${fiber.load}/${fiber.limit}`, isOverloaded(fiber));
  }
}

// An overload is named even where there is no room, unless there are too many to insist on.
function nameLoad(labels, camera, line, label, isOver, mayInsist = true) {
  const middle = partWay(line, 0.5);
  const hasRoom = isOver || distance(line[0], middle) > 1.5 * LABEL_HEIGHT;
  if (camera.sees(middle) && hasRoom) labels.nameLine(label, line, isOver ? "load over" : "load", isOver && mayInsist);
}

// Where markers are too small for numbers, the largest pieces are named once each.
function namePieces({ spots, radius }, labels, routers) {
  const pieces = [...new Set(routers.map((router) => router.piece))].filter(Boolean).sort((a, b) => a.number - b.number);
  for (const piece of pieces.slice(0, MOST_NAMED_PIECES)) {
    const visible = piece.routers.map((router) => spots.get(router)).filter(Boolean);
    const middle = boundsOf(visible);
    const central = visible.reduce((a, b) => (distance(b, middle) < distance(a, middle) ? b : a));
    labels.place(piece.name, central, radius, `piece ${pieceColor(piece)}`);
  }
}

// Turns the scene's indexes into things that point at each other. A thing is a
// node, fiber, link, group or piece. Those that can fail have isRisk.

function readModel(scene) {
  const things = (kind, list = []) => list.map((fields) => ({ kind, ...fields }));
  const pick = (list, indexes = []) => indexes.map((index) => list[index]);
  const mark = (list, flag) => list.forEach((thing) => (thing[flag] = true));
  const model = {
    k: scene.k,
    nodes: things("node", scene.nodes),
    fibers: things("fiber", scene.fibers),
    links: things("link", scene.links),
    groups: things("group", scene.groups),
  };
  const { nodes, fibers, links, groups } = model;

  for (const node of nodes) Object.assign(node, { fibers: [], links: [] });
  for (const edge of [...fibers, ...links]) {
    edge.ends = pick(nodes, edge.ends);
    for (const end of new Set(edge.ends)) (edge.kind === "fiber" ? end.fibers : end.links).push(edge);
  }
  for (const fiber of fibers) Object.assign(fiber, { links: [], groups: [] });
  for (const link of links) {
    link.path &&= pick(fibers, link.path);
    link.candidates &&= link.candidates.map((path) => pick(fibers, path ?? []));
    link.avoid = pick(fibers, link.avoid);
    for (const fiber of link.path ?? []) fiber.links.push(link);
  }
  for (const group of groups) {
    group.fibers = pick(fibers, group.fibers);
    for (const fiber of group.fibers) fiber.groups.push(group);
  }

  const risks = (scene.risks ?? []).map((risk) => model[risk.list][risk.index]);
  model.routers = pick(nodes, scene.routers);
  model.pieces = numberPieces((scene.pieces ?? []).map((routers) => pick(nodes, routers ?? [])));
  model.hasPieces = Boolean(scene.pieces);
  model.conflict = [...pick(links, scene.conflictLinks), ...pick(risks, scene.conflictRisks)];
  model.added = [...pick(links, scene.addedLinks), ...pick(fibers, scene.addedFibers)];
  model.openingFailure = pick(risks, scene.failure);
  mark(risks, "isRisk");
  mark(model.routers, "isRouter");
  mark(model.conflict, "inConflict");
  mark(model.added, "isAdded");
  return model;
}

// Only pieces of several routers get a number, the largest first.
function numberPieces(routerSets) {
  const large = routerSets.filter((routers) => routers.length > 1).sort((a, b) => b.length - a.length);
  return large.map((routers, index) => {
    const piece = { kind: "piece", name: `Piece ${index + 1}`, number: index + 1, routers };
    for (const router of routers) router.piece = piece;
    piece.links = [...new Set(routers.flatMap((router) => router.links))].filter((link) =>
      link.ends.every((end) => end.piece === piece),
    );
    for (const link of piece.links) link.piece = piece;
    return piece;
  });
}

const isLoop = (edge) => edge.ends[0] === edge.ends[1];

// fibersOf lists the fibers that a risk takes with it.
const fibersOf = (risk) => (risk.kind === "fiber" ? [risk] : risk.fibers);

// nodesAlong lists the nodes that a path visits, from its link's source.
function nodesAlong(link, path) {
  const nodes = [link.ends[0]];
  for (const { ends } of path) nodes.push(ends[0] === nodes.at(-1) ? ends[1] : ends[0]);
  return nodes;
}

// spotlight gives what lights up with a thing, in both layers.
function spotlight(thing) {
  if (!thing) return { nodes: [], edges: [] };
  if (thing.kind === "link") return { nodes: [...thing.ends, ...nodesAlong(thing, thing.path ?? [])], edges: [thing, ...(thing.path ?? [])] };
  if (thing.kind === "piece") return { nodes: thing.routers, edges: [...thing.links, ...thing.links.flatMap((link) => link.path ?? [])] };
  if (thing.kind === "node") return { nodes: [thing], edges: [...thing.fibers, ...thing.links] };
  const fibers = fibersOf(thing);
  return { nodes: fibers.flatMap((fiber) => fiber.ends), edges: [...fibers, ...fibers.flatMap((fiber) => fiber.links)] };
}

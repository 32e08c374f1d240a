// Turns the scene's indexes into things that point at each other. A thing is a node, fiber,
// link, group, piece, part, failure, move, diverse group, sharing or change.
// Those that can fail have isRisk, and say what they take along.

// How far from their site the routers that share it are drawn, in pixels.
const ROUTER_SPREAD = 15;

const pick = (list, indexes) => (indexes ?? []).map((index) => list[index]);

const mark = (things, flag) => things.forEach((thing) => (thing[flag] = true));

function readModel(scene) {
  const things = (kind, list = []) => list.map((fields, index) => ({ kind, index, ...fields }));
  const model = {
    k: scene.k,
    lengthUnit: scene.lengthUnit,
    nodes: things("node", scene.nodes),
    fibers: things("fiber", scene.fibers),
    links: things("link", scene.links),
    groups: things("group", scene.groups),
    moves: things("move", scene.moves),
    failures: things("failure", scene.failures),
  };
  const { nodes, fibers, links } = model;
  model.routers = pick(nodes, scene.routers);
  mark(model.routers, "isRouter");
  joinLayers(model);
  placeRouters(model);
  readGround(model, scene.ground);
  const risks = readRisks(model, scene.risks ?? []);
  readSteps(model, risks);
  readPlanner(model, scene.planner, risks);
  readTraffic(model, scene.traffic, risks);
  model.steps = model.moves.length > 0 ? model.moves : [...new Set([...model.failures, ...model.congested])];
  readConflict(model, scene, risks);
  routeLinks(model, "after");

  // A piece of all routers tells none of them apart.
  const pieces = (scene.pieces ?? []).map((routers) => pick(nodes, routers)).filter((routers) => routers.length < model.routers.length);
  model.pieces = numberSets("piece", pieces.filter((routers) => routers.length > 1).sort((a, b) => b.length - a.length));
  model.hasPieces = pieces.length > 0;
  colorRouters(model, model.parts.length > 0 ? "part" : "piece");
  model.showsLoads = model.hasLoads && fibers.some(hasLimit) && links.some((link) => link.path?.length > 0);
  model.added = [...pick(links, scene.addedLinks), ...pick(fibers, scene.addedFibers), ...[...fibers, ...links].filter((edge) => edge.gain)];
  model.openingFailure = pick(risks, scene.failure);
  mark(model.added, "isAdded");
  return model;
}

function readConflict(model, scene, risks) {
  const { nodes, fibers, links } = model;
  const blamed = [...pick(links, scene.conflictLinks), ...pick(risks, scene.conflictRisks)];
  const scarce = pick(fibers, scene.conflictFull);
  mark(blamed, "inConflict");
  mark(scarce, "isScarce");
  model.conflict = [...new Set([...scarce, ...blamed])];
  model.side = new Set(pick(nodes, scene.conflictSide));
  model.crossing = readCrossing(model, scene.crossing);
  const parts = (scene.conflictParts ?? []).map((routers) => pick(nodes, routers));
  model.parts = numberSets("part", parts.length > 1 ? parts : []);
  // Beside a conflict only the pieces have lightpaths, and what those fill says nothing about it.
  model.hasLoads = model.conflict.length === 0;
}

function joinLayers({ nodes, fibers, links }) {
  for (const node of nodes) Object.assign(node, { fibers: [], links: [], routers: [], groups: [] });
  for (const edge of [...fibers, ...links]) {
    Object.assign(edge, { ends: pick(nodes, edge.ends), groups: [] });
    for (const end of new Set(edge.ends)) (edge.kind === "fiber" ? end.fibers : end.links).push(edge);
  }
  for (const link of links) {
    link.path &&= pick(fibers, link.path);
    link.back &&= pick(fibers, link.back);
    link.candidates &&= link.candidates.map((path) => pick(fibers, path));
    link.avoid = pick(fibers, link.avoid);
  }
}

// placeRouters sets the routers that share a site around it, as far apart at any zoom.
function placeRouters(model) {
  for (const node of model.nodes) node.site = model.nodes[node.site] ?? node;
  for (const router of model.routers) router.site.routers.push(router);
  model.sites = model.nodes.filter((node) => node.site === node);
  for (const site of model.sites.filter(({ routers }) => routers.length > 1)) {
    const guests = site.routers.filter((router) => router !== site);
    const radius = ROUTER_SPREAD * Math.max(site.isRouter ? 1.7 : 1, guests.length / 4);
    guests.forEach((router, place) => {
      const angle = (2 * Math.PI * place) / guests.length;
      router.nudge = { x: -radius * Math.cos(angle), y: -radius * Math.sin(angle) };
    });
  }
}

// A router can fail apart from the node that it stands at, so its risk is a group of its own.
function readRisks(model, listed) {
  const { nodes, fibers, links, groups } = model;
  for (const group of groups) {
    Object.assign(group, { fibers: pick(fibers, group.fibers), nodes: pick(nodes, group.nodes), routers: pick(nodes, group.routers), links: pick(links, group.links) });
    for (const member of new Set(membersOf(group))) member.groups.push(group);
    if (group.isOneRouter) group.routers[0].routerRisk = group;
  }
  return listed.map((risk) => Object.assign(model[risk.list][risk.index], {
    isRisk: true,
    takes: { fibers: pick(fibers, risk.fibers), routers: pick(nodes, risk.routers), links: pick(links, risk.links) },
  }));
}

const membersOf = (group) => [...group.fibers, ...group.nodes, ...group.routers, ...group.links];

function readSteps({ nodes, fibers, links, failures, moves }, risks) {
  for (const failure of failures) {
    Object.assign(failure, { risks: pick(risks, failure.risks), cutOff: pick(nodes, failure.cutOff), mendedBy: moves[failure.mendedBy] });
    failure.name = nameOfFailure(failure.risks);
  }
  for (const move of moves) {
    const link = links[move.link];
    Object.assign(move, { link, name: link.name, before: move.before && pick(fibers, move.before), after: link.path });
    const own = failures.filter((failure) => failure.mendedBy === move);
    Object.assign(move, { mends: own.filter((failure) => !failure.relieved), relieves: own.filter((failure) => failure.relieved) });
    Object.assign(move, { separates: pick(links, move.separates), shares: pick(links, move.shares) });
    const { risk } = move;
    if (risk) Object.assign(risk, { cutsOff: pick(nodes, risk.cutsOff), mendedBy: links[risk.mendedBy], overloads: pick(fibers, risk.overloads), clashes: pick(links, risk.clashes) });
    link.move = move;
  }
}

const nameOfFailure = (risks) => risks.map((risk) => risk.name).join(" + ") || "no failure at all";

// numberSets makes a "piece" or a "part" of each set of routers.
function numberSets(kind, routerSets) {
  return routerSets.map((routers, index) => {
    const inside = new Set(routers);
    const links = [...new Set(routers.flatMap((router) => router.links))].filter((link) => link.ends.every((end) => inside.has(end)));
    return { kind, name: `${kind === "part" ? "Part" : "Piece"} ${index + 1}`, number: index + 1, routers, links };
  });
}

const isRouterSet = (thing) => thing?.kind === "piece" || thing?.kind === "part";

// colorRouters gives routers and links, as their piece, the set of that kind that they are drawn in.
function colorRouters(model, kind) {
  model.coloredBy = kind;
  model.colored = kind === "part" ? model.parts : model.pieces;
  for (const thing of [...model.routers, ...model.links]) thing.piece = undefined;
  for (const set of model.colored) for (const thing of [...set.routers, ...set.links]) thing.piece = set;
}

const isLoop = (edge) => edge.ends[0] === edge.ends[1];

// nodesAlong lists the nodes that a path visits, from the site of its link's source.
function nodesAlong(link, path) {
  const nodes = [link.ends[0].site];
  for (const { ends } of path) nodes.push(ends[0] === nodes.at(-1) ? ends[1] : ends[0]);
  return nodes;
}

// spotlight gives what lights up with a thing, in both layers.
function spotlight(thing) {
  const endsOf = (edges) => edges.flatMap((edge) => edge.ends);
  switch (thing?.kind) {
    case "link":
      return { nodes: endsOf([thing, ...ridden(thing)]), edges: [thing, ...ridden(thing)] };
    case "part":
    case "piece":
      return { nodes: thing.routers, edges: [...thing.links, ...thing.links.flatMap(ridden)] };
    case "node":
      return { nodes: [thing], edges: [...thing.fibers, ...thing.links] };
    case "fiber":
      return { nodes: thing.ends, edges: [thing, ...thing.links] };
    case "group": {
      const { fibers, routers, links } = thing.takes;
      return { nodes: [...endsOf([...fibers, ...links]), ...routers], edges: [...fibers, ...links, ...fibers.flatMap((fiber) => fiber.links)] };
    }
    case "diverse":
    case "sharing":
      return { nodes: endsOf([...thing.links, ...thing.links.flatMap(ridden)]), edges: [...thing.links, ...thing.links.flatMap(ridden)] };
    case "change":
      return { nodes: (thing.risks ?? []).flatMap((risk) => spotlight(risk).nodes), edges: [] };
    case "move":
      return { nodes: endsOf([thing.link, ...(thing.before ?? []), ...thing.after]), edges: [thing.link] };
    case "failure":
      return { nodes: [...thing.risks.flatMap((risk) => spotlight(risk).nodes), ...thing.cutOff, ...endsOf(thing.strain?.overloads ?? [])], edges: [] };
    default:
      return { nodes: [], edges: [] };
  }
}

// Draws one layer, and finds what lies under a pixel.

// Above these counts on screen, names would hide the map.
const MOST_NAMED_NODES = 90;
const MOST_NAMED_MARKS = 30;
const NUMBERED_RADIUS = 7;

class Layer {
  lines = new Map(); // of the edges on screen
  spots = new Map(); // of the nodes on screen

  constructor(id, model, state, camera) {
    Object.assign(this, { model, state, camera, figure: byId(id), isPhysical: id === "physical" });
    this.surface = this.figure.querySelector("svg");
    this.edges = this.isPhysical ? model.fibers : model.links;
    this.nodes = this.isPhysical ? model.nodes : model.routers;
    this.gap = typicalGap(this.nodes);
    this.conflict = new Set(model.conflict.flatMap((thing) => (thing.kind === "group" ? thing.fibers : [thing])));
    assignLanes(this.edges);
  }

  draw() {
    if (this.figure.hidden) return;
    this.project();
    const sketch = new Sketch();
    const light = spotlight(this.state.shown);
    const lit = new Set([...light.nodes, ...light.edges]);
    if (!this.isPhysical) this.drawBackdrop(sketch);
    for (const [edge, lines] of this.lines) this.drawEdge(sketch, edge, lines, lit.has(edge));
    for (const [node, at] of this.spots) this.drawNode(sketch, node, at);
    this.surface.classList.toggle("dense", this.radius < 5);
    replaceContent(this.surface, sketch.paths(), this.pieceNumbers(), this.labels(lit));
  }

  project() {
    const { camera, model } = this;
    const project = camera.projection();
    const onScreen = (edges) =>
      new Map(edges.map((edge) => [edge, linesOf(edge, project, model.wrap)]).filter(([, lines]) => !lines.every((line) => isOffScreen(line, camera))));
    this.lines = onScreen(this.edges);
    this.backdrop = this.isPhysical ? new Map() : onScreen(model.fibers);
    this.spots = new Map(this.nodes.map((node) => [node, project(node)]).filter(([, at]) => camera.sees(at, 10)));
    this.radius = Math.round(2 * clamp(0.36 * this.gap * camera.scale, 2.5, model.pieces.length > 0 ? 8 : 6)) / 2;
  }

  drawBackdrop(sketch) {
    for (const lines of this.backdrop.values()) sketch.add("backdrop", lines.map(pathData).join(""));
  }

  drawEdge(sketch, edge, lines, isLit) {
    const { dark, down, unknown } = this.state.effects;
    const shape = lines.map(pathData).join("");
    if (this.conflict.has(edge)) sketch.conflict(shape);
    if (edge.isAdded) {
      sketch.add("added", shape);
      sketch.addedBadge(partWay(lines[0], dark.has(edge) ? 0.3 : 0.5));
    }
    if (dark.has(edge)) sketch.failedCross(partWay(lines[0], 0.5), this.radius < 5 ? 4 : 6);
    if (isLit) sketch.lit(shape);
    if (dark.has(edge) || down.has(edge)) sketch.add("down", shape);
    else if (edge.protected) sketch.protectedFiber(shape);
    else sketch.add(`${edge.kind} ${pieceColor(edge.piece)} ${unknown.has(edge) ? "unknown" : ""}`, shape);
  }

  drawNode(sketch, node, at) {
    const radius = this.radiusOf(node);
    if (node.inConflict) sketch.add("conflict-node", disc(at, radius + 6));
    if (this.state.effects.cutOff.has(node)) sketch.add("cut-off", disc(at, 1.5 * radius + 2));
    if (node === this.state.shown) sketch.add("lit-node", disc(at, radius + 8));
    if (node.isRouter) sketch.add(`router ${pieceColor(node.piece)}`, routerShape(at, radius, node.piece));
    else sketch.add("site", disc(at, radius));
    if (this.state.failed.has(node)) sketch.failedCross(at, radius + 2);
  }

  radiusOf(node) {
    return node.isRouter ? this.radius : this.radius / 2;
  }

  pieceNumbers() {
    if (this.radius < NUMBERED_RADIUS) return [];
    return [...this.spots]
      .filter(([node]) => node.piece)
      .map(([node, at]) => svg("text", { class: node.piece.number > 99 ? "number long" : "number", x: at.x, y: at.y }, String(node.piece.number)));
  }

  labels(lit) {
    const { shown, effects } = this.state;
    const labels = new Labels(this.camera);
    const nodes = [...this.spots.keys()];
    const routers = nodes.filter((node) => node.isRouter);
    const marked = [...this.lines.keys()].filter((edge) => this.conflict.has(edge) || edge.isAdded || effects.dark.has(edge));
    const ifFew = (things, most) => (things.length <= most ? things : []);
    const clearance = (node) => this.radiusOf(node) + (node.inConflict || effects.cutOff.has(node) ? 5 : 1);
    for (const node of ifFew(routers, MOST_NAMED_NODES)) labels.reserve(this.spots.get(node), this.radius);
    for (const node of ifFew(nodes, MOST_NAMED_NODES)) labels.reserve(this.spots.get(node), this.radiusOf(node));

    const foremost = (shown?.ends ?? [shown]).filter((node) => this.spots.has(node));
    const nameNodes = (list) => {
      for (const node of list.filter((node) => !named.has(node) && named.add(node))) {
        const style = lit.has(node) ? "strong" : node.isRouter ? "" : "faint";
        labels.place(node.name, this.spots.get(node), clearance(node), style, foremost.includes(node));
      }
    };
    const named = new Set();
    nameNodes(foremost);
    nameNodes(ifFew(routers.filter((node) => effects.cutOff.has(node)), MOST_NAMED_MARKS));
    nameNodes(ifFew(routers, MOST_NAMED_NODES));
    nameNodes(ifFew(nodes, MOST_NAMED_NODES));
    if (this.radius < NUMBERED_RADIUS) this.labelPieces(labels, routers);
    for (const edge of ifFew(marked, MOST_NAMED_MARKS)) labels.place(edge.name, partWay(this.lines.get(edge)[0], 0.5), 5, "edge");
    return labels.elements;
  }

  // Where markers are too small for numbers, the largest pieces are named once.
  labelPieces(labels, routers) {
    if (this.isPhysical) return;
    const pieces = [...new Set(routers.map((router) => router.piece))].filter(Boolean).sort((a, b) => a.number - b.number);
    for (const piece of pieces.slice(0, MOST_NAMED_MARKS / 2)) {
      const spots = piece.routers.map((router) => this.spots.get(router)).filter(Boolean);
      const middle = boundsOf(spots);
      const central = spots.reduce((a, b) => (distance(b, middle) < distance(a, middle) ? b : a));
      labels.place(piece.name, central, this.radius, `piece ${pieceColor(piece)}`);
    }
  }

  // thingAt prefers a node that the pixel is right on, and then the nearest edge.
  thingAt(pixel) {
    const nearest = (entries, measure) => {
      let best = { thing: null, beyond: 0 };
      for (const [thing, place] of entries) {
        const beyond = measure(thing, place);
        if (beyond < best.beyond) best = { thing, beyond };
      }
      return best.thing;
    };
    return (
      nearest(this.spots, (node, at) => distance(pixel, at) - this.radiusOf(node) - 1) ??
      nearest(this.lines, (_, lines) => Math.min(...lines.map((line) => distanceToLine(pixel, line))) - 9)
    );
  }
}

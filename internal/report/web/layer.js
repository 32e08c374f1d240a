// Draws one layer, and finds what lies under a pixel.

const NUMBERED_RADIUS = 7;
// Plain links fade, so that the marks stand out, once this many cover this share of the map.
const CROWD = { links: 80, cover: 0.035 };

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
    shapeEdges(this.edges, this.nodes);
  }

  draw() {
    if (this.figure.hidden) return;
    this.project();
    const sketch = new Sketch();
    const light = spotlight(this.state.shown);
    const lit = new Set([...light.nodes, ...light.edges]);
    for (const line of this.backdrop.values()) sketch.add("backdrop", pathData(line));
    for (const [edge, line] of this.lines) this.drawEdge(sketch, edge, line, lit.has(edge));
    for (const [node, at] of this.spots) this.drawNode(sketch, node, at);
    this.surface.classList.toggle("dense", this.radius < 5);
    this.surface.classList.toggle("crowded", this.isCrowded);
    replaceContent(this.surface, sketch.paths(), this.pieceNumbers(), nameThings(this, lit));
  }

  project() {
    const { camera, model } = this;
    const project = camera.projection();
    const onScreen = (edges) =>
      new Map(edges.map((edge) => [edge, lineOf(edge, project)]).filter(([, line]) => !isOffScreen(line, camera)));
    this.lines = onScreen(this.edges);
    this.isCrowded = !this.isPhysical && this.lines.size > CROWD.links && this.cover() > CROWD.cover;
    this.backdrop = onScreen(this.isPhysical || this.isCrowded ? [] : model.fibers);
    this.spots = new Map(this.nodes.map((node) => [node, project(node)]).filter(([, at]) => camera.sees(at)));
    this.radius = Math.round(2 * clamp(0.36 * this.gap * camera.scale, this.nodes.length > 40 ? 2.5 : 7, model.pieces.length > 0 ? 8 : 7)) / 2;
  }

  cover() {
    const { width, height } = this.camera;
    const lengths = [...this.lines.values()].map((line) => Math.min(distance(line[0], line.at(-1)), width, height));
    return lengths.reduce((sum, length) => sum + length, 0) / (width * height);
  }

  drawEdge(sketch, edge, line, isLit) {
    const { dark, down, unknown } = this.state.effects;
    const shape = pathData(line);
    if (this.conflict.has(edge)) sketch.conflict(shape);
    if (edge.isAdded) {
      sketch.add("added", shape);
      sketch.addedBadge(partWay(line, dark.has(edge) ? 0.3 : 0.5));
    }
    if (dark.has(edge)) sketch.failedCross(partWay(line, 0.5), this.radius < 5 ? 4 : 6);
    if (isLit) sketch.lit(shape);
    if (dark.has(edge) || down.has(edge)) sketch.add("down", shape);
    else if (edge.protected) sketch.protectedFiber(shape);
    else sketch.add(`${this.prominence(edge)} ${edge.kind} ${pieceColor(edge.piece)} ${unknown.has(edge) ? "unknown" : ""}`.trim(), shape);
  }

  isMarked(edge) {
    return this.conflict.has(edge) || edge.isAdded;
  }

  // In a crowd, a link with neither end in view is only passing.
  prominence(edge) {
    if (this.isMarked(edge)) return "marked";
    return this.isCrowded && !edge.ends.some((end) => this.spots.has(end)) ? "passing" : "";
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

  get showsNumbers() {
    return this.radius >= NUMBERED_RADIUS;
  }

  pieceNumbers() {
    if (!this.showsNumbers) return [];
    return [...this.spots]
      .filter(([node]) => node.piece)
      .map(([node, at]) => svg("text", { class: node.piece.number > 99 ? "number long" : "number", x: at.x, y: at.y }, String(node.piece.number)));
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
      nearest(this.lines, (_, line) => distanceToLine(pixel, line) - 9)
    );
  }
}

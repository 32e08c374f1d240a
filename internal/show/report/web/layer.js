// Draws one layer, and finds what lies under a pixel.

const NUMBERED_RADIUS = 7;
// Plain links fade, so that the marks stand out, once this many cover this share of the map.
const CROWD = { links: 80, cover: 0.035 };

class Layer {
  lines = new Map(); // of the edges on screen
  spots = new Map(); // of the nodes on screen

  constructor(figure, isPhysical, state, camera) {
    const { model } = state;
    Object.assign(this, { model, state, camera, figure, isPhysical });
    this.surface = this.figure.querySelector("svg");
    this.edges = this.isPhysical ? model.fibers : model.links;
    this.nodes = this.isPhysical ? model.sites : model.routers;
    this.gap = typicalGap([...new Set(this.nodes.map((node) => node.site))]);
    this.conflict = new Set(model.conflict.filter((thing) => thing.inConflict).flatMap((thing) => (thing.kind === "group" ? membersOf(thing) : [thing])));
    shapeEdges(this.edges, this.nodes);
  }

  draw() {
    if (this.figure.hidden) return;
    this.project();
    const sketch = new Sketch();
    const light = spotlight(this.state.shown);
    const lit = new Set([...light.nodes, ...light.edges]);
    this.drawSide(sketch);
    drawCrossing(sketch, this);
    for (const line of this.backdrop.values()) sketch.add("backdrop", pathData(line));
    for (const [edge, line] of this.lines) this.drawEdge(sketch, edge, line, lit.has(edge));
    drawStretches(sketch, this);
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
    this.stretches = stretchesOnScreen(this.isPhysical ? model.groups : [], camera);
    this.isCrowded = !this.isPhysical && this.lines.size > CROWD.links && this.cover() > CROWD.cover;
    this.backdrop = onScreen(this.isPhysical || this.isCrowded ? [] : model.fibers);
    this.spots = new Map(this.nodes.map((node) => [node, project(node)]).filter(([, at]) => camera.sees(at)));
    this.radius = Math.round(2 * clamp(0.36 * this.gap * camera.scale, this.nodes.length > 40 ? 2.5 : 7, model.colored.length > 0 ? 8 : 7)) / 2;
  }

  cover() {
    const { width, height } = this.camera;
    const lengths = [...this.lines.values()].map((line) => Math.min(distance(line[0], line.at(-1)), width, height));
    return lengths.reduce((sum, length) => sum + length, 0) / (width * height);
  }

  // drawSide shades the nodes that the conflict's links must leave, and the fibers among them.
  drawSide(sketch) {
    const { side } = this.model;
    for (const [node, at] of this.spots) if (side.has(node.site)) sketch.add("side", pathData([at, at]));
    for (const [fiber, line] of this.isPhysical ? this.lines : this.backdrop) {
      if (fiber.ends.every((end) => side.has(end))) sketch.add("side", pathData(line));
    }
  }

  drawEdge(sketch, edge, line, isLit) {
    const { dark, down, unknown } = this.state.effects;
    const shape = pathData(line);
    if (this.conflict.has(edge)) sketch.conflict(shape);
    if (this.isPhysical) this.drawUse(sketch, edge, shape);
    else if (edge.move) sketch.add("new-route", shape);
    if (this.state.effects.ecmp?.overloads.has(edge)) sketch.add("overloaded", shape);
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

  // drawUse shows how full a fiber is, and whether the move that is shown leaves or takes it.
  drawUse(sketch, fiber, shape) {
    const move = moveOf(this.state.pointed) ?? this.state.move;
    if (move?.after.includes(fiber)) sketch.add("new-route", shape);
    if (move?.before?.includes(fiber)) sketch.add("old-route", shape);
    if (fiber.isScarce) sketch.add("scarce", shape);
    if (isOverloaded(fiber)) sketch.add("overloaded", shape);
    else if (isFull(fiber)) sketch.add("full", shape);
  }

  isMarked(edge) {
    return this.conflict.has(edge) || edge.isScarce || edge.isAdded || edge.move;
  }

  // routersAt lists the routers that a node's sign stands for. Among the fibers, that is all at its site.
  routersAt(node) {
    return this.isPhysical ? node.routers : [node];
  }

  isCutOff(node) {
    return this.routersAt(node).some((router) => this.state.effects.cutOff.has(router));
  }

  // causesOf lists the failed risks that put a cross on a thing. Among the links, a node stands for its router.
  causesOf(thing) {
    const { state } = this;
    return this.isPhysical ? state.causesOf(thing) : [...state.failed].filter((risk) => risk.takes.routers.includes(thing));
  }

  // toggle fails or restores a thing that was clicked.
  toggle(thing) {
    const risk = this.isPhysical && thing.isRisk ? thing : (thing.routerRisk ?? thing);
    this.state.toggle(risk, [...this.causesOf(thing), ...this.state.causesOf(risk)]);
  }

  // In a crowd, a link with neither end in view is only passing.
  prominence(edge) {
    if (this.isMarked(edge)) return "marked";
    return this.isCrowded && !edge.ends.some((end) => this.spots.has(end)) ? "passing" : "";
  }

  drawNode(sketch, node, at) {
    const radius = this.radiusOf(node);
    if (this.conflict.has(node)) sketch.add("conflict-node", disc(at, radius + 6));
    if (this.isCutOff(node)) sketch.add("cut-off", disc(at, 1.5 * radius + 2));
    if (node === this.state.shown) sketch.add("lit-node", disc(at, radius + 8));
    const routers = this.routersAt(node);
    const style = routers.every((router) => router.optional) ? "router optional" : "router";
    if (routers.length > 0) sketch.add(`${style} ${pieceColor(node.piece)}`, routerShape(at, radius, node.piece));
    else sketch.add("site", disc(at, radius));
    if (this.causesOf(node).length > 0) sketch.failedCross(at, radius + 2);
  }

  radiusOf(node) {
    return this.routersAt(node).length > 0 ? this.radius : this.radius / 2;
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

  // thingAt prefers a node that the pixel is right on, then a cross, then a shared stretch, and then the nearest edge.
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
      nearest(this.lines, (edge, line) => (this.state.effects.dark.has(edge) ? distance(pixel, partWay(line, 0.5)) - 9 : 0)) ??
      nearest(this.stretches, (_, line) => distanceToLine(pixel, line) - STRETCH_REACH) ??
      nearest(this.lines, (_, line) => distanceToLine(pixel, line) - 9)
    );
  }
}

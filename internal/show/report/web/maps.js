// The two maps: their arrangement, and what the pointer and the keys do on them.

const ZOOM_STEP = 1.5;
const PAN_STEP = 60;

class Maps {
  constructor(model, state) {
    this.state = state;
    this.camera = new Camera(model.sites, model.fibers);
    this.layers = ["physical", "logical"].map((id) => new Layer(byId(id), id === "physical", state, this.camera));
    for (const layer of this.layers) {
      this.followPointer(layer);
      layer.surface.addEventListener("keydown", (event) => this.pressKey(event));
    }
    byId("zoom-in").addEventListener("click", () => this.move((camera) => camera.zoomBy(ZOOM_STEP)));
    byId("zoom-out").addEventListener("click", () => this.move((camera) => camera.zoomBy(1 / ZOOM_STEP)));
    byId("zoom-fit").addEventListener("click", () => this.move((camera) => camera.fit()));
    byId("layers").addEventListener("change", () => this.arrange());
    state.onChange(() => this.drawSoon());
    state.on("zoom", (thing) => this.zoomTo(thing));
    state.on("reveal", (thing) => this.reveal(thing));
    new ResizeObserver(() => this.arrange()).observe(byId("maps"));
    this.offerFindings(model);
    this.arrange();
    this.camera.frame(this.findings);
    this.draw();
  }

  zoomTo(thing) {
    const shared = linesOfGroup(thing).flat();
    this.move((camera) => (shared.length > 0 ? camera.frame(shared, 1) : camera.frame(surroundings(thing))));
  }

  // reveal zooms to a failure or a move, and to anything else only if it is not all in view.
  reveal(thing) {
    const project = this.camera.projection();
    const isInView = (thing.ends ?? spotlight(thing).nodes).every((node) => this.camera.sees(project(node)));
    if (thing.kind === "failure" || thing.kind === "move" || !isInView) this.zoomTo(thing);
  }

  // On a large map, a finding can be a speck. One that is a failure happens again when it is zoomed to.
  offerFindings({ conflict, crossing, added, moves, steps, fibers, openingFailure, firstNew, sharings }) {
    const kinds = [
      ["what is new", firstNew?.risks ? [firstNew] : [], firstNew?.risks],
      ["conflict", [...conflict, ...(crossing?.border ?? [])]], ["additions", added], ["moves", moves], ["worst failure", steps.slice(0, 1), steps[0]?.risks],
      ["shared risk", sharings.slice(0, 1), sharings[0]?.risks.slice(0, 1)], ["overloads", fibers.filter(isOverloaded)], ["failure", openingFailure, openingFailure],
    ];
    const [title, things, risks] = kinds.find(([, found]) => found.length > 0) ?? ["", []];
    this.findings = things.flatMap((thing) => thing.ends ?? surroundings(thing));
    const offer = byId("zoom-findings");
    offer.hidden = this.findings.length === 0;
    offer.textContent = `Zoom to ${title}`;
    offer.addEventListener("click", () => {
      if (risks) this.state.fail(risks);
      this.move((camera) => camera.frame(this.findings));
    });
  }

  // arrange stacks the maps or sets them side by side, whichever draws them larger.
  arrange() {
    const { camera } = this;
    const { clientWidth: width, clientHeight: height } = byId("maps");
    if (width === 0) return; // they are hidden while the page is printed
    for (const { figure } of this.layers) figure.hidden = !["both", figure.id].includes(byId("layers").value);
    byId("maps").classList.toggle("stacked", scaleToFit(camera.whole, width, height / 2 - 24) > scaleToFit(camera.whole, width / 2, height - 24));
    const box = this.layers.find(({ figure }) => !figure.hidden).surface.getBoundingClientRect();
    Object.assign(camera, { width: box.width, height: box.height });
    for (const { surface } of this.layers) surface.setAttribute("viewBox", `0 0 ${box.width} ${box.height}`);
    this.draw();
  }

  move(change) {
    change(this.camera);
    this.drawSoon();
  }

  drawSoon() {
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.frame = null;
    for (const layer of this.layers) layer.draw();
    byId("zoom").textContent = `${Math.round(100 * this.camera.zoom)}%`;
  }

  pressKey(event) {
    const zoomIn = (camera) => camera.zoomBy(ZOOM_STEP);
    const change = {
      ArrowLeft: (camera) => camera.pan(-PAN_STEP, 0),
      ArrowRight: (camera) => camera.pan(PAN_STEP, 0),
      ArrowUp: (camera) => camera.pan(0, -PAN_STEP),
      ArrowDown: (camera) => camera.pan(0, PAN_STEP),
      "+": zoomIn,
      "=": zoomIn,
      "-": (camera) => camera.zoomBy(1 / ZOOM_STEP),
      0: (camera) => camera.fit(),
    }[event.key];
    if (!change || isShortcut(event)) return;
    event.preventDefault();
    this.move(change);
  }

  followPointer(layer) {
    const { state } = this;
    followGestures(layer.surface, {
      hover: (pixel) => {
        state.point(layer.thingAt(pixel));
        layer.surface.classList.toggle("pointing", state.pointed !== null);
      },
      leave: () => state.point(null),
      tap: (pixel) => {
        const thing = layer.thingAt(pixel);
        state.choose(thing);
        if (thing) layer.toggle(thing);
      },
      pan: (right, downward) => this.move((camera) => camera.pan(right, downward)),
      zoom: (factor, pixel) => this.move((camera) => camera.zoomBy(factor, pixel)),
    });
  }
}

// surroundings lists the nodes to bring into view for a thing.
function surroundings(thing) {
  return thing.kind === "node" ? [thing, ...thing.fibers.flatMap((fiber) => fiber.ends)] : spotlight(thing).nodes;
}

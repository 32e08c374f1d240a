// What the reader has failed, chosen and is pointing at. The step bar, the lists, the panels and
// the maps keep none of this themselves: each draws it afresh when it is told of a change.

class State {
  // "network" is what has failed or how it is shown, and "attention" what is chosen or pointed at.
  listeners = { routes: [], network: [], attention: [], zoom: [], reveal: [] };
  chosen = null;
  pointed = null;
  when = "after";

  constructor(model) {
    this.model = model;
    this.move = model.moves[0]; // the one whose routes the maps show
    this.fail(model.openingFailure);
    this.choose(model.firstNew ?? model.steps[0] ?? model.sharings[0] ?? null);
  }

  on(event, listener) {
    this.listeners[event].push(listener);
  }

  onChange(listener) {
    this.on("network", listener);
    this.on("attention", listener);
  }

  tell(event, thing) {
    for (const listener of this.listeners[event]) listener(thing);
  }

  get shown() {
    return this.pointed ?? this.chosen;
  }

  // step is the move or the listed failure that the maps show, if any.
  get step() {
    return this.move ?? this.model.steps.find((failure) => this.shows(failure));
  }

  // strain is what the audit says of the traffic in the network as it is shown, if anything.
  get strain() {
    return this.when === "after" ? this.model.strained.find((failure) => this.shows(failure))?.strain : undefined;
  }

  shows({ risks }) {
    return risks.length === this.failed.size && risks.every((risk) => this.failed.has(risk));
  }

  fail(risks) {
    this.failed = new Set(risks);
    this.effects = assess(this.model, this.failed);
    if (this.chosen?.kind === "failure" && !this.shows(this.chosen)) this.chosen = null;
    this.failure = this.chosen?.kind === "failure" ? this.chosen : [...this.model.failures, ...this.model.strained].find((failure) => this.shows(failure));
    this.tell("network");
  }

  // travel shows the network as it is "before" or "after" the moves.
  travel(when) {
    this.when = when;
    routeLinks(this.model, when);
    this.fail(this.failed);
    this.tell("routes");
  }

  // colorBy marks the routers by their "part" of the conflict, or by their "piece".
  colorBy(kind) {
    colorRouters(this.model, kind);
    if (isRouterSet(this.chosen) && this.chosen.kind !== kind) this.chosen = null;
    this.tell("network");
  }

  // causesOf lists the failed risks that put a cross on a fiber, a node or a router's risk.
  causesOf(thing) {
    const strikes = (risk) => risk.takes.fibers.includes(thing) || risk.nodes?.includes(thing) || (thing.isOneRouter && risk.takes.routers.includes(thing.routers[0]));
    return [...this.failed].filter((risk) => risk === thing || strikes(risk));
  }

  // toggle restores whatever has taken a thing down, or else fails it.
  toggle(thing, causes = this.causesOf(thing)) {
    if (causes.length > 0) this.fail([...this.failed].filter((risk) => !causes.includes(risk)));
    else if (thing.isRisk) this.fail([...this.failed, thing]);
  }

  choose(thing) {
    this.chosen = thing;
    this.pointed = null;
    this.move = moveOf(thing) ?? this.move;
    if (thing?.risks) this.fail(thing.kind === "sharing" ? thing.risks.slice(0, 1) : thing.risks);
    if (isRouterSet(thing) && thing.kind !== this.model.coloredBy) this.colorBy(thing.kind);
    this.tell("attention");
  }

  // visit chooses a thing from outside the maps, which then bring it into view.
  visit(thing) {
    this.choose(thing);
    this.tell("reveal", thing);
  }

  point(thing) {
    if (thing === this.pointed) return;
    this.pointed = thing;
    this.tell("attention");
  }
}

const moveOf = (thing) => (thing?.kind === "move" ? thing : (thing?.move ?? thing?.mendedBy));

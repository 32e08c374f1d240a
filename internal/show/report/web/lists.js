// Everything on the maps, as lists that a keyboard can reach. The rows are one tab stop.

const ROWS_PER_BATCH = 200;

const unlessEmpty = (lists) => lists.filter(([, things]) => things.length > 0);

// findingsOf lists, under titles, what the answer has found. A printout holds all of these.
const findingsOf = (model) => unlessEmpty([
  ["Changes", model.changes],
  ["Conflict", model.conflict],
  ["Parts", model.parts],
  ["Added", model.added],
  ["Moves", model.moves],
  [model.moves.length > 0 ? "Mended failures" : "Failures", model.failures],
  ["Not diverse", model.sharings],
  ["Congestion", model.congested],
  ["Overloads", fullestFirst(model.fibers.filter(isOverloaded))],
  ["Broken rules", model.links.filter((link) => link.brokenRule)],
  ["Accepted", model.accepted],
]);

const inventoryOf = (model) => unlessEmpty([
  ["Downtime", model.downtimes],
  ["Likeliest failures", model.likeliest],
  ["Traffic by link", model.fullestLinks],
  ["Traffic by failure", model.strained],
  ["Links", model.links],
  ["Diverse groups", model.diverse.filter((group) => !group.isPair)],
  ["1+1 pairs", model.diverse.filter((group) => group.isPair)],
  ["Fibers", model.fibers],
  ["Loads", model.showsLoads ? model.fibers.filter(hasLimit) : []],
  ["Risk groups", model.groups.filter((group) => !group.isOneRouter)],
  ["Router risks", model.groups.filter((group) => group.isOneRouter)],
  ["Nodes", model.nodes],
  ["Pieces", model.pieces],
]);

class Lists {
  constructor(model, state) {
    this.state = state;
    this.lists = new Map([...findingsOf(model), ...inventoryOf(model)]);
    replaceContent(byId("lists"), [...this.lists].map(([title, things]) => html("option", { value: title }, `${title} (${things.length})`)));
    byId("lists").addEventListener("change", () => {
      byId("search").value = "";
      this.fill();
    });
    byId("search").addEventListener("input", () => this.fill());
    byId("search").addEventListener("keydown", (event) => {
      if (event.key !== "ArrowDown" && event.key !== "Enter") return;
      event.preventDefault();
      this.visitRow(0);
    });
    const box = byId("rows");
    box.addEventListener("scroll", () => {
      if (box.scrollTop + 2 * box.clientHeight > box.scrollHeight) this.extendTo(this.rows.length);
    });
    state.on("network", () => this.rows.forEach((row, index) => this.fillRow(row, this.things[index])));
    state.on("routes", () => this.fill()); // the loads change, and so their order
    state.onChange(() => this.markCurrent());
    this.fill();
  }

  // fill shows the list that the menu names or, during a search, what all lists hold, that one first.
  fill() {
    const sought = byId("search").value.trim();
    const listed = this.lists.get(byId("lists").value) ?? [];
    this.title = sought ? "" : byId("lists").value;
    if (sought) this.things = search([...new Set([listed, ...this.lists.values()].flat())], sought);
    else this.things = this.title === "Loads" ? fullestFirst(listed) : listed;
    this.showsKinds = sought !== "" || this.things.some((thing) => thing.kind !== this.things[0].kind);
    this.rows = [];
    replaceContent(byId("rows"), this.things.length === 0 && html("p", { class: "hint" }, "Nothing in any list matches."));
    this.extendTo(0);
    this.current = null;
    this.setTabStop(this.rows[0]);
    this.markCurrent();
  }

  // extendTo makes rows in batches, as they are scrolled or stepped to.
  extendTo(index) {
    while (this.rows.length < Math.min(index + ROWS_PER_BATCH, this.things.length)) {
      this.rows.push(byId("rows").appendChild(this.newRow(this.rows.length)));
    }
  }

  // markCurrent marks the row of what the maps show, and scrolls the list to it.
  markCurrent() {
    const { chosen, failure, move } = this.state;
    const index = [chosen, failure, move].map((thing) => this.things.indexOf(thing)).find((index) => index >= 0);
    if (index >= this.rows.length) this.extendTo(index);
    const row = this.rows[index];
    if (row === this.current) return;
    this.current?.removeAttribute("aria-current");
    this.current = row;
    if (!row) return;
    row.setAttribute("aria-current", "true");
    this.setTabStop(row);
    // scrollIntoView would also scroll a phone's page away from the maps.
    const box = byId("rows");
    box.scrollTop = clamp(box.scrollTop, row.offsetTop + row.offsetHeight - box.clientHeight, row.offsetTop);
  }

  setTabStop(row) {
    if (this.tabStop) this.tabStop.tabIndex = -1;
    this.tabStop = row && Object.assign(row, { tabIndex: 0 });
  }

  // Focus alone chooses nothing, so that Tab can pass through the list.
  newRow(index) {
    const { state } = this;
    const thing = this.things[index];
    const row = button("row", "", () => {
      state.visit(thing);
      state.toggle(thing);
    });
    row.tabIndex = -1;
    row.addEventListener("pointermove", (event) => event.pointerType === "mouse" && state.point(thing));
    row.addEventListener("pointerleave", () => state.point(null));
    row.addEventListener("keydown", (event) => {
      const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity }[event.key];
      if (by === undefined) return;
      event.preventDefault();
      const startsHere = Math.abs(by) === 1 && row !== this.current;
      this.visitRow(startsHere ? index : index + by);
    });
    this.fillRow(row, thing);
    return row;
  }

  fillRow(row, thing) {
    const tags = tagsOf(thing, this.state);
    const look = [...tags, thing.load, thing.piece?.name].join();
    if (row.dataset.look === look) return;
    row.dataset.look = look;
    if (thing.isRisk) row.setAttribute("aria-pressed", this.state.failed.has(thing));
    replaceContent(row,
      isRouterSet(thing) && routerIcon(pieceColor(thing), thing),
      html("b", {}, this.showsKinds ? titleOf(thing) : nameOf(thing)),
      " ",
      html("span", { class: "gist" }, this.title === "Downtime" ? thing.downtime : gist(thing)),
      this.title === "Loads" && [html("meter", { max: Math.max(thing.limit, 1), value: thing.load, "aria-hidden": "true" }), `${thing.load}/${thing.limit}`],
      this.title === "Likeliest failures" && [" ", minutesAYear(thing.minutes)],
      this.title === "Traffic by link" && worstMeter(thing, this.state.model.traffic),
      tagElements(tags.filter((tag) => tag !== this.title.toLowerCase())),
    );
  }

  visitRow(index) {
    if (this.things.length === 0) return;
    const within = clamp(index, 0, this.things.length - 1);
    this.state.visit(this.things[within]);
    this.rows[within].focus();
  }
}

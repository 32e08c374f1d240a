// The panel that describes whatever is pointed at or chosen.

function showDetails(state) {
  const panel = byId("details");
  const draw = () => {
    // Redrawing removes the button that was pressed, and must not lose the keyboard's place.
    const hadFocus = panel.contains(document.activeElement);
    const thing = state.shown;
    replaceContent(panel, thing ? describe(thing, state) : html("p", { class: "hint" }, "Point at anything on the maps, or choose it in the list, to see its details."));
    if (hadFocus) panel.querySelector("button")?.focus();
  };
  state.on("attention", draw);
  state.on("failure", draw);
  draw();
}

function describe(thing, state) {
  const factsOf = { link: linkFacts, fiber: fiberFacts, node: nodeFacts, group: groupFacts, piece: pieceFacts }[thing.kind];
  const title = html("h2", {}, thing.kind !== "piece" && `${kindOf(thing)} `, nameOf(thing), tagElements(tagsOf(thing, state)));
  return [
    html("div", { class: "toolbar" },
      title,
      thing.isRisk && button("toggle", state.failed.has(thing) ? "Restore" : "Fail", () => state.toggle(thing)),
      button("", "Zoom to", () => state.tell("zoom", thing)),
    ),
    facts(...factsOf(thing, (things, separator) => mentions(things, state, separator), state)),
  ];
}

const shortNumber = (number) => number.toLocaleString("en-US", { maximumFractionDigits: 6 });

function linkFacts(link, list) {
  const { path, candidates } = link;
  const measured = path?.every((fiber) => fiber.length !== undefined);
  const length = measured && `${shortNumber(path.reduce((sum, fiber) => sum + fiber.length, 0))}, in `;
  const reach = [link.maxLength !== undefined && `length ${shortNumber(link.maxLength)}`, link.maxHops !== undefined && count(link.maxHops, "hop")].filter(Boolean);
  return [
    ["Ends", list(link.ends, " – ")],
    ["Lightpath", path ? list(nodesAlong(link, path), " → ") : "None is given, so what takes this link down is unknown."],
    path && ["Fibers", list(path)],
    path && ["Length", [length, count(path.length, "hop")]],
    link.brokenRule && ["Breaks a rule", link.brokenRule],
    candidates && [candidates.length === 1 ? "Pinned to" : "Candidates", candidates.length > 0 ? candidates.map((candidate) => html("div", {}, list(candidate))) : "none: no lightpath is allowed"],
    link.avoid.length > 0 && ["Avoids", list(link.avoid)],
    reach.length > 0 && ["Reach", `at most ${reach.join(" and ")}`],
    link.piece && ["Within", list([link.piece])],
  ];
}

function carried(fibers, list, { model }) {
  const links = [...new Set(fibers.flatMap((fiber) => fiber.links))];
  const unrouted = model.links.filter((link) => !link.path).length;
  if (unrouted === 0) return ["Carries", list(links)];
  const caveat = `${count(unrouted, "link")} with no lightpath`;
  return ["Carries", links.length > 0 ? [list(links), `, and perhaps some of the ${caveat}`] : `unknown: perhaps some of the ${caveat}`];
}

function fiberFacts(fiber, list, state) {
  return [
    ["Ends", list(fiber.ends, " – ")],
    fiber.protected && ["Protected", "It cannot fail alone, only with a risk group or a node."],
    fiber.length !== undefined && ["Length", shortNumber(fiber.length)],
    carried([fiber], list, state),
    fiber.groups.length > 0 && ["Risk groups", list(fiber.groups)],
  ];
}

function nodeFacts(node, list, { model }) {
  return [
    node.isRouter && model.hasPieces && ["Within", node.piece ? list([node.piece]) : "no piece with other routers"],
    node.isRouter && ["Links", list(node.links)],
    ["Fibers", list(node.fibers)],
    node.laidOut && ["Position", "Laid out, since it has none of its own."],
  ];
}

const groupFacts = (group, list, state) => [["Fibers", list(group.fibers)], carried(group.fibers, list, state)];

const pieceFacts = (piece, list) => [["Routers", list(piece.routers)], ["Own links", list(piece.links)]];

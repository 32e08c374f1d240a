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
  state.onChange(draw);
  draw();
}

// Each of these takes a thing, a function that lists other things, and the state.
const FACTS_OF = {
  link: linkFacts, fiber: fiberFacts, node: nodeFacts, group: groupFacts, piece: setFacts, part: setFacts, failure: failureFacts, move: moveFacts,
  diverse: diverseFacts, sharing: sharingFacts, change: changeFacts,
};

function describe(thing, state) {
  const title = html("h2", {}, titleOf(thing), tagElements(tagsOf(thing, state)));
  const isDown = state.causesOf(thing).length > 0;
  return [
    html("div", { class: "toolbar" },
      title,
      (thing.isRisk || isDown) && button("toggle", isDown ? "Restore" : "Fail", () => state.toggle(thing)),
      button("", "Zoom to", () => state.tell("zoom", thing)),
    ),
    facts(...FACTS_OF[thing.kind](thing, (things, separator) => mentions(things, state, separator), state)),
  ];
}

const withUnit = (length, { lengthUnit }) => length.toLocaleString("en-US", { maximumFractionDigits: 6 }) + (lengthUnit ? ` ${lengthUnit}` : "");

function lengthInWords(path, model) {
  const measured = path.every((fiber) => fiber.length !== undefined);
  return [measured && `${withUnit(path.reduce((sum, fiber) => sum + fiber.length, 0), model)}, in `, count(path.length, "hop")];
}

function linkFacts(link, list, state) {
  const { path } = link;
  return [
    ["Ends", list(link.ends, " – ")],
    ...(state.model.traffic ? carrierFacts(link, list, state) : []),
    ["Lightpath", path ? list(nodesAlong(link, path), " → ") : "None is given, so what takes this link down is unknown."],
    ...ruleFacts(link, list, state),
    path && ["Fibers", list(path)],
    path && ["Length", lengthInWords(path, state.model)],
    link.back && ["Way back", list(link.back)],
    link.channels && ["Channels", link.channels.join(", ")],
    link.partner && [link.isStandby ? "Protects" : "Protected by", list([link.partner])],
    link.diverse && ["Diverse in", list(link.diverse)],
    link.move && ["Move", list([link.move])],
    link.groups.length > 0 && ["Risk groups", list(link.groups)],
    link.piece && ["Within", list([link.piece])],
  ];
}

// ruleFacts are what a link asks of its lightpath.
function ruleFacts(link, list, { model }) {
  const { candidates, maxLength, maxHops } = link;
  const reach = [maxLength !== undefined && `${withUnit(maxLength, model)} long`, maxHops !== undefined && count(maxHops, "hop")].filter(Boolean);
  return [
    link.brokenRule && ["Breaks a rule", link.brokenRule],
    candidates && [candidates.length === 1 ? "Pinned to" : "Candidates", candidates.length > 0 ? candidates.map((candidate) => html("div", {}, list(candidate))) : "none: no lightpath is allowed"],
    link.avoid.length > 0 && ["Avoids", list(link.avoid)],
    reach.length > 0 && ["Reach", `at most ${reach.join(" and ")}`],
    link.width && ["Wavelengths", String(link.width)],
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
    fiber.length !== undefined && ["Length", withUnit(fiber.length, state.model)],
    ...roomFacts(fiber, list, state),
    carried([fiber], list, state),
    fiber.groups.length > 0 && ["Risk groups", list(fiber.groups)],
  ];
}

function roomFacts(fiber, _, { model }) {
  const hasLoad = fiber.load > 0 || (model.showsLoads && hasLimit(fiber));
  return [
    fiber.gain && ["Widened", `from ${fiber.limit - fiber.gain} to ${count(fiber.limit, "wavelength")}`],
    hasLoad ? ["Load", loadInWords(fiber)] : hasLimit(fiber) && ["Limit", count(fiber.limit, "wavelength")],
  ];
}

function nodeFacts(node, list, { model }) {
  return [
    node.isRouter && (node.piece || model.hasPieces) && ["Within", node.piece ? list([node.piece]) : "no piece with other routers"],
    node.isRouter && ["Links", list(node.links)],
    node.downtime && ["Cut off for", node.downtime],
    node.optional && ["Optional", "It may be cut off."],
    node.site === node ? ["Fibers", list(node.fibers)] : ["Site", list([node.site])],
    node.routers.some((router) => router !== node) && ["Routers here", list(node.routers)],
    node.groups.length > 0 && ["Risks", list(node.groups)],
    node.laidOut && ["Position", "Laid out, since it has none of its own."],
  ];
}

function groupFacts(group, list, state) {
  const members = [["Fibers", group.fibers], ["Nodes", group.nodes], ["Routers", group.routers], ["Links", group.links]];
  return [
    ...members.map(([term, things]) => things.length > 0 && [term, list(things)]),
    ...extentFacts(group),
    group.takes.fibers.length > 0 && carried(group.takes.fibers, list, state),
  ];
}

function failureFacts(failure, list, state) {
  return [
    ...failure.risks.map((risk) => ["Fails", [list([risk]), " (", gist(risk), ")"]]),
    failure.cutOff.length > 0 && ["Cuts off", list(failure.cutOff)],
    ...(failure.strain ? strainFacts(failure.strain, list, state) : []),
    failure.minutes !== undefined && ["Failed for", minutesAYear(failure.minutes)],
    failure.isAccepted && ["Accepted", "No failure that holds it is judged."],
    failure.unavoidable && ["Unavoidable", "No routing could survive it."],
    failure.mendedBy && [failure.relieved ? "Relieved by" : "Mended by", list([failure.mendedBy])],
  ];
}

function moveFacts({ link, before, after, mends, relieves, separates, shares, risk }, list, { model }) {
  const route = (path) => list(nodesAlong(link, path), " → ");
  return [
    ["Old route", before ? route(before) : "none"],
    ["New route", route(after)],
    ["Mends", list(mends)],
    relieves.length > 0 && ["Lets the traffic fit after", list(relieves)],
    separates.length > 0 && ["Now diverse from", list(separates)],
    shares.length > 0 && ["Now shares a risk with", list(shares)],
    ...(risk ? riskOfMoveFacts(risk, list) : []),
    before && ["Old length", lengthInWords(before, model)],
    ["New length", lengthInWords(after, model)],
    link.channels && ["Channels", link.channels.join(", ")],
  ];
}

function riskOfMoveFacts({ adds, cutsOff, mendedBy, congests, congestsWhileDown, overloads, clashes }, list) {
  return [
    adds && ["Adds the failures", adds],
    cutsOff.length > 0 && ["Routers at risk", list(cutsOff)],
    mendedBy && ["Until the move of", list([mendedBy.move])],
    congests && ["The traffic no longer fits after", congests],
    congestsWhileDown && ["While it is down", "The traffic does not fit."],
    overloads.length > 0 && ["Overloads", list(overloads)],
    clashes.length > 0 && ["Takes a channel of", list(clashes)],
  ];
}

function setFacts({ routers, links }, list) {
  return [["Routers", list(routers)], links.length > 0 && ["Own links", list(links)]];
}

// The legend explains only the signs that this page can show.

const SETS_IN_LEGEND = 5;

// showLegend also offers the choice between a conflict's parts and the pieces that survive.
function showLegend(state) {
  const { model } = state;
  const menu = byId("colors");
  menu.hidden = model.parts.length === 0 || !model.hasPieces;
  menu.addEventListener("change", () => state.colorBy(menu.value));
  const draw = () => {
    menu.value = model.coloredBy;
    replaceContent(byId("legend"), legendOf(model));
  };
  state.on("network", draw);
  draw();
}

function legendOf(model) {
  const { colored, coloredBy } = model;
  const line = (style) => icon((sketch) => sketch.add(style, ICON_LINE));
  const marked = (style, mark) => icon((sketch) => {
    sketch.add(style, ICON_LINE);
    mark(sketch);
  });
  const ringed = icon((sketch) => {
    sketch.add("cut-off", disc(ICON_CENTER, 8.5));
    sketch.add("router", disc(ICON_CENTER, 4));
  });
  const others = colored.length - SETS_IN_LEGEND;
  const entries = [
    ...colored.slice(0, SETS_IN_LEGEND).map((set) => [routerIcon(pieceColor(set), set), `${coloredBy} ${set.number}`]),
    others > 0 && [null, `and ${count(others, `more ${coloredBy}`)}`],
    model.routers.some((router) => !router.piece) && [routerIcon(""), model.hasPieces ? "router on its own" : "router"],
    model.routers.some((router) => router.optional) && [routerIcon("optional"), "optional router"],
    model.sites.some((site) => site.routers.length === 0) && [icon((sketch) => sketch.add("site", disc(ICON_CENTER, 3))), "other node"],
    model.conflict.some((thing) => thing.inConflict) && [marked("marked link", (sketch) => sketch.conflict(ICON_LINE)), "conflict"],
    model.conflict.some((thing) => thing.isScarce) && [line("scarce"), "full fiber of the conflict"],
    model.side.size > 0 && [icon((sketch) => sketch.add("side", "M10 10H20")), "the links must leave this side"],
    ...crossingLegend(model),
    model.groups.some((group) => linesOfGroup(group).length > 0) && [line("stretch"), "shared stretch"],
    model.added.length > 0 && [marked("added", (sketch) => sketch.addedBadge(ICON_CENTER)), "added"],
    model.moves.length > 0 && [line("old-route"), "old route"],
    model.moves.length > 0 && [line("new-route"), "moved link, new route"],
    model.showsLoads && [null, "3/40: load and limit"],
    model.showsLoads && (model.moves.length > 0 || model.fibers.some(isFull)) && [line("full"), "full"],
    model.showsLoads && (model.moves.length > 0 || model.fibers.some(isOverloaded)) && [line("overloaded"), "overloaded"],
    model.traffic && [null, `40%: a link's load under ECMP${model.traffic.isOptimal ? ", not under optimal routing" : ""}`],
    model.traffic && [line("overloaded"), `over the limit of ${percent(model.traffic.limit)} under ECMP`],
    model.fibers.some((fiber) => fiber.protected) && [icon((sketch) => sketch.protectedFiber(ICON_LINE)), "protected"],
    [icon((sketch) => sketch.failedCross(ICON_CENTER, 5)), "failed"],
    [line("down"), "down"],
    model.links.some((link) => !link.path) && [line("link unknown"), "fate unknown"],
    [ringed, "cut off"],
    model.nodes.some((node) => node.laidOut) && [null, `${count(model.nodes.filter((node) => node.laidOut).length, "node")} laid out, not on coordinates`],
  ];
  return entries.filter(Boolean).map((entry) => html("li", {}, entry));
}

// Runs once every other script has been declared.

function main() {
  const model = readModel(JSON.parse(byId("scene").textContent));
  const state = new State(model);
  const sizes = [[model.sites, "node"], [model.fibers, "fiber"], [model.routers, "router"], [model.links, "link"]];
  byId("sizes").textContent = ` · ${sizes.map(([things, noun]) => count(things.length, noun)).join(", ")} · k = ${model.k}`;
  if (model.traffic) byId("link-caption").textContent = `with their ECMP loads; the limit is ${percent(model.traffic.limit)}`;
  showLegend(state);
  showOutcome(state);
  showDetails(state);
  showSteps(model, state);
  new Lists(model, state);
  const maps = new Maps(model, state);
  window.addEventListener("beforeprint", () => drawPrintout(state, maps.camera));

  document.addEventListener("keydown", (event) => {
    if (isShortcut(event) || event.target.matches("input")) return;
    if (event.key === "Escape") state.choose(null);
    else if (event.key.toLowerCase() === "z" && state.shown) state.tell("zoom", state.shown);
    else if (event.key === "/") byId("search").focus();
    else return;
    event.preventDefault();
  });
}

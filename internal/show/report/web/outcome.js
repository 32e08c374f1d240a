// The panel that says what has failed and what follows from it.

function showOutcome(state) {
  const draw = () => {
    const { model, failed, effects } = state;
    const list = (things) => mentions([...things], state);
    const [verdict, sentence] = outcomeOf(state);
    byId("failure-count").textContent = `${count(failed.size, "risk")} failed, ${failed.size > model.k ? "more than" : "of"} k = ${model.k}`;
    byId("outcome").textContent = holdsAccepted(state) ? `${sentence} This failure is accepted.` : sentence;
    byId("outcome").dataset.outcome = verdict;
    replaceContent(byId("effects"), facts(
      failed.size > 0 && ["Failed", list(failed)],
      ...(model.traffic ? ecmpFacts(state, list) : []),
      effects.cutOff.size > 0 && ["Cut off", list(effects.cutOff)],
      effects.dead.size > 0 && ["Routers down", list(effects.dead)],
      effects.outOfService.size > 0 && ["Links down", list(effects.outOfService)],
      effects.down.size > effects.outOfService.size && ["Covered by 1+1", list([...effects.down].filter((link) => !effects.outOfService.has(link)))],
      effects.unknown.size > 0 && ["Fate unknown", list(effects.unknown)],
    ));
  };
  byId("restore").addEventListener("click", () => state.fail([]));
  state.on("network", draw);
  draw();
}

// outcomeOf gives a verdict and a sentence. Routers that stay connected are good news only if the traffic fits too.
function outcomeOf(state) {
  const [verdict, sentence] = connectionOutcome(state);
  if (!state.model.traffic) return [verdict, sentence];
  const [fit, onTraffic] = trafficOutcome(state);
  return [verdict === "broken" || fit === "connected" ? verdict : fit, `${sentence} ${onTraffic}`];
}

function connectionOutcome({ model, failed, effects: { dead, outOfService: down, unknown, cutOff, surelyConnected } }) {
  const atLeast = unknown.size > 0 ? "At least " : "";
  if (cutOff.size > 0) {
    const cause = failed.size === 0 ? ", even with no failure" : `, with ${atLeast.toLowerCase()}${count(down.size, "link")} down`;
    return ["broken", `${atLeast}${count(cutOff.size, "router")} cut off${cause}.`];
  }
  if (!surelyConnected) return ["unknown", `Whether the routers stay connected depends on ${count(unknown.size, "link")} with no lightpath.`];
  if (failed.size === 0) return ["idle", "Nothing has failed."];
  const routers = `${dead.size > 0 ? "remaining " : ""}${model.routers.some((router) => router.optional) ? "required " : ""}routers`;
  return ["connected", `${atLeast}${count(down.size, "link")} down. The ${routers} stay connected.`];
}

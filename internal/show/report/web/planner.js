// A planner's requirements and findings: diverse links, accepted failures, downtime, and changes since a baseline.

function readPlanner(model, planner, risks) {
  const { nodes, fibers, links } = model;
  const newFailure = (failed) => ({ kind: "failure", name: nameOfFailure(failed), risks: failed, cutOff: [] });
  model.accepted = (planner.accepted ?? []).map((failure) => ({ ...newFailure(pick(risks, failure)), isAccepted: true }));
  for (const { risks: failed } of model.accepted) if (failed.length === 1) failed[0].isAccepted = true;

  model.diverse = (planner.diverse ?? []).map((group) => ({ ...group, kind: "diverse", links: pick(links, group.links) }));
  for (const group of model.diverse) {
    for (const link of group.links) (link.diverse ??= []).push(group);
    if (!group.isPair) continue;
    const [working, standby] = group.links;
    Object.assign(working, { partner: standby });
    Object.assign(standby, { partner: working, isStandby: true });
  }
  model.sharings = (planner.sharings ?? []).map((sharing) => {
    const pair = pick(links, sharing.links);
    mark(pair, "isNotDiverse");
    return { kind: "sharing", name: pair.map((link) => link.name).join(" and "), links: pair, risks: pick(risks, sharing.risks), fibers: pick(fibers, sharing.fibers) };
  });

  model.downtimes = (planner.downtimes ?? []).map(({ router, minutes }) => Object.assign(nodes[router], { downtime: `${minutes} a year` }));
  const listed = new Map(model.failures.map((failure) => [keyOfRisks(failure.risks), failure]));
  model.likeliest = (planner.likeliest ?? []).map((failure) => {
    const failed = pick(risks, failure.risks);
    return listed.get(keyOfRisks(failed)) ?? { ...failure, ...newFailure(failed), cutOff: pick(nodes, failure.cutOff) };
  });
  model.changes = (planner.changes ?? []).map((change) => ({ ...change, kind: "change", risks: change.risks && pick(risks, change.risks) }));
  for (const change of model.changes) if (change.risks) change.name = nameOfFailure(change.risks);
  model.firstNew = model.changes.find(({ status }) => status === "new" || status === "worse");
}

// A 1+1 pair is in service while either of its links is up.
const isOutOfService = (link, down) => down.has(link) && (!link.partner || down.has(link.partner));

const holdsAccepted = ({ model, failed }) => model.accepted.some(({ risks }) => risks.every((risk) => failed.has(risk)));

const minutesAYear = (minutes) => `${minutes.toLocaleString("en-US", { maximumSignificantDigits: 4 })} minutes a year`;

function diverseFacts({ links, isPair }, list, { model }) {
  const sharings = model.sharings.filter((sharing) => sharing.links.every((link) => links.includes(link)));
  return [
    ...(isPair ? [["Working", list([links[0]])], ["Standby", list([links[1]])]] : [["Links", list(links)]]),
    sharings.length > 0 && ["Not diverse", list(sharings, "; ")],
  ];
}

function sharingFacts({ links, risks, fibers }, list, { model }) {
  return [
    ["Links", list(links)],
    ["Share", list(risks)],
    fibers.length > 0 && ["Common fibers", list(fibers)],
    fibers.length > 0 && ["Common length", lengthInWords(fibers, model)],
  ];
}

function changeFacts({ what, was, risks }, list) {
  return [["Finding", what], was && ["Before", was], risks?.length > 0 && ["Fails", list(risks)]];
}

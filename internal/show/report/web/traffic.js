// The traffic on the page. The loads on the map are always those of ECMP, which the page works out for
// whatever has failed. The audit's figures are under the instance's routing, and for the listed failures.

// A utilization that exceeds the limit by no more than this share is at the limit, but for rounding.
const ROUNDING_ERROR = 1e-13;
const MOST_LOADS_IN_CROWD = 12;

// readTraffic makes a failure of each that the audit lists, with its figures as its strain.
function readTraffic(model, traffic, risks) {
  Object.assign(model, { strained: [], congested: [], fullestLinks: [] });
  if (!traffic) return;
  const { nodes, links } = model;
  model.traffic = { ...traffic, sinks: traffic.sinks ?? [], routing: traffic.isOptimal ? "optimal routing" : "ECMP" };
  for (const link of links) {
    Object.assign(link, traffic.links[link.index]);
    if (link.worst) link.worst.risks = pick(risks, link.worst.risks);
  }
  const disconnecting = new Map(model.failures.filter((failure) => !failure.mendedBy).map((failure) => [keyOfRisks(failure.risks), failure]));
  model.strained = (traffic.failures ?? []).map((strain) => {
    const failed = pick(risks, strain.risks);
    const failure = disconnecting.get(keyOfRisks(failed)) ?? { kind: "failure", name: nameOfFailure(failed), risks: failed, cutOff: [] };
    const overloads = [...new Set(pick(links, strain.overloads))];
    const longest = strain.longest && { ...strain.longest, ends: pick(nodes, strain.longest.ends) };
    return Object.assign(failure, { strain: { ...strain, overloads, longest }, isCongested: strain.lost > 0 || overloads.length > 0 });
  });
  model.congested = model.strained.filter((failure) => failure.isCongested);
  model.fullestLinks = links.filter((link) => link.worst).sort((a, b) => b.worst.utilization - a.worst.utilization);
}

const keyOfRisks = (risks) => risks.map(({ kind, index }) => kind + index).sort().join();

// assessTraffic adds to the loads each link's utilization in its fuller direction, and what is over the limit.
function assessTraffic(model, effects) {
  const { loads, lost } = routeByECMP(model, effects);
  const utilizations = new Map([...loads].map(([link, both]) => [link, Math.max(...both)]).sort((a, b) => b[1] - a[1]));
  const overloads = new Set([...utilizations.keys()].filter((link) => utilizations.get(link) * (1 - ROUNDING_ERROR) > model.traffic.limit));
  return { loads, lost, utilizations, overloads, peak: utilizations.values().next().value ?? 0 };
}

// Like the audit, it rounds up what is just halfway, whichever way the errors fell.
const percent = (utilization) => `${(utilization * (1 + 10 * ROUNDING_ERROR)).toLocaleString("en-US", { maximumFractionDigits: 2 })}%`;

const gbps = (rate) => `${rate.toLocaleString("en-US", { maximumSignificantDigits: 9 })} Gbit/s`;

// trafficOutcome gives a verdict and a sentence. Where ECMP does not fit, only the audit can speak for optimal routing.
function trafficOutcome({ model: { traffic }, effects: { ecmp }, strain }) {
  const limit = percent(traffic.limit);
  const against = (peak, isOver) => `the fullest link is at ${percent(peak)}, ${isOver ? "over" : "within"} the limit of ${limit}.`;
  if (ecmp.lost > 0) return ["broken", `${gbps(ecmp.lost)} of the traffic is lost.`];
  if (traffic.isOptimal && strain) {
    const isOver = strain.overloads.length > 0;
    return [isOver ? "broken" : "connected", `Under optimal routing ${against(strain.utilization, isOver)}`];
  }
  const sentence = `Under ECMP ${against(ecmp.peak, ecmp.overloads.size > 0)}`;
  if (ecmp.overloads.size === 0) return ["connected", sentence];
  return traffic.isOptimal ? ["unknown", `${sentence} Optimal routing may do better; the audit has no figure for this.`] : ["broken", sentence];
}

// ecmpFacts are for the panel of the failure.
function ecmpFacts({ model: { traffic }, effects: { ecmp } }, list) {
  return [
    ["ECMP peak", [percent(ecmp.peak), traffic.isOptimal && ". The map shows ECMP loads, not those of optimal routing."]],
    ecmp.overloads.size > 0 && ["ECMP overloads", list(ecmp.overloads)],
  ];
}

function carrierFacts(link, list, { model: { traffic }, effects: { ecmp } }) {
  if (link.isStandby) return [];
  const { worst, ends } = link;
  const load = ecmp.loads.get(link);
  return [
    ["Capacity", `${gbps(link.capacity)}, with a metric of ${link.metric}`],
    load && ["ECMP load", [0, 1].map((way) => html("div", {}, `${percent(load[way])} from `, nameOf(ends[way])))],
    worst && ["Worst load", [`${percent(worst.utilization)} under ${traffic.routing}, `, worst.risks.length > 0 ? ["after ", list(worst.risks, " + ")] : "while nothing fails"]],
  ];
}

function strainFacts({ utilization, lost, overloads, longest }, list, { model }) {
  const extent = longest && (longest.length === undefined ? count(longest.fibers, "fiber") : withUnit(longest.length, model));
  return [
    lost > 0 && ["Traffic lost", gbps(lost)],
    ["Fullest link", `${percent(utilization)} under ${model.traffic.routing}`],
    overloads.length > 0 && ["Overloads", list(overloads)],
    longest && ["Longest path", [list(longest.ends, " → "), `: ${extent}, over ${count(longest.links, "link")}`]],
  ];
}

const strainInBrief = ({ lost, utilization }) => (lost > 0 ? `loses ${gbps(lost)}` : `fills a link to ${percent(utilization)}`);

// worstMeter is a link's worst utilization, on a scale whose middle is the limit.
const worstMeter = ({ worst }, { limit }) => [
  html("meter", { max: 2 * limit, high: limit, optimum: 0, value: worst.utilization, "aria-hidden": "true" }),
  percent(worst.utilization),
];

// Each link that is long enough on screen shows its utilization or, in a crowd, only the fullest do.
// It is rounded up, so that no overload looks as if it fitted.
function nameUtilizations({ lines, camera, state, isCrowded }, labels) {
  const { utilizations, overloads } = state.effects.ecmp;
  for (const link of [...utilizations.keys()].filter((link) => lines.has(link)).slice(0, isCrowded ? MOST_LOADS_IN_CROWD : MOST_NAMED_LOADS)) {
    const label = `${Math.ceil(utilizations.get(link) * (1 - ROUNDING_ERROR))}%`;
    nameLoad(labels, camera, lines.get(link), label, overloads.has(link), overloads.size <= MOST_NAMED_MARKS);
  }
}

// Routes the demands by ECMP, as the checker does: each router splits its traffic for another
// evenly over its links that lie on shortest paths.

// routeByECMP gives each link that is up its utilization in percent, from its source and back.
// A 1+1 pair counts as its working link. Traffic is lost if it has no path, though both of its ends live.
function routeByECMP({ nodes, links, traffic }, { down, dead }) {
  const loads = new Map(links.filter((link) => !link.isStandby && !isOutOfService(link, down)).map((link) => [link, [0, 0]]));
  const exits = nodes.map(() => []);
  for (const [{ ends, metric, capacity }, load] of loads) {
    for (const way of [0, 1]) exits[ends[way].index].push({ to: ends[1 - way].index, metric, capacity, load, way });
  }
  let lost = 0;
  for (const { router, sources, rates } of traffic.sinks) {
    if (dead.has(nodes[router])) continue;
    const distances = distancesTo(router, exits);
    const held = new Float64Array(nodes.length);
    sources.forEach((source, place) => {
      if (distances[source] < Infinity) held[source] += rates[place];
      else if (!dead.has(nodes[source])) lost += rates[place];
    });
    const senders = [...distances.keys()].filter((node) => node !== router && distances[node] < Infinity);
    for (const node of senders.sort((a, b) => distances[b] - distances[a])) {
      const onward = exits[node].filter(({ to, metric }) => distances[to] + metric === distances[node]);
      const share = held[node] / onward.length;
      for (const { to, capacity, load, way } of onward) {
        held[to] += share;
        load[way] += (100 * share) / capacity;
      }
    }
  }
  return { loads, lost };
}

// distancesTo passes each improvement on until none is left. A metric is the same both ways.
function distancesTo(sink, exits) {
  const distances = new Float64Array(exits.length).fill(Infinity);
  distances[sink] = 0;
  const improved = new Set([sink]); // a queue that holds each node at most once
  for (const node of improved) {
    improved.delete(node);
    for (const { to, metric } of exits[node]) {
      if (distances[node] + metric >= distances[to]) continue;
      distances[to] = distances[node] + metric;
      improved.add(to);
    }
  }
  return distances;
}

// What a failure does, by the checker's rules. A link with no lightpath is down only
// if no fibers join its ends any more. Otherwise its fate is unknown, so routers are
// cut off only if they are with all such links up, and safe only if with all down.

function assess(model, failed) {
  const taken = (part) => new Set([...failed].flatMap((risk) => risk.takes[part]));
  const [dark, dead, down] = ["fibers", "routers", "links"].map(taken);
  const lit = components(model.fibers.filter((fiber) => !dark.has(fiber)));
  const unknown = new Set();
  for (const link of model.links) {
    const isHit = link.path ? ridden(link).some((fiber) => dark.has(fiber)) : lit(link.ends[0].site) !== lit(link.ends[1].site);
    if (isHit || link.isUnbuilt) down.add(link);
    if (!link.path && !down.has(link) && dark.size > 0) unknown.add(link);
  }
  const alive = model.routers.filter((router) => !dead.has(router) && !router.optional);
  const maybeUp = model.links.filter((link) => !down.has(link));
  const cutOff = outsideLargest(alive, maybeUp);
  const surelyConnected = outsideLargest(alive, maybeUp.filter((link) => !unknown.has(link))).size === 0;
  const outOfService = new Set(model.links.filter((link) => isOutOfService(link, down)));
  const ecmp = model.traffic && assessTraffic(model, { down, dead });
  return { ecmp, dark, dead, down: new Set(model.links.filter((link) => down.has(link))), outOfService, unknown, cutOff, surelyConnected };
}

// components returns a function that names each node's component.
function components(edges) {
  const parents = new Map();
  function find(node) {
    let root = node;
    while (parents.has(root)) root = parents.get(root);
    while (node !== root) {
      const next = parents.get(node);
      parents.set(node, root);
      node = next;
    }
    return root;
  }
  for (const { ends } of edges) {
    const [a, b] = ends.map(find);
    if (a !== b) parents.set(a, b);
  }
  return find;
}

// Among components of equal size, that of the first router counts as the largest.
function outsideLargest(routers, links) {
  const find = components(links);
  const sizes = new Map();
  for (const router of routers) sizes.set(find(router), (sizes.get(find(router)) ?? 0) + 1);
  let largest;
  for (const [root, size] of sizes) if (!largest || size > sizes.get(largest)) largest = root;
  return new Set(routers.filter((router) => find(router) !== largest));
}

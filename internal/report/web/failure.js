// What a failure does, by the checker's rules. A link with no lightpath is down only
// if no fibers join its ends any more. Otherwise its fate is unknown, so routers are
// cut off only if they are with all such links up, and safe only if with all down.

function assess(model, failed) {
  const dark = new Set([...failed].flatMap(fibersOf));
  const lit = components(model.fibers.filter((fiber) => !dark.has(fiber)));
  const down = new Set();
  const unknown = new Set();
  for (const link of model.links) {
    if (link.path ? link.path.some((fiber) => dark.has(fiber)) : lit(link.ends[0]) !== lit(link.ends[1])) down.add(link);
    else if (!link.path && dark.size > 0) unknown.add(link);
  }
  const alive = model.routers.filter((router) => !failed.has(router));
  const maybeUp = model.links.filter((link) => !down.has(link));
  const cutOff = outsideLargest(alive, maybeUp);
  const surelyConnected = outsideLargest(alive, maybeUp.filter((link) => !unknown.has(link))).size === 0;
  return { dark, down, unknown, cutOff, surelyConnected };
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

// Which arcs the map and the table of arcs show. An arc must pass every filter that is set.
const FULLNESS = [
  { label: "no load", has: (row) => row.load === 0, colour: "#8d99a6" },
  { label: "under 50%", has: (row) => row.fullness < 0.5, colour: "#8fbce6" },
  { label: "50–80%", has: (row) => row.fullness < 0.8, colour: "#4f93d2" },
  { label: "80–99%", has: (row) => row.fullness < 1 - ROUND_OFF, colour: "#173f73" },
  { label: "full", has: () => true, colour: "#e07b00" },
];
const fullnessOf = (row) => FULLNESS.find((kind) => kind.has(row));
const FILTER_IDS = ["by-node", "by-hub", "by-tree", "by-size", "by-fullness", "by-change", "least-load"];
const byName = new Intl.Collator("en", { numeric: true }).compare;

/** Each path of the design, working or backup, as [commodity, arcs, whether it is a backup]. */
function walksOf(view) {
  return (view.walks ??= [...view.routes].flatMap(([commodity, paths]) =>
    paths.flatMap((path) => [[commodity, path[1], false], ...(path[4] ? [[commodity, path[4][1], true]] : [])])));
}
const arcsOfWalks = (view, isWanted) => new Set(walksOf(view).filter(isWanted).flatMap(([, arcs]) => arcs));

/** The routing trees by their names. Without any, the routes to one destination or from one origin stand for a tree. */
function treeNamesOf(view, commodity) {
  if (view.trees.size) return view.trees.has(commodity) ? [view.trees.get(commodity)] : [];
  const [, origin, destination] = view.commodities[commodity];
  return [`to ${view.nodes[destination]}`, `from ${view.nodes[origin]}`];
}

/** By id, in the order of their prices: the arcs that have the size. */
function sizesIn(view) {
  const sizes = new Map();
  for (const [arc, row] of view.open) {
    for (const [id, units, price, empty] of row.sizes) (sizes.get(id) ?? sizes.set(id, []).get(id)).push({ arc, row, units, price, empty });
  }
  const unitPrice = (uses) => sum(uses, (use) => use.price) / (sum(uses, (use) => use.row.length ?? 1) || 1);
  return new Map([...sizes].sort(([, one], [, other]) => unitPrice(one) - unitPrice(other)));
}

/** Offers what this view has, and keeps a choice that it still has. A filter without choices is hidden. */
function offerFilters(view) {
  const offer = (id, names, values = names) => {
    const select = byId(id);
    const chosen = select.value;
    const options = document.createDocumentFragment();
    names.forEach((name, at) => options.append(html("option", { value: values[at] }, name)));
    select.replaceChildren(html("option", { value: "" }, "all"), options);
    select.value = values.map(String).includes(chosen) ? chosen : "";
    select.parentNode.hidden = !names.length;
  };
  const hubs = [...view.hubs.keys()].sort((one, other) => byName(view.nodes[one], view.nodes[other]));
  offer("by-hub", hubs.map((node) => view.nodes[node]), hubs);
  offer("by-tree", [...new Set([...view.routes.keys()].flatMap((commodity) => treeNamesOf(view, commodity)))].sort(byName));
  offer("by-size", [...view.sizes.keys()]);
  const rows = [...view.open.values()];
  const kinds = new Set(rows.map(fullnessOf));
  const hasEmpty = rows.some((row) => row.empty);
  offer("by-fullness", [...FULLNESS.filter((kind) => kinds.has(kind)).map((kind) => kind.label), ...(hasEmpty ? ["with empty units"] : [])]);
  offer("by-change", view.scenario ? ["changed", "opened", "closed", "resized", "unchanged"] : []);
  byId("colour").parentNode.hidden = !view.sizes.size;
  byId("show-empty").parentNode.hidden = !hasEmpty;
  byId("show-backups").parentNode.hidden = !walksOf(view).some(([, , isBackup]) => isBackup);
}

/** The node with this very name, or else all whose names hold it. */
function nodesNamed(view, name) {
  const exact = view.nodes.indexOf(name);
  const part = name.trim().toLowerCase();
  return exact >= 0 ? [exact] : [...view.nodes.keys()].filter((node) => view.nodes[node].toLowerCase().includes(part));
}

/** The open and the closed arcs that pass, and the nodes that the filters name. A closed arc counts as it was. */
function applyFilters(view) {
  const [name, hub, tree, size, fullness, change, load] = FILTER_IDS.map((id) => byId(id).value);
  const tests = [];
  let nodes = [];
  const follow = (isWanted) => {
    const [now, before] = [view, baseView].map((one) => arcsOfWalks(one, (walk) => isWanted(one, walk)));
    tests.push((arc) => (view.open.has(arc) ? now : before).has(arc));
  };
  if (name) {
    nodes = nodesNamed(view, name);
    const named = new Set(nodes);
    tests.push((arc) => named.has(view.arcs[arc][1]) || named.has(view.arcs[arc][2]));
  }
  if (hub) {
    nodes = [...nodes, Number(hub)];
    follow((one, [commodity, arcs]) => stepsOf(one, commodity, arcs).some(([, from], at) => at > 0 && from === Number(hub)));
  }
  if (tree) follow((one, [commodity, , isBackup]) => !isBackup && treeNamesOf(one, commodity).includes(tree));
  if (size) tests.push((arc, row) => row.sizes.some(([id]) => id === size));
  if (fullness) tests.push((arc, row) => (fullness === "with empty units" ? row.empty > 0 : fullnessOf(row).label === fullness));
  if (change) tests.push((arc) => [view.changes.get(arc) ?? "unchanged", view.changes.has(arc) && "changed"].includes(change));
  if (load) tests.push((arc, row) => row.load >= Number(load));
  const all = [...view.open.keys(), ...(view.scenario?.closed ?? [])];
  const arcs = all.filter((arc) => tests.every((passes) => passes(arc, view.open.get(arc) ?? baseView.open.get(arc))));
  return { arcs: new Set(arcs), nodes: nodes.length <= 20 ? nodes : [], isSet: tests.length > 0 };
}

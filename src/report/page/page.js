// Fills the page, and ties its parts together.
const MOST_VIOLATIONS = 10;
const baseView = viewOf(null);
let view = baseView;
const map = new NetworkMap(byId("map"), ({ node, arc }) => {
  if (node >= 0) return filterBy("by-node", view.nodes[node]);
  byId("commodity").value = "";
  showRoute();
  if (arc < 0) return;
  map.marks = { ...NO_MARKS, arcs: [arc] };
  map.draw();
  arcTable.reveal(arc);
});

function showFigures() {
  const { status, cost, bound } = view.result;
  const figures = [["status", view.isInvalid ? "not valid" : status], ["cost", number(cost)]];
  if (bound !== null) figures.push(["lower bound", number(bound)]);
  if (cost !== null && bound !== null) figures.push(["proven gap", percent(cost ? 1 - bound / cost : 0, 2)]);
  const possible = { "open arcs": view.arcs.length, "open hubs": [...view.sites.values()].filter(([capacity]) => capacity !== 0).length };
  for (const [name, value] of cost === null ? [] : totalsOf(view)) {
    if (value !== null) figures.push([name, number(value) + (name in possible ? ` of ${number(possible[name])}` : "")]);
  }
  if (view.unserved.size) figures.push(["unserved", `${number(view.unserved.size)} of ${number(view.commodities.length)}`]);
  const isAgainstBase = view.scenario && !isTwoDesigns && cost !== null && data.base.cost !== null;
  for (const [at, [part]] of isAgainstBase ? COST_PARTS.entries() : []) {
    const change = (view.result.parts[at] ?? 0) - (baseView.result.parts[at] ?? 0);
    if (change) figures.push([`${part}, against the base`, signed(change)]);
  }
  byId("figures").replaceChildren(...figures.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))));
}

function showReason() {
  const { status, cost, reason, broken } = view.result;
  const overloaded = [view.overloadedArcs.length && "arcs", view.overloadedHubs.size && "hubs"].filter(Boolean).join(" and ");
  const unknown = `No design was found, and none is ruled out.${overloaded && ` The map shows the ${overloaded} that stayed overloaded.`}`;
  const lead = status === "infeasible" ? `Infeasible${reason && `: ${reason}`}.`
    : view.isInvalid ? "This design is not valid:"
    : cost === null ? unknown + (broken.length ? " These rules stayed broken:" : "") : "";
  const listed = [...broken.slice(0, MOST_VIOLATIONS), ...(broken.length > MOST_VIOLATIONS ? [`and ${number(broken.length - MOST_VIOLATIONS)} more`] : [])];
  byId("reason").replaceChildren(lead, html("ul", {}, ...listed.map((text) => html("li", {}, text))));
  byId("reason").hidden = !lead;
}

function showFiltered() {
  const shown = applyFilters(view);
  const open = [...shown.arcs].filter((arc) => view.open.has(arc)).length;
  byId("shown").textContent = shown.isSet ? `${number(open)} of ${number(view.open.size)} open arcs` : "";
  byId("reset").hidden = !shown.isSet;
  map.shown = shown;
  map.options = {
    bySize: byId("colour").value === "size" && view.sizes.size > 0,
    ...Object.fromEntries(["unbuilt", "empty", "backups"].map((name) => [name, byId(`show-${name}`).checked])),
  };
  map.scale ? map.draw() : map.fit();
  showArcs([...shown.arcs]);
}

function showView(next) {
  view = next;
  view.sizes ??= sizesIn(view);
  byId("map-title").textContent = view.scenario?.name ?? data.study?.before ?? (data.study ? "Base" : "Network");
  const changes = view.scenario?.changes ?? [];
  const listed = changes.slice(0, 8).join("; ") + (changes.length > 8 ? `; and ${changes.length - 8} more` : "");
  const directions = new Set([...view.links.values()].map(([direction]) => direction));
  const ways = (directions.has("duplex") ? "A duplex arc is as full as its fuller direction. " : "") +
    (directions.has("shared") || directions.has("duplex") ? "Two-way arcs have no arrow, and one-way arcs keep right" : "Arcs keep right");
  byId("map-note").textContent = `${listed ? `Changes: ${listed}. ` : ""}Width shows the load. ${ways}. Drag to pan, scroll to zoom, ` +
    `and click a node to see only its arcs.${data.given ? "" : " There are no coordinates, so the layout is schematic."}`;
  showFigures();
  showReason();
  drawSplit(view.result);
  showSizes();
  showHubs();
  showUnserved();
  offerFilters(view);
  map.show(view);
  showFiltered();
  listCommodities();
  showRoute();
}

const isTwoDesigns = data.study?.before !== undefined;
document.title = `${data.title}: network design`;
byId("title").textContent = data.title;
byId("show-unbuilt").checked = data.arcs.length <= 250;
byId("filters").oninput = showFiltered;
byId("reset").onclick = () => {
  for (const id of FILTER_IDS) byId(id).value = "";
  showFiltered();
};
byId("by-node").onfocus = () => byId("node-names").replaceChildren(...map.byTraffic.slice(0, MOST_LISTED).map((node) => html("option", { value: view.nodes[node] })));
byId("zoom-in").onclick = () => map.zoom(1.6);
byId("zoom-out").onclick = () => map.zoom(1 / 1.6);
byId("fit").onclick = () => map.fitShown();
byId("save").onclick = () => map.save(view.scenario?.name ?? "map");
byId("commodity").onchange = showRoute;
byId("filter").oninput = () => {
  listCommodities();
  showRoute();
};
if (data.study) (isTwoDesigns ? showTwoDesigns : showComparison)(data.study);
else showView(baseView);
showBottlenecks(view);
byId("history-part").hidden = !data.history.length;
if (data.history.length) drawHistory(data.history, view.result.seconds);

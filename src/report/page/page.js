// Fills the page, and ties its parts together.
const MOST_LISTED = 2000;
const map = new NetworkMap(byId("map"));
const baseView = viewOf(null);
let view = baseView;

function tableRow(tag, cells, choose) {
  const row = html("tr", choose ? { tabindex: 0 } : {}, ...cells.map((cell) => html(tag, {}, cell)));
  if (!choose) return row;
  row.onclick = () => {
    for (const other of row.parentNode.children) other.setAttribute("aria-selected", other === row);
    choose();
  };
  row.onkeydown = (event) => event.key === "Enter" && row.click();
  return row;
}

function showFigures() {
  const { status, cost, bound, reason, overloads } = view.result;
  const figures = [["status", status], ["cost", number(cost)], ["lower bound", number(bound)]];
  if (cost !== null && bound !== null) figures.push(["proven gap", percent(cost ? 1 - bound / cost : 0, 2)]);
  if (cost !== null) figures.push(["open arcs", `${number(view.open.size)} of ${number(view.arcs.length)}`]);
  byId("figures").replaceChildren(...figures.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))));
  const unknown = `No design was found, and none is ruled out.${overloads.length ? " The map shows the arcs that stayed overloaded." : ""}`;
  byId("reason").textContent = reason ? `Infeasible: ${reason}.` : cost === null ? unknown : "";
  byId("reason").hidden = !byId("reason").textContent;
}

function listCommodities() {
  const wanted = byId("filter").value.trim().toLowerCase();
  const rerouted = new Set(view.scenario?.rerouted);
  const found = [...view.routes.keys()]
    .map((index) => [index, `${rerouted.has(index) ? "● " : ""}${view.commodities[index][0]}: ${between(view, view.commodities[index])}`])
    .filter(([, label]) => label.toLowerCase().includes(wanted))
    .sort(([one], [other]) => rerouted.has(other) - rerouted.has(one) || one - other);
  const select = byId("commodity");
  const chosen = select.value;
  const options = found.slice(0, MOST_LISTED).map(([value, label]) => html("option", { value }, label));
  select.replaceChildren(html("option", { value: "" }, "(none)"), ...options);
  select.value = chosen;
  const notes = [rerouted.size && "● rerouted.", found.length > MOST_LISTED && `Type to find the other ${number(found.length - MOST_LISTED)}.`];
  byId("list-note").textContent = notes.filter(Boolean).join(" ");
}

function showRoute() {
  const index = byId("commodity").value === "" ? -1 : Number(byId("commodity").value);
  const paths = view.routes.get(index) ?? [];
  const arcsOf = (routes) => [...new Set(routes.flatMap(([, arcs]) => arcs))];
  const item = (step) => html("li", {}, `${between(view, step)} `, html("span", {}, describeLoad(view, step[0])));
  byId("route").replaceChildren(...paths.flatMap(([count, arcs]) => [
    html("p", {}, `${count > 1 || paths.length > 1 ? `${number(count)} × ` : ""}${arcs.length} ${arcs.length === 1 ? "arc" : "arcs"}, with their loads:`),
    html("ol", {}, ...stepsOf(view, index, arcs).map(item)),
  ]));
  if (index < 0 && view.routes.size) byId("route").append(html("p", { class: "note" }, "Select a commodity to see its route."));
  const moved = view.scenario?.rerouted.includes(index);
  const steps = paths.flatMap(([, arcs]) => stepsOf(view, index, arcs));
  map.mark({ arcs: arcsOf(paths), steps, before: moved ? arcsOf(baseRoutes.get(index)) : [], nodes: view.commodities[index]?.slice(1) ?? [] });
}

function showView(next) {
  view = next;
  byId("map-title").textContent = view.scenario ? view.scenario.name : data.study ? "Base" : "Network";
  const changes = view.scenario?.changes ?? [];
  const listed = changes.slice(0, 8).join("; ") + (changes.length > 8 ? `; and ${changes.length - 8} more` : "");
  const directions = new Set([...view.links.values()].map(([direction]) => direction));
  const ways = (directions.has("duplex") ? ", if duplex in its fuller direction" : "") +
    (directions.has("shared") || directions.has("duplex") ? ". Two-way arcs have no arrow, and one-way arcs keep right" : ", and arcs keep right");
  byId("map-note").textContent = `${listed ? `Changes: ${listed}. ` : ""}Colour shows how full an arc is${ways}. ` +
    `Drag to pan, scroll to zoom.${data.given ? "" : " There are no coordinates, so the layout is schematic."}`;
  showFigures();
  drawSplit(view.result);
  map.marks = NO_MARKS;
  map.show(view);
  listCommodities();
  showRoute();
}

function showBottlenecks() {
  const gains = data.bottlenecks.some(([, , premium]) => premium);
  const negligible = 1e-6 * Math.max(...data.bottlenecks.map(([, price]) => price));
  const shown = (cells) => cells.slice(0, gains ? 4 : 3);
  const rows = data.bottlenecks.map(([arc, price, premium]) =>
    tableRow("td", shown([endsOf(baseView, arc), describeLoad(baseView, arc), rough(price < negligible ? 0 : price), premium ? rough(premium) : "–"]), () => {
      byId("commodity").value = "";
      showRoute();
      map.mark({ arcs: [arc], nodes: data.arcs[arc].slice(1) });
      byId("map").scrollIntoView({ block: "nearest" });
    }));
  if (rows.length) byId("bottlenecks").append(tableRow("th", shown(["arc", "load", "price", "gain from another"]), null), ...rows);
  byId("bottlenecks-note").textContent = rows.length
    ? "Estimates from the bound's multipliers. The price is what a unit of load would pay for room on the arc. " +
      `${gains ? "The gain is what another such arc might save beyond its fixed cost. " : ""}Select a row to see the arc.`
    : "No open arc is nearly full.";
}

function showComparison({ scenarios, pending, improvedBy, paid }) {
  const ends = scenarios.filter((one) => one.change !== null).flatMap((one) => [one.change, one.least ?? 0, one.most ?? 0]);
  const [low, high] = [Math.min, Math.max].map((pick) => ends.reduce((one, other) => pick(one, other), 0));
  const table = byId("scenarios");
  const counted = ["opened", "closed", ...(scenarios.some((one) => one.resized.length) ? ["resized"] : []), "rerouted"];
  table.append(
    tableRow("th", ["scenario", "cost", "change", "", "proven range", "", "effect", ...counted], null),
    tableRow("td", ["(base)", number(data.base.cost), ...Array(5 + counted.length).fill("")], () => showView(baseView)),
  );
  table.lastChild.setAttribute("aria-selected", true);
  for (const one of scenarios) {
    const compared = (text) => (one.change === null ? "" : text);
    const share = data.base.cost ? sign(one.change) + percent(Math.abs(one.change) / data.base.cost, 2) : "";
    table.append(tableRow("td", [
      one.name, number(one.cost), compared(signed(one.change)), compared(share),
      compared(`${signed(one.least)} to ${signed(one.most)}`), rangeBar(one, low, high),
      html("span", { class: one.effect }, one.effect),
      ...counted.map((list) => compared(number(one[list].length))),
    ], () => showView(viewOf(one))));
  }
  byId("comparison-note").textContent = [
    "Select a row to see it on the map. The best possible cost changes by an amount within the proven range; " +
      "while that range holds 0, the effect is unproven.",
    improvedBy !== null && `The base took the design that “${improvedBy}” found.`,
    paid !== null && `No cost includes the ${number(paid)} already paid.`,
    pending && `${number(pending)} more were not finished.`,
  ].filter(Boolean).join(" ");
  byId("comparison").hidden = false;
  for (const id of ["history-title", "bottlenecks-title"]) byId(id).append(", in the base");
}

document.title = `${data.title}: network design`;
byId("title").textContent = data.title;
map.showUnbuilt = byId("show-unbuilt").checked = data.arcs.length <= 250;
byId("show-unbuilt").onchange = (event) => {
  map.showUnbuilt = event.target.checked;
  map.draw();
};
byId("zoom-in").onclick = () => map.zoom(1.6);
byId("zoom-out").onclick = () => map.zoom(1 / 1.6);
byId("fit").onclick = () => map.fit();
byId("save").onclick = () => map.save(view.scenario?.name ?? "map");
byId("commodity").onchange = showRoute;
byId("filter").oninput = () => {
  listCommodities();
  showRoute();
};
if (data.study) showComparison(data.study);
showBottlenecks();
drawHistory(data.history, data.base.seconds);
showView(baseView);

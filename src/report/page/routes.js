// The list of commodities, and the routes of the selected one.
const MOST_LISTED = 2000;

const commodityLabel = (index) => `${view.commodities[index][0]}: ${between(view, view.commodities[index])}`;

function listCommodities() {
  const wanted = byId("filter").value.trim().toLowerCase();
  const rerouted = new Set(view.scenario?.rerouted);
  const found = [...new Set([...view.routes.keys(), ...view.unserved.keys()])]
    .map((index) => [index, `${rerouted.has(index) ? "● " : ""}${view.unserved.has(index) ? "✕ " : ""}${commodityLabel(index)}`])
    .filter(([, label]) => label.toLowerCase().includes(wanted))
    .sort(([one], [other]) => rerouted.has(other) - rerouted.has(one) || one - other);
  const select = byId("commodity");
  const chosen = select.value;
  const options = found.slice(0, MOST_LISTED).map(([value, label]) => html("option", { value }, label));
  select.replaceChildren(html("option", { value: "" }, "(none)"), ...options);
  select.value = chosen;
  const notes = [rerouted.size && "● rerouted.", view.unserved.size && "✕ with unserved copies.",
    found.length > MOST_LISTED && `Type to find the other ${number(found.length - MOST_LISTED)}.`];
  byId("list-note").textContent = notes.filter(Boolean).join(" ");
}

function showRoute() {
  const index = byId("commodity").value === "" ? -1 : Number(byId("commodity").value);
  const paths = view.routes.get(index) ?? [];
  const arcsOf = (routes) => [...new Set(routes.flatMap(([, arcs]) => arcs))];
  const item = (step) => html("li", {}, `${between(view, step)} `, html("span", {}, describeLoad(view, step[0])));
  const backupsOf = (routes) => routes.map((path) => path[4]).filter(Boolean);
  const listed = (lead, path) => [
    html("p", {}, `${lead}${describePath(view, index, path)}, with their loads:`),
    html("ol", {}, ...stepsOf(view, index, path[1]).map(item)),
  ];
  byId("route").replaceChildren(...paths.flatMap((path) => [
    ...listed(path[0] > 1 || paths.length > 1 ? `${number(path[0])} × ` : "", path),
    ...(path[4] ? listed("Backup: ", path[4]) : []),
  ]));
  if (view.unserved.has(index)) {
    const [copies, all, cost] = view.unserved.get(index);
    byId("route").append(html("p", {}, `${all > 1 ? `${number(copies)} of ${number(all)} copies unserved` : "Unserved"}, at a cost of ${number(cost)}.`));
  }
  if (index < 0 && view.routes.size) byId("route").append(html("p", { class: "note" }, "Select a commodity to see its route."));
  const moved = ["rerouted", "newlyUnserved"].some((list) => view.scenario?.[list].includes(index));
  const steps = paths.flatMap(([, arcs]) => stepsOf(view, index, arcs));
  const before = moved ? baseView.routes.get(index) ?? [] : [];
  map.mark({ arcs: arcsOf(paths), backup: arcsOf(backupsOf(paths)), steps, before: arcsOf([...before, ...backupsOf(before)]), nodes: view.commodities[index]?.slice(1) ?? [] });
}

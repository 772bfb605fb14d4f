// The table that compares scenarios with their base, or two designs.
const MOST_PLOTS = 6; // More would push the map far down the page.

/** One plot for each change that scenarios make alone, with several values. `choose` selects a scenario. */
function showSweeps(scenarios, choose) {
  const groups = new Map(scenarios.filter((one) => one.swept).map((one) => [one.swept[0], []]));
  for (const one of scenarios) groups.get(one.swept?.[0])?.push(one);
  const sweeps = [...groups].filter(([, group]) => group.some((one) => one.swept[1] !== group[0].swept[1]));
  for (const [label, group] of sweeps.slice(0, MOST_PLOTS)) {
    group.sort((one, other) => one.swept[1] - other.swept[1]);
    const note = [
      "At each value, the best possible cost lies between the two lines. Select a point to see it on the map.",
      group.some((one) => one.status === "infeasible") && "✕ marks an infeasible value.",
      group.some((one) => one.status === "unknown") && "A question mark stands where no design was found.",
    ].filter(Boolean).join(" ");
    byId("sweeps").append(html("section", {}, html("h2", {}, `Cost against ${label}`), sweepChart(label, group, choose), html("p", { class: "note" }, note)));
  }
}

function showTwoDesigns({ scenarios: [after], before }) {
  const views = [baseView, viewOf(after)];
  const figures = views.map((one) => new Map([...COST_PARTS.map(([name], at) => [name, one.result.parts[at]]), ...totalsOf(one)]));
  const names = ["cost", ...new Set(figures.flatMap((one) => [...one].filter(([, value]) => value !== null).map(([name]) => name)))];
  const values = views.map((one, at) => names.map((name) => (name === "cost" ? one.result.cost : figures[at].get(name) ?? 0)));
  const share = data.base.cost ? ` (${sign(after.change)}${percent(Math.abs(after.change) / data.base.cost, 2)})` : "";
  const changes = names.map((_, at) => (at ? signed(Number((values[1][at] - values[0][at]).toPrecision(12))) : signed(after.change) + share));
  const rowOf = (name, at) => tableRow("td", [name + (views[at].isInvalid ? " (not valid)" : ""), ...values[at].map(number)], () => showView(views[at]));
  const rows = [before, after.name].map(rowOf);
  byId("scenarios").append(tableRow("th", ["design", ...names], null), ...rows, fill(tableRow("td", ["change", ...changes], null), { class: "totals" }, []));
  byId("comparison-title").textContent = "Two designs";
  byId("comparison-note").textContent = `Arcs: ${number(after.opened.length)} opened, ${number(after.closed.length)} closed, ` +
    `${number(after.resized.length)} resized. Commodities: ${number(after.rerouted.length)} rerouted. Select a row to see its design.`;
  byId("comparison").hidden = false;
  for (const id of ["history-title", "bottlenecks-title"]) byId(id).append(`, in ${after.name}`);
  rows[1].click();
}

function showComparison({ scenarios, pending, improvedBy, paid, given }) {
  const ends = scenarios.filter((one) => one.change !== null).flatMap((one) => [one.change, one.least ?? 0, one.most ?? 0]);
  const [low, high] = [Math.min, Math.max].map((pick) => ends.reduce((one, other) => pick(one, other), 0));
  const table = byId("scenarios");
  const hasAny = (...lists) => scenarios.some((one) => lists.some((list) => one[list].length));
  const count = (list) => [list, (one) => number(one[list].length)];
  const balance = (heading, more, fewer) => hasAny(more, fewer) &&
    [heading, (one) => [one[more].length, -one[fewer].length].filter(Boolean).map(signed).join(" ") || "0"];
  const counted = [
    count("opened"), count("closed"), hasAny("resized") && count("resized"), count("rerouted"),
    balance("hubs", "openedHubs", "closedHubs"), balance("unserved", "newlyUnserved", "newlyServed"),
    scenarios.some((one) => one.lost) && ["lost demand", (one) => number(one.lost)],
  ].filter(Boolean);
  const rows = new Map();
  table.append(
    tableRow("th", ["scenario", "cost", "change", "", "proven range", "", "effect", ...counted.map(([heading]) => heading)], null),
    tableRow("td", ["(base)", number(data.base.cost), ...Array(5 + counted.length).fill("")], () => showView(baseView)),
  );
  table.lastChild.setAttribute("aria-selected", true);
  for (const one of scenarios) {
    const compared = (text) => (one.change === null ? "" : text);
    const share = data.base.cost ? sign(one.change) + percent(Math.abs(one.change) / data.base.cost, 2) : "";
    table.append(tableRow("td", [
      one.name, number(one.cost), compared(signed(one.change)), compared(share),
      compared(one.lost ? "" : `${signed(one.least)} to ${signed(one.most)}`), one.lost ? "" : rangeBar(one, low, high),
      html("span", { class: one.effect }, one.effect),
      ...counted.map(([, cell]) => compared(cell(one))),
    ], () => showView(viewOf(one))));
    rows.set(one, table.lastChild);
  }
  showSweeps(scenarios, (one) => rows.get(one).click());
  byId("comparison-note").textContent = [
    "Select a row to see it on the map. The best possible cost changes by an amount within the proven range; " +
      "while that range holds 0, the effect is unproven.",
    given !== null && given !== data.base.cost && `The base replaces the given design, which costs ${number(given)}.`,
    improvedBy !== null && `The base took the design that “${improvedBy}” found.`,
    paid !== null && `No cost includes the ${number(paid)} already paid.`,
    pending && `${number(pending)} more were not finished.`,
  ].filter(Boolean).join(" ");
  byId("comparison").hidden = false;
  for (const id of ["history-title", "bottlenecks-title"]) byId(id).append(", in the base");
  showView(baseView);
}

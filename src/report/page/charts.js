const COST_PARTS = [["building", "#1f5fa8"], ["routing", "#9cc3e8"], ["hubs", "#0b8a55"], ["unserved demand", "#c62828"]];
const [COST_COLOUR, BOUND_COLOUR, GRID_COLOUR] = ["#1f5fa8", "#e07b00", "#e6eaef"];
const PLOT = { left: 84, right: 545, top: 10, bottom: 222 }; // In a box of 600 by 260.
const chartText = (x, y, anchor, words, fill = "#5c6875") => svg("text", { x, y, "text-anchor": anchor, fill }, words);

/** A part that the instance cannot have is null. */
function drawSplit({ cost, parts }) {
  if (!cost) return byId("split").replaceChildren(cost === null ? "There is no design." : "The design costs nothing.");
  const shown = COST_PARTS.map((kind, at) => [parts[at], ...kind]).filter(([part]) => part !== null);
  const bar = ([part, , colour]) => html("div", { style: `width: ${(100 * part) / cost}%; background: ${colour}` });
  const label = ([part, name, colour]) =>
    html("span", {}, html("i", { style: `background: ${colour}` }), `${name} ${number(part)} (${percent(part / cost, 0)})`);
  byId("split").replaceChildren(html("div", { class: "parts" }, ...shown.map(bar)), html("div", { class: "labels" }, ...shown.map(label)));
}

function roundTicks(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (factor * power) <= 6);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step);
}

/** Returns the height at which a cost lies. */
function drawCostAxis(chart, low, high) {
  const { left, right, top, bottom } = PLOT;
  const y = (value) => bottom - ((bottom - top) * (value - low)) / (high - low);
  for (const tick of roundTicks(low, high)) {
    chart.append(svg("path", { d: `M${left} ${y(tick)}H${right}`, stroke: GRID_COLOUR }), chartText(left - 8, y(tick) + 4, "end", number(tick)));
  }
  return y;
}

/** Time is logarithmic. The first values lie far out, so the scale follows the last ones and cuts those off. */
function drawHistory(history, seconds) {
  const chart = byId("history");
  
  const { left, right, top, bottom } = PLOT;
  const [, cost, bound] = history.at(-1);
  const reach = Math.max(1.5 * ((cost ?? bound) - (bound ?? cost)), 0.05 * (cost ?? bound)) || 1;
  const [low, high] = [Math.max(0, (bound ?? cost) - reach), (cost ?? bound) + reach];
  const start = Math.max(1e-4, history[0][0]);
  const end = Math.max(seconds, history.at(-1)[0], 10 * start);
  const x = (time) => left + ((right - left) * Math.log(Math.max(time, start) / start)) / Math.log(end / start);
  const y = drawCostAxis(chart, low, high);
  for (let power = Math.ceil(Math.log10(start)); 10 ** power <= 1.05 * end; ++power) {
    const at = x(10 ** power);
    chart.append(svg("path", { d: `M${at} ${top}V${bottom}`, stroke: GRID_COLOUR }), chartText(at, bottom + 18, "middle", `${number(10 ** power)} s`));
  }
  const window = svg("svg", { y: top, height: bottom - top, viewBox: `0 ${top} 600 ${bottom - top}` });
  chart.append(window);
  for (const [column, name, stroke, shift] of [[2, "bound", BOUND_COLOUR, 11], [1, "cost", COST_COLOUR, -2]]) {
    const points = history.filter((point) => point[column] !== null);
    if (!points.length) continue;
    const steps = points.map((point, at) => `${at ? "H" : "M"}${x(point[0])}${at ? "V" : " "}${y(point[column])}`);
    window.append(svg("path", { class: name, d: `${steps.join("")}H${right}`, stroke, "stroke-width": 2, fill: "none" }));
    chart.append(chartText(right + 6, y(points.at(-1)[column]) + shift, "start", name, stroke));
  }
}

/** From the least to the greatest, with a margin that keeps points off the frame and gives equal values a scale. */
function spanOf(values) {
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((one, other) => pick(one, other)));
  const margin = Math.max(0.06 * (high - low), 1e-4 * Math.abs(high)) || 1;
  return [low - margin, high + margin];
}

/** Cost and bound against the swept value, which rises along `scenarios`. A line breaks where a value has none. */
function sweepChart(label, scenarios, choose) {
  const { left, right, top, bottom } = PLOT;
  const chart = svg("svg", { viewBox: "0 0 600 260", role: "img", "aria-label": `Cost against ${label}` });
  const [first, last] = spanOf(scenarios.map((one) => one.swept[1]));
  const x = (value) => left + ((right - left) * (value - first)) / (last - first);
  // Without a design the bound may be on its way to infinity, and would flatten the others.
  const plotted = new Set(scenarios.some((one) => one.cost !== null) ? scenarios.filter((one) => one.cost !== null) : scenarios);
  const costs = [...plotted].flatMap((one) => [one.cost, one.bound]).filter((value) => value !== null);
  const [low, high] = costs.length ? spanOf(costs) : [];
  const y = costs.length ? drawCostAxis(chart, Math.max(0, low), high) : null;
  const mostLabelled = 9; // More values than these may not have room for a label each.
  const values = scenarios.map((one) => one.swept[1]);
  const isRoomy = values.every((value, at) => !at || x(value) - x(values[at - 1]) > (right - left) / (mostLabelled + 1));
  for (const tick of isRoomy ? values : roundTicks(first, last)) {
    chart.append(svg("path", { d: `M${x(tick)} ${top}V${bottom}`, stroke: GRID_COLOUR }), chartText(x(tick), bottom + 18, "middle", number(tick)));
  }
  chart.append(chartText((left + right) / 2, bottom + 35, "middle", label));
  for (const [name, stroke, shift] of [["bound", BOUND_COLOUR, 11], ["cost", COST_COLOUR, -2]]) {
    const has = (one) => plotted.has(one) && one[name] !== null;
    if (!scenarios.some(has)) continue;
    const steps = scenarios.map((one, at) => (has(one) ? `${has(scenarios[at - 1]) ? "L" : "M"}${x(one.swept[1])} ${y(one[name])}h0` : ""));
    chart.append(
      svg("path", { class: name, d: steps.join(""), stroke, "stroke-width": name === "bound" ? 4 : 2, "stroke-linecap": "round", fill: "none" }),
      chartText(right + 6, y(scenarios.filter(has).at(-1)[name]) + shift, "start", name, stroke),
    );
  }
  for (const one of scenarios) {
    const at = x(one.swept[1]);
    const point = one.cost === null
      ? fill(chartText(at, top + 12, "middle", one.status === "infeasible" ? "✕" : "?", "#b3261e"), { "font-size": 15 }, [])
      : svg("circle", { cx: at, cy: y(one.cost), r: 4.5, fill: COST_COLOUR });
    const words = one.status === "infeasible" ? one.status : `cost ${number(one.cost)}, bound ${number(one.bound)}`;
    point.onclick = () => choose(one);
    chart.append(fill(point, { class: `point ${one.status}` }, [svg("title", {}, `${one.name}: ${words}`)]));
  }
  return chart;
}

/** The proven range as a band and the change as a point, on a scale from `low` to `high`. */
function rangeBar({ change, least, most, effect }, low, high) {
  if (change === null) return "";
  const at = (value) => (100 * (value - low)) / (high - low || 1);
  const [from, to] = [at(least ?? low), at(most ?? high)];
  return html("div", { class: `range ${effect}` },
    html("i", { class: "zero", style: `left: ${at(0)}%` }),
    html("i", { style: `left: ${from}%; width: ${to - from}%` }),
    html("i", { class: "point", style: `left: ${at(change)}%` }));
}

"use strict";
// The data, and the helpers that the other scripts share. Users' text only ever becomes a text node.
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const ROUND_OFF = 1e-9; // Relative.
const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

const wholeFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const fineFormat = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });
const fullFormat = new Intl.NumberFormat("en", { maximumSignificantDigits: 15 });
const number = (value) => (value === null ? "–" : (Math.abs(value) >= 1e4 ? wholeFormat : fineFormat).format(value));

const sign = (value) => (value > 0 ? "+" : value < 0 ? "−" : "");
const signed = (value) => (value === null ? "?" : sign(value) + number(Math.abs(value)));
const percent = (share, digits) => (100 * share).toFixed(digits) + "%";

function patched(rows, changes) {
  const result = new Map(changes ? rows : []);
  for (const [index, row] of changes ?? []) row === null ? result.delete(index) : result.set(index, row);
  return result;
}

/** An open arc. `peak` is the load that must fit, and each of `sizes` is [id, units, price of one, empty units]. */
function openArc([units, load, capacity, fixed, routing, length, peak = load, backward = 0, sizes = [], empty = 0, second = 0, secondCapacity = null]) {
  const share = (part, whole) => (whole === null || !part ? 0 : part / whole);
  const fullness = Math.max(share(peak, capacity), share(second, secondCapacity));
  return { units, load, capacity, fixed, routing, length, peak, backward, sizes, empty, second, secondCapacity, fullness };
}
for (const result of [data.base, ...(data.study?.scenarios ?? [])]) {
  for (const entry of result.open ?? []) entry[1] &&= openArc(entry[1]);
}
const baseTables = Object.fromEntries([
  ...["links", "sites", "limits", "trees"].map((table) => [table, patched([], data[table])]),
  ...["open", "routes", "hubs", "unserved"].map((table) => [table, patched([], data.base[table])]),
]);

/**
 * The base, or a scenario. `open` maps an arc to its openArc(), and `links` to [direction, existing capacity] if it has
 * either. `sites` maps each hub to [capacity], and `hubs` an open one to [load, cost]. By commodity, `routes` has its
 * paths, each [copies, arcs, time, amount, the backup as such a path]. `limits` has [hops, time], `trees` a name, and
 * `unserved` [copies, of how many, cost]. What is unlimited is null.
 */
function viewOf(scenario) {
  const view = { scenario, result: scenario ?? data.base, positions: [...data.positions] };
  for (const list of ["nodes", "arcs", "commodities"]) view[list] = data[list].concat(scenario?.[list] ?? []);
  for (const [table, rows] of Object.entries(baseTables)) view[table] = scenario ? patched(rows, scenario[table]) : rows;
  view.overloadedArcs = view.result.overloads.map(([arc]) => arc).filter((arc) => arc >= 0);
  view.overloadedHubs = new Map(view.result.overloads.filter(([arc]) => arc < 0).map(([, excess, node]) => [node, excess]));
  view.isInvalid = view.result.cost !== null && view.result.broken.length > 0;
  if (view.isInvalid) {
    const isOver = (load, capacity) => capacity !== null && load > capacity * (1 + ROUND_OFF);
    view.overloadedArcs = [...view.open].filter(([, row]) => isOver(row.fullness, 1)).map(([arc]) => arc);
    const hubs = [...view.hubs].filter(([node, [load]]) => isOver(load, view.sites.get(node)[0]));
    view.overloadedHubs = new Map(hubs.map(([node, [load]]) => [node, load - view.sites.get(node)[0]]));
  }
  view.changes = new Map(["opened", "closed", "resized"].flatMap((kind) => (scenario?.[kind] ?? []).map((arc) => [arc, kind])));
  for (let node = data.nodes.length; node < view.nodes.length; ++node) {
    const ends = scenario.arcs.filter((arc) => arc[1] === node || arc[2] === node).flatMap((arc) => arc.slice(1));
    const near = ends.filter((end) => end < node).map((end) => view.positions[end]);
    const anchors = near.length ? near : [view.positions[0] ?? [0, 0]];
    view.positions.push([0, 1].map((axis) => anchors.reduce((sum, at) => sum + at[axis], 0) / anchors.length));
  }
  return view;
}

const between = (view, [, from, to]) => `${view.nodes[from]} → ${view.nodes[to]}`;
const linkOf = (view, arc) => view.links.get(arc) ?? ["one-way", 0];
const isTwoWay = (view, arc) => linkOf(view, arc)[0] !== "one-way";
const hasExisting = (view, arc) => linkOf(view, arc)[1] !== 0;
const endsOf = (view, arc) => view.arcs[arc].slice(1).map((node) => view.nodes[node]).join(isTwoWay(view, arc) ? " ↔ " : " → ");
const amount = (capacity) => (capacity === null ? "unlimited" : number(capacity));
const sizesOf = (row) => row.sizes.map(([size, count]) => `${number(count)} × ${size}`);

/** [name, value] for what a design adds up to; null where it has no such thing. */
function totalsOf(view) {
  const rows = [...view.open.values()];
  const byLength = (count) => (rows.some((row) => row.length !== null) ? sum(rows, (row) => count(row) * (row.length ?? 0)) : null);
  return [
    ["open arcs", rows.length],
    ["units", sum(rows, (row) => row.units)],
    ["empty units", sum(rows, (row) => row.empty) || null],
    ["length of units", byLength((row) => row.units)],
    ["open hubs", view.sites.size ? view.hubs.size : null],
  ];
}

/** [arc, from, to] for each arc of a commodity's path, in the direction of travel. */
function stepsOf(view, commodity, arcs) {
  let node = view.commodities[commodity][1];
  return arcs.map((arc) => {
    const [, tail, head] = view.arcs[arc];
    const step = tail === node ? [arc, tail, head] : [arc, head, tail];
    node = step[2];
    return step;
  });
}

function describeLoad(view, arc) {
  const [direction, existing] = linkOf(view, arc);
  if (!view.open.has(arc)) return existing === 0 ? "not built" : `unused, ${amount(existing)} existing`;
  const { units, capacity, peak, sizes, empty, second, secondCapacity } = view.open.get(arc);
  const parts = sizesOf(view.open.get(arc));
  if (!sizes.length && units > (existing === 0 ? 1 : 0)) parts.push(units > 1 ? `${units} units` : "1 unit");
  if (existing !== 0) parts.unshift(`${amount(existing)} existing`);
  const weighed = second ? `; ${number(second)} of ${amount(secondCapacity)} in the second measure` : "";
  return `${number(peak)} of ${amount(capacity)}${direction === "duplex" ? " in the fuller direction" : ""}${parts.length ? ", " : ""}${parts.join(" + ")}${weighed}${empty ? `, ${number(empty)} empty` : ""}`;
}

function describeHubLoad(view, node) {
  const [capacity] = view.sites.get(node) ?? [null];
  if (view.overloadedHubs.has(node)) return `${number(view.overloadedHubs.get(node))} above its capacity of ${amount(capacity)}`;
  if (!view.hubs.has(node)) return capacity === 0 ? "no transit" : "not open";
  return number(view.hubs.get(node)[0]) + (capacity === null ? "" : ` of ${number(capacity)}`);
}

const describeNode = (view, node) => view.nodes[node] + (view.sites.has(node) ? `\nhub: ${describeHubLoad(view, node)}` : "");

/** Its hops and its time, each beside its limit. Times are not rounded, since a route may meet its limit exactly. */
function describePath(view, commodity, [, arcs, time = 0, amount]) {
  const [mostHops, mostTime] = view.limits.get(commodity) ?? [null, null];
  const limit = (most) => (most === null ? "" : ` (at most ${fullFormat.format(most)})`);
  const hops = `${arcs.length} ${arcs.length === 1 ? "arc" : "arcs"}${limit(mostHops)}`;
  const timed = time || mostTime !== null ? `${hops}, time ${fullFormat.format(time)}${limit(mostTime)}` : hops;
  return amount === undefined ? timed : `${timed}, amount ${fullFormat.format(amount)}`;
}

/** A few lines. */
function describeArc(view, arc) {
  const [id, tail, head] = view.arcs[arc];
  const lines = [`arc ${id}${isTwoWay(view, arc) ? `, two-way (${linkOf(view, arc)[0]})` : ""}`, endsOf(view, arc), describeLoad(view, arc)];
  if (isTwoWay(view, arc) && view.open.has(arc)) {
    const { load, backward } = view.open.get(arc);
    lines.push(`${number(load - backward)} to ${view.nodes[head]}, ${number(backward)} to ${view.nodes[tail]}`);
  }
  return lines.join("\n");
}

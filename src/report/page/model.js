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

const wholeFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const fineFormat = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });
const number = (value) => (value === null ? "–" : (Math.abs(value) >= 1e4 ? wholeFormat : fineFormat).format(value));
const rough = (value) => number(Number(value.toPrecision(3)));
const sign = (value) => (value > 0 ? "+" : value < 0 ? "−" : "");
const signed = (value) => (value === null ? "?" : sign(value) + number(Math.abs(value)));
const percent = (share, digits) => (100 * share).toFixed(digits) + "%";

function patched(rows, changes) {
  const result = new Map(changes ? rows : []);
  for (const [index, row] of changes ?? []) row === null ? result.delete(index) : result.set(index, row);
  return result;
}
const baseOpen = patched([], data.base.open);
const baseRoutes = patched([], data.base.routes);

/** The base, or a scenario: `open` maps an arc to [units, load, capacity], and `routes` a commodity to its paths. */
function viewOf(scenario) {
  const view = { scenario, result: scenario ?? data.base, positions: [...data.positions] };
  for (const list of ["nodes", "arcs", "commodities"]) view[list] = data[list].concat(scenario?.[list] ?? []);
  view.open = scenario ? patched(baseOpen, scenario.open) : baseOpen;
  view.routes = scenario ? patched(baseRoutes, scenario.routes) : baseRoutes;
  for (let node = data.nodes.length; node < view.nodes.length; ++node) {
    const ends = scenario.arcs.filter((arc) => arc[1] === node || arc[2] === node).flatMap((arc) => arc.slice(1));
    const near = ends.filter((end) => end < node).map((end) => view.positions[end]);
    const anchors = near.length ? near : [view.positions[0] ?? [0, 0]];
    view.positions.push([0, 1].map((axis) => anchors.reduce((sum, at) => sum + at[axis], 0) / anchors.length));
  }
  return view;
}

const between = (view, [, from, to]) => `${view.nodes[from]} → ${view.nodes[to]}`;

function describeLoad(view, arc) {
  if (!view.open.has(arc)) return "not built";
  const [units, load, capacity] = view.open.get(arc);
  return `${number(load)} of ${capacity === null ? "unlimited" : number(capacity)}${units > 1 ? `, ${units} units` : ""}`;
}

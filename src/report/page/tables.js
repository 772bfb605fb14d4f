// The tables under the map.
const ROWS_AT_ONCE = 200; // A browser lays out thousands of rows too slowly.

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

/**
 * A table that sorts by any heading. A column is {name, value, text, total}: `value` gives an item's number or text,
 * `text` its cell if that differs, and `total` the cell above all items. A column without any value is left out.
 */
class SortedTable {
  /** It starts with the largest values of the column `first`. `choose` gets the item of a selected row. */
  constructor(id, first, choose) {
    Object.assign(this, { id, element: byId(id), key: first, way: -1, choose });
  }

  show(columns, items, note) {
    this.columns = columns.filter((column) => column && items.some((item) => column.value(item) !== null));
    Object.assign(this, { items, note, most: ROWS_AT_ONCE, chosen: null });
    this.draw();
  }

  /** Selects the item's row, and brings it into the table's view. */
  reveal(item) {
    const place = this.sorted().indexOf(item);
    if (place < 0) return;
    Object.assign(this, { chosen: item, most: Math.max(this.most, place + 1) });
    this.draw();
    const frame = this.element.parentNode;
    frame.scrollTop += this.element.tBodies[0].rows[place].getBoundingClientRect().top - frame.getBoundingClientRect().top - frame.clientHeight / 2;
  }

  sorted() {
    const { value } = this.columns.find((column) => column.name === this.key) ?? { value: () => null };
    const order = (one, other) => (typeof one === "string" ? byName(one, other) : (one > other) - (one < other));
    return this.items.map((item) => [value(item), item])
      .sort(([one], [other]) => (one === null || other === null ? (one === null) - (other === null) : this.way * order(one, other)))
      .map(([, item]) => item);
  }

  heading({ name, value }) {
    const button = html("button", {}, name);
    button.onclick = () => {
      this.way = this.key === name ? -this.way : this.items.some((item) => typeof value(item) === "string") ? 1 : -1;
      this.key = name;
      this.draw();
      this.element.querySelector("[aria-sort] button").focus();
    };
    return html("th", this.key === name ? { "aria-sort": this.way > 0 ? "ascending" : "descending" } : {}, button);
  }

  draw() {
    const { columns, items } = this;
    const cell = (column, item, value = column.value(item)) => column.text?.(item) ?? (typeof value === "string" ? value : number(value));
    const body = html("tbody", {});
    for (const item of this.sorted().slice(0, this.most)) {
      const row = tableRow("td", columns.map((column) => cell(column, item)), () => this.choose((this.chosen = item)));
      body.append(fill(row, { "aria-selected": item === this.chosen }, []));
    }
    const totals = fill(tableRow("th", columns.map((column) => column.total?.(items) ?? ""), null), { class: "totals" }, []);
    this.element.replaceChildren(...(items.length ? [html("thead", {}, html("tr", {}, ...columns.map((column) => this.heading(column))), totals), body] : []));
    const more = html("button", {}, `Show more of the other ${number(items.length - this.most)}`);
    more.onclick = () => {
      this.most *= 3;
      this.draw();
    };
    byId(`${this.id}-note`).replaceChildren(this.note, " ", items.length > this.most ? more : "");
  }
}

const summed = (name, value, text) => ({ name, value, text, total: (items) => number(sum(items, (item) => value(item) ?? 0)) });
const counted = (name, value) => ({ name, value, total: (items) => `total of ${number(items.length)}` });

/** The column that says how a row differs from the base; none for the base itself. */
function changeColumn(words) {
  const changes = new Map(Object.entries(words).flatMap(([list, word]) => (view.scenario?.[list] ?? []).map((index) => [index, word])));
  return view.scenario && { name: "change", value: (index) => changes.get(index) ?? null, text: (index) => changes.get(index) ?? "" };
}

/** Puts these on the map in place of a route. */
function pointAt(marks) {
  byId("commodity").value = "";
  showRoute();
  map.mark(marks);
  byId("map").scrollIntoView({ block: "nearest" });
}
const pointAtArc = (arc) => pointAt({ arcs: [arc], nodes: view.arcs[arc].slice(1) });

function filterBy(id, value) {
  byId(id).value = byId(id).value === String(value) ? "" : value;
  showFiltered();
  byId("map").scrollIntoView({ block: "nearest" });
}

const arcTable = new SortedTable("arcs", "load", pointAtArc);
const sizeTable = new SortedTable("sizes", "cost", (size) => filterBy("by-size", size));
const hubTable = new SortedTable("hubs", "load passing through", (node) => (view.hubs.has(node) ? filterBy("by-hub", node) : pointAt({ nodes: [node] })));
const unservedTable = new SortedTable("unserved", "cost", (index) => pointAt({ nodes: view.commodities[index].slice(1) }));

function showArcs(arcs) {
  const of = (valueOf) => (arc) => (view.open.has(arc) ? valueOf(view.open.get(arc)) : null);
  const hasAny = (field) => arcs.some(of((row) => row[field]));
  const limited = (all) => all.map((arc) => view.open.get(arc)).filter((row) => row?.capacity);
  const meanFullness = (rows) => (rows.length ? percent(sum(rows, (row) => row.fullness * row.capacity) / sum(rows, (row) => row.capacity), 0) : "");
  const fullness = of((row) => (row.capacity === null && row.secondCapacity === null ? null : row.fullness));
  const before = (arc) => (!view.changes.has(arc) ? null : baseView.open.has(arc) ? sizesOf(baseView.open.get(arc)).join(" + ") || number(baseView.open.get(arc).units) : "not open");
  arcTable.show([
    counted("arc", (arc) => endsOf(view, arc)),
    { name: "id", value: (arc) => (view.arcs[arc][0] === view.arcs[arc].slice(1).map((node) => view.nodes[node]).join("-") ? null : view.arcs[arc][0]) },
    { name: "sizes", value: of((row) => sizesOf(row).join(" + ") || null) },
    summed("units", of((row) => row.units)),
    hasAny("empty") && summed("empty", of((row) => row.empty)),
    summed("load", of((row) => row.load)),
    { name: "capacity", value: of((row) => row.capacity), text: of((row) => amount(row.capacity)) },
    { name: "full", value: fullness, text: (arc) => (Number.isFinite(fullness(arc)) ? percent(fullness(arc), 0) : "–"), total: (all) => meanFullness(limited(all)) },
    summed("length", of((row) => row.length)),
    summed("building", of((row) => row.fixed)),
    hasAny("routing") && summed("routing", of((row) => row.routing)),
    changeColumn({ opened: "opened", closed: "closed", resized: "resized" }),
    { name: "units before", value: before, text: (arc) => before(arc) ?? "" },
  ], arcs, arcs.length ? "The filters of the map apply here too. Select a row to see its arc, or a heading to sort." : "No arc passes the filters.");
  byId("arc-section").hidden = view.result.cost === null;
}

function showSizes() {
  const of = (valueOf) => (size) => sum(view.sizes.get(size), valueOf);
  const hasAny = (test) => [...view.sizes.values()].some((uses) => uses.some(test));
  sizeTable.show([
    counted("size", (size) => size),
    { name: "arcs", value: of(() => 1) },
    summed("units", of((use) => use.units)),
    hasAny((use) => use.empty) && summed("empty", of((use) => use.empty)),
    hasAny((use) => use.row.length !== null) && summed("length of units", of((use) => use.units * (use.row.length ?? 0))),
    summed("cost", of((use) => use.units * use.price)),
  ], [...view.sizes.keys()], "The cost leaves out activation. Select a row to see only the arcs with that size.");
  byId("size-section").hidden = !view.sizes.size;
}

function showHubs() {
  const nodes = [...new Set([...view.overloadedHubs.keys(), ...view.hubs.keys(), ...(view.scenario?.closedHubs ?? [])])];
  hubTable.show([
    counted("hub", (node) => view.nodes[node]),
    summed("load passing through", (node) => view.hubs.get(node)?.[0] ?? 0, (node) => describeHubLoad(view, node)),
    summed("cost", (node) => view.hubs.get(node)?.[1] ?? 0, (node) => (view.hubs.has(node) ? null : "–")),
    changeColumn({ openedHubs: "opened", closedHubs: "closed" }),
  ], nodes, nodes.length ? "A hub's cost includes its handling. Select a row to see the routes that pass through." : "No route passes through a hub.");
  byId("hub-section").hidden = !nodes.length && (!view.sites.size || view.result.cost === null);
}

function showUnserved() {
  const rowOf = (index) => view.unserved.get(index) ?? [0, baseView.unserved.get(index)[1], 0];
  const indices = [...new Set([...view.unserved.keys(), ...(view.scenario?.newlyServed ?? [])])];
  unservedTable.show([
    counted("commodity", commodityLabel),
    summed("copies", (index) => rowOf(index)[0], (index) => rowOf(index).slice(0, 2).map(number).join(" of ")),
    summed("cost", (index) => rowOf(index)[2]),
    changeColumn({ newlyUnserved: "more than in the base", newlyServed: "fewer than in the base" }),
  ], indices.filter((index) => view.unserved.has(index) || baseView.unserved.has(index)),
  indices.length ? "These copies have no route. They cost their price, or nothing if a frozen network has lost them. Select a row to see its ends." : "All demand is served.");
  byId("unserved-section").hidden = !indices.length && view.result.parts[3] === null;
}

/** `subject` is the view whose bottlenecks the data has. */
function showBottlenecks(subject) {
  byId("bottleneck-section").hidden = !data.bottlenecks;
  const rows = (data.bottlenecks ?? []).map(([arc, node, commodity, saving]) => tableRow("td", [
    arc < 0 ? `hub ${subject.nodes[node]}` : endsOf(subject, arc),
    arc < 0 ? describeHubLoad(subject, node) : describeLoad(subject, arc),
    `${subject.commodities[commodity][0]}: ${between(subject, subject.commodities[commodity])}`,
    number(saving),
  ], () => (arc < 0 ? pointAt({ nodes: [node] }) : pointAtArc(arc))));
  if (rows.length) byId("bottlenecks").append(tableRow("th", ["at its limit", "load", "has no room for", "which would save"], null), ...rows);
  byId("bottlenecks-note").textContent = rows.length
    ? "Each can have no more capacity, and keeps a load from a cheaper route. The saving is that of moving this one load, before the price of the room. Select a row to see it."
    : "A short search found no arc or hub that can have no more capacity, and so keeps a load from a cheaper route.";
}

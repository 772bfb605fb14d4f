// The map is drawn again in screen coordinates on each change, with one path for all arcs of a kind.
// Okabe and Ito's colours, which stay apart for the colour-blind. Further sizes share the last.
const SIZE_COLOURS = ["#56b4e9", "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#6b7683"];
const CHANGE_STYLES = { closed: ["#c62828", { "stroke-dasharray": "6 5", "stroke-linecap": "butt" }], opened: ["#0b8a55"], resized: ["#1d2733"] };
const WIDTHS = [1, 1.7, 2.6, 3.8]; // For the quarters of the root of an arc's load, against the largest.
const FEW_ARCS = 120; // With more in sight, lines get thinner and lose their arrows.
const LEGEND_HEIGHT = 30;
const LEGEND_LINE = 18;
const MOST_LANES = 4; // Parallel arcs run side by side.
const LINES = new Map(data.lines); // By arc: the points of its own line.
const NO_MARKS = { arcs: [], backup: [], steps: [], before: [], nodes: [] };

function shortened(name) {
  const letters = [...name];
  return letters.length > 28 ? letters.slice(0, 27).join("") + "…" : name;
}

const square = ([x, y], half) => `M${(x - half).toFixed(1)} ${(y - half).toFixed(1)}h${2 * half}v${2 * half}h${-2 * half}z`;

/** By arc: how far to its right it runs. The first two-way arc between two nodes has the middle to itself. */
function lanesOf(view) {
  const key = (from, to) => from * view.nodes.length + to;
  const middles = new Map();
  view.arcs.forEach(([, from, to], arc) => {
    if (isTwoWay(view, arc) && !middles.has(key(from, to))) middles.set(key(from, to), arc).set(key(to, from), arc);
  });
  const parallels = new Map();
  return view.arcs.map(([, from, to], arc) => {
    const ends = key(from, to);
    if (middles.get(ends) === arc) return 0;
    const lane = parallels.get(ends) ?? 0;
    parallels.set(ends, lane + 1);
    return (middles.has(ends) ? 2 : 1) + 2 * (lane % MOST_LANES);
  });
}

class NetworkMap {
  /** `choose` gets what was clicked: {node, arc}, each -1 for none. */
  constructor(element, choose) {
    this.element = element;
    this.marks = NO_MARKS;
    element.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    element.addEventListener("pointerdown", (event) => {
      element.setPointerCapture(event.pointerId);
      this.pressed = this.last = this.pointer(event);
    });
    element.addEventListener("pointerup", (event) => {
      const [x, y] = this.pointer(event);
      if (this.pressed && event.button === 0 && Math.hypot(x - this.pressed[0], y - this.pressed[1]) < 4) choose(this.itemAt([x, y]));
    });
    element.addEventListener("pointermove", (event) => this.onMove(event));
    element.addEventListener("pointerleave", () => (byId("tip").hidden = true));
    element.addEventListener("dblclick", (event) => this.zoom(2, this.pointer(event)));
    window.addEventListener("resize", () => this.fit());
  }

  /** It is drawn once `shown` and `options` are set too. */
  show(view) {
    this.view = view;
    this.marks = NO_MARKS;
    this.mostLoad = [...view.open.values()].reduce((most, row) => Math.max(most, row.load), 0) || 1;
    this.backups = arcsOfWalks(view, ([, , isBackup]) => isBackup);
    this.lanes = lanesOf(view);
    this.existing = [...view.links.keys()].filter((arc) => hasExisting(view, arc));
    this.traffic = view.nodes.map(() => 0);
    for (const [arc, { load }] of view.open) for (const end of [1, 2]) this.traffic[view.arcs[arc][end]] += load;
    this.byTraffic = view.nodes.map((_, node) => node).sort((one, other) => this.traffic[other] - this.traffic[one]);
  }

  /** Highlights arcs and nodes, and brings them into view if they would be hard to find. */
  mark(marks) {
    this.marks = { ...NO_MARKS, ...marks };
    const nodes = this.marks.arcs.length ? this.marks.arcs.flatMap((arc) => this.view.arcs[arc].slice(1)) : this.marks.nodes;
    const positions = this.positionsOf(nodes, this.marks.arcs);
    const small = this.marks.arcs.length > 0 && this.scaleFor(positions)[0] > 7 * this.scale;
    small || positions.some((position) => !this.isVisible(this.screen(position))) ? this.fit(positions, 0.4) : this.draw();
  }

  positionsOf(nodes, arcs) {
    return nodes.map((node) => this.view.positions[node]).concat(arcs.flatMap((arc) => LINES.get(arc) ?? []));
  }

  scaleFor(positions) {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (const position of positions) {
      position.forEach((value, axis) => {
        box[axis] = Math.min(box[axis], value);
        box[axis + 2] = Math.max(box[axis + 2], value);
      });
    }
    const scale = Math.min((this.width - 130) / (box[2] - box[0]), (this.height - 60) / (box[3] - box[1]));
    return scale > 0 && scale < Infinity ? [scale, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2] : [1, box[0], box[1]];
  }

  fit(positions = this.positionsOf(this.byTraffic, [...LINES.keys()]), share = 1) {
    this.width = this.element.clientWidth;
    this.height = this.element.clientHeight - LEGEND_HEIGHT;
    const [scale, x, y] = this.scaleFor(positions);
    if (share === 1) this.wholeScale = scale;
    this.scale = Math.max(share * scale, this.wholeScale);
    this.origin = [this.width / 2 - this.scale * x, this.height / 2 + this.scale * y];
    this.draw();
  }

  /** Fits the arcs that pass the filters. */
  fitShown() {
    const arcs = [...this.shown.arcs];
    this.shown.isSet && arcs.length ? this.fit(this.positionsOf(arcs.flatMap((arc) => this.view.arcs[arc].slice(1)), arcs), 0.9) : this.fit();
  }

  zoom(factor, at = [this.width / 2, this.height / 2]) {
    const scale = Math.min(Math.max(this.scale * factor, this.wholeScale / 2), this.wholeScale * 1e4);
    this.origin = at.map((value, axis) => value + ((this.origin[axis] - value) * scale) / this.scale);
    this.scale = scale;
    this.drawSoon();
  }

  screen([x, y]) {
    return [this.origin[0] + this.scale * x, this.origin[1] - this.scale * y];
  }

  isVisible([x, y]) {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  pointer(event) {
    const box = this.element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  onWheel(event) {
    event.preventDefault();
    this.zoom(Math.exp(-Math.max(-1, Math.min(1, event.deltaY / (event.deltaMode ? 10 : 300)))), this.pointer(event));
  }

  onMove(event) {
    const at = this.pointer(event);
    const dragging = event.buttons === 1 && this.last;
    if (dragging) this.origin = this.origin.map((value, axis) => value + at[axis] - this.last[axis]);
    if (dragging) this.drawSoon();
    this.last = at;
    const tip = byId("tip");
    const { node, arc } = dragging ? {} : this.itemAt(at);
    tip.textContent = node >= 0 ? describeNode(this.view, node) : arc >= 0 ? describeArc(this.view, arc) : "";
    tip.hidden = !tip.textContent;
    tip.style.left = `${Math.max(0, Math.min(at[0] + 14, this.width - 220))}px`;
    tip.style.top = `${at[1] + 14}px`;
  }

  itemAt([x, y]) {
    const node = this.points.findIndex((point) => Math.hypot(point[0] - x, point[1] - y) < this.radius + 3);
    if (node >= 0) return { node, arc: -1 };
    let [nearest, least] = [-1, 6];
    for (const arc of this.shown.isSet ? this.shown.arcs : this.options.unbuilt ? this.view.arcs.keys() : [...this.shown.arcs, ...this.existing]) {
      for (const [x1, y1, dx, dy, length] of this.segments(arc)) {
        const along = Math.max(0, Math.min(length, (x - x1) * dx + (y - y1) * dy));
        const distance = Math.hypot(x1 + along * dx - x, y1 + along * dy - y) + (this.view.open.has(arc) ? 0 : 2);
        if (distance < least) [nearest, least] = [arc, distance];
      }
    }
    return { node: -1, arc: nearest };
  }

  /** The arc's straight pieces that are in sight. Points of its line that fall on one pixel are passed over. */
  segments(arc) {
    const [, tail, head] = this.view.arcs[arc];
    const points = LINES.get(arc)?.map((position) => this.screen(position)) ?? [this.points[tail], this.points[head]];
    const pieces = [];
    for (let [from, to] = [0, 1]; to < points.length; ++to) {
      if (to + 1 < points.length && Math.hypot(points[to][0] - points[from][0], points[to][1] - points[from][1]) < 1) continue;
      const piece = this.segment(arc, points[from], points[to]);
      if (piece) pieces.push(piece);
      from = to;
    }
    return pieces;
  }

  /** Start, direction and length on the screen; null if out of sight. A one-way arc keeps right, as traffic does. */
  segment(arc, [x1, y1], [x2, y2]) {
    const length = Math.hypot(x2 - x1, y2 - y1);
    if (!length || Math.max(x1, x2) < 0 || Math.max(y1, y2) < 0) return null;
    if (Math.min(x1, x2) > this.width || Math.min(y1, y2) > this.height) return null;
    const [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length];
    const aside = 2.4 * this.weight * this.lanes[arc];
    return [x1 - aside * dy, y1 + aside * dx, dx, dy, length];
  }

  /** 1 for an arrow along the arc, and -1 for one against it. A two-way arc has them only where a route runs. */
  arrows(name, arc) {
    if (!isTwoWay(this.view, arc)) return [1];
    const steps = name === "route" ? this.marks.steps.filter((step) => step[0] === arc) : [];
    return new Set(steps.map(([, from]) => (from === this.view.arcs[arc][1] ? 1 : -1)));
  }

  layer(name, arcs, colour, width, more = {}) {
    const at = (x, y) => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;
    let path = "";
    for (const arc of arcs) {
      const pieces = this.segments(arc);
      if (!pieces.length) continue;
      let [endX, endY, total] = [NaN, NaN, 0];
      for (const [x, y, dx, dy, length] of pieces) {
        // Pieces that meet form one stroke, so that its dashes go on.
        path += `${Math.hypot(x - endX, y - endY) < 12 ? "L" : "M"}${at(x, y)}l${at(dx * length, dy * length)}`;
        [endX, endY, total] = [x + dx * length, y + dy * length, total + length];
      }
      const [x, y, dx, dy, length] = pieces.reduce((longest, piece) => (piece[4] > longest[4] ? piece : longest));
      const hasArrows = name === "route" || (this.weight > 0.8 && ["open", "opened", "resized"].includes(name));
      if (total < 36 || !hasArrows) continue;
      for (const way of this.arrows(name, arc)) {
        const along = (0.5 + 0.08 * way) * length;
        path += `M${at(x + along * dx, y + along * dy)}l${at(way * (-7 * dx - 4.5 * dy), way * (4.5 * dx - 7 * dy))}`;
      }
    }
    return svg("path", { class: name, d: path, stroke: colour, "stroke-width": width, "data-arcs": arcs.length, ...more });
  }

  /** [legend, colour, arcs] for each colour of open arcs. An arc with several sizes has that of the dearest. */
  colouring(arcs) {
    const { open, sizes } = this.view;
    if (!this.options.bySize) return FULLNESS.map((kind) => [kind.label, kind.colour, arcs.filter((arc) => fullnessOf(open.get(arc)) === kind)]);
    const ids = [...sizes.keys()];
    const last = SIZE_COLOURS.length - 1;
    const ranks = new Map(ids.map((id, at) => [id, Math.min(at, last)]));
    const rankOf = (arc) => Math.max(-1, ...open.get(arc).sizes.map(([id]) => ranks.get(id)));
    const label = (rank) => (rank < 0 ? "no size" : rank === last && ids.length > last + 1 ? "other sizes" : shortened(ids[rank]));
    return [-1, ...new Set(ranks.values())].map((rank) => [label(rank), SIZE_COLOURS[rank] ?? "#a9b3be", arcs.filter((arc) => rankOf(arc) === rank)]);
  }

  /** [legend, layer] for each kind of arc, from the bottom up. Layers may share a legend. */
  layers() {
    const { view, marks, weight, shown, options } = this;
    const passing = (arcs) => (shown.isSet ? arcs.filter((arc) => shown.arcs.has(arc)) : arcs);
    const open = passing([...view.open.keys()]);
    const changed = Object.keys(CHANGE_STYLES).map((kind) => [kind, passing(view.scenario?.[kind] ?? [])]);
    // Where most arcs change, their marks would hide the design. They then wait for the filter.
    const marksChanges = byId("by-change").value !== "" || sum(changed, ([, arcs]) => arcs.length) <= Math.max(FEW_ARCS / 2, view.open.size / 4);
    const opacity = marks.arcs.length ? 0.3 : marksChanges && changed.some(([, arcs]) => arcs.length) ? 0.5 : 1;
    const widthOf = (arc) => Math.min(WIDTHS.length - 1, Math.floor(WIDTHS.length * Math.sqrt(view.open.get(arc).load / this.mostLoad)));
    const coloured = this.colouring(open);
    const unbuilt = (options.unbuilt && !shown.isSet) || !view.open.size ? [...view.arcs.keys()].filter((arc) => !view.open.has(arc) && !hasExisting(view, arc)) : [];
    const dashes = CHANGE_STYLES.closed[1];
    const dots = { "stroke-dasharray": "0.1 7", "stroke-linecap": "round" };
    const bold = Math.max(1.2, 3 * weight);
    const top = { opacity: marks.arcs.length ? 0.45 : 1 };
    const kinds = [
      ["unbuilt", "unbuilt", unbuilt, "#d3d9e0", Math.min(1, weight)],
      ["filtered out", "passed-over", shown.isSet ? [...view.open.keys()].filter((arc) => !shown.arcs.has(arc)) : [], "#e6eaef", 0.7],
      ["existing", "existing", passing(this.existing), "#dcd6c4", 8 * weight, { opacity }],
      ["carries backups", "backups", options.backups ? open.filter((arc) => this.backups.has(arc)) : [], "#e2b5e8", 9 * weight, { opacity }],
      ...WIDTHS.flatMap((width, at) => coloured.map(([label, colour, arcs]) =>
        [label, "open", arcs.filter((arc) => widthOf(arc) === at), colour, Math.max(0.5, width * weight), { opacity }, coloured.findIndex(([other]) => other === label)])),
      ["empty runs", "empty-runs", options.empty ? open.filter((arc) => view.open.get(arc).empty) : [], "#1d2733", Math.max(1.6, 2.6 * weight), { "stroke-dasharray": "0.1 5", ...top }],
      ...changed.map(([kind, arcs]) => [kind, kind, marksChanges ? arcs : [], CHANGE_STYLES[kind][0], bold, { ...CHANGE_STYLES[kind][1], ...top }]),
      ["overloaded", "overloaded", passing(view.overloadedArcs), "#c62828", bold + 1],
      ["route before", "before", marks.before, "#9b1fa8", 2, dashes],
      ["backup", "backup", marks.backup, "#9b1fa8", 4, dots],
      ["selected", "route", marks.arcs, "#9b1fa8", 4],
    ];
    return kinds.filter((kind) => kind[2].length).map(([label, name, arcs, colour, width, more, rank]) => [label, this.layer(name, arcs, colour, width, more), rank]);
  }

  /** [legend, layer] for each kind of hub, as squares. */
  hubLayers() {
    const { view } = this;
    const half = Math.max(3, 5.5 * this.weight);
    const kinds = [
      ["unused hub", "unused-hub", [...view.sites.keys()].filter((node) => !view.hubs.has(node) && view.sites.get(node)[0] !== 0), "#9aa6b2", "#fff"],
      ["open hub", "open-hub", [...view.hubs.keys()], "#1d2733", "#f5c542"],
      ["closed hub", "closed-hub", view.scenario?.closedHubs ?? [], "#c62828", "#fff"],
      ["opened hub", "opened-hub", view.scenario?.openedHubs ?? [], "#1d2733", "#35c184"],
      ["overloaded hub", "overloaded-hub", [...view.overloadedHubs.keys()], "#c62828", "#c62828"],
    ];
    return kinds.filter((kind) => kind[2].length).map(([label, name, nodes, stroke, colour]) => {
      const d = nodes.map((node) => this.points[node]).filter((point) => this.isVisible(point)).map((point) => square(point, half)).join("");
      return [label, svg("path", { class: name, d, stroke, fill: colour, "stroke-width": 1.5, "data-nodes": nodes.length })];
    });
  }

  /** What does not fit one line goes on in further ones, which cover the foot of the map. */
  legend(layers) {
    const entries = [];
    let [x, y] = [10, 0];
    const once = new Map(layers.map((entry) => [`${entry[2]} ${entry[0]}`, entry]));
    for (const [label, layer] of [...once.values()].sort(([, , one = Infinity], [, , other = Infinity]) => (one > other) - (one < other))) {
      const width = 40 + 6.4 * label.length;
      if (x > 10 && x + width - 18 > this.width) [x, y] = [10, y + LEGEND_LINE];
      const shape = layer.hasAttribute("data-nodes") ? { d: square([x + 11, y], 5) } : { d: `M${x} ${y}h17`, "stroke-width": 3 };
      entries.push(fill(layer.cloneNode(), { class: "sample", opacity: 1, ...shape }, []), svg("text", { x: x + 22, y: y + 4, fill: "#1d2733" }, label));
      x += width;
    }
    const ground = svg("rect", { y: -LEGEND_HEIGHT / 2, width: this.width, height: LEGEND_HEIGHT + y, fill: "#f7f9fb" });
    return svg("g", { transform: `translate(0 ${this.height + LEGEND_HEIGHT / 2 - y})`, "stroke-linecap": "round" }, ground, ...entries);
  }

  /** The marked nodes first, then the busiest, each where it covers no other label. */
  labels(visible) {
    const group = svg("g", { class: "labels", fill: "#1d2733", stroke: "#fff", "stroke-width": 3, "paint-order": "stroke" });
    const taken = [];
    const marked = [...this.marks.nodes, ...this.shown.nodes].filter((node) => this.isVisible(this.points[node]));
    for (const node of new Set([...marked, ...(visible.length <= 150 ? visible : [])])) {
      const name = shortened(this.view.nodes[node]);
      const [x, y] = this.points[node];
      const size = 7 * [...name].length;
      const isFree = ([left, base]) =>
        left >= 0 && left + size <= this.width &&
        !taken.some(([from, to, at]) => left < to && from < left + size && Math.abs(at - base) < 13);
      const place = [[x + 7, y - 6], [x - 7 - size, y - 6], [x + 7, y + 15], [x - 7 - size, y + 15]].find(isFree);
      if (!place) continue;
      taken.push([place[0], place[0] + size, place[1]]);
      const weight = marked.includes(node) ? "bold" : "normal";
      group.append(svg("text", { x: place[0].toFixed(1), y: place[1].toFixed(1), "font-weight": weight }, name));
    }
    return group;
  }

  drawSoon() {
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    this.points = this.view.positions.map((position) => this.screen(position));
    const inSight = this.points.map((point) => this.isVisible(point));
    const ends = [...this.shown.arcs].map((arc) => this.view.arcs[arc].slice(1)).filter(([tail, head]) => inSight[tail] || inSight[head]);
    const reached = new Set(ends.flat());
    const visible = this.byTraffic.filter((node) => inSight[node] && (!this.shown.isSet || reached.has(node)));
    this.weight = Math.max(0.3, Math.min(1, Math.sqrt(FEW_ARCS / Math.max(visible.length, ends.length))));
    this.radius = 4 * this.weight;
    const dots = (nodes, size, colour) => {
      const d = nodes.map((node) => `M${this.points[node].map((value) => value.toFixed(1)).join(" ")}h0`).join("");
      return svg("path", { class: "nodes", d, stroke: colour, "stroke-width": size });
    };
    const layers = this.layers();
    const hubs = this.hubLayers();
    const height = this.height + LEGEND_HEIGHT;
    fill(this.element, { viewBox: `0 0 ${this.width} ${height}`, "font-family": "Helvetica, Arial, sans-serif", "font-size": 12 }, []);
    this.element.replaceChildren(
      svg("rect", { width: this.width, height, fill: "#fff" }),
      svg("g", { fill: "none", "stroke-linecap": "round" }, ...layers.map(([, layer]) => layer),
        dots(visible.length <= 2000 ? visible : [], 2 * this.radius, "#39465a"), ...hubs.map(([, layer]) => layer),
        dots([...this.marks.nodes, ...this.shown.nodes], 13, "#9b1fa8")),
      this.labels(visible),
      this.legend([...layers, ...hubs]),
    );
  }

  save(name) {
    const copy = fill(this.element.cloneNode(true), { width: this.width, height: this.height + LEGEND_HEIGHT }, []);
    // XML has no way to write these characters.
    const text = new XMLSerializer().serializeToString(copy).replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, " ");
    const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    html("a", { href, download: `${name}.svg` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}

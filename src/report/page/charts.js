function drawSplit({ cost, fixed, routing }) {
  if (!cost) return byId("split").replaceChildren(cost === null ? "There is no design." : "The design costs nothing.");
  const label = (name, part) => html("span", {}, `${name} ${number(part)} (${percent(part / cost, 0)})`);
  byId("split").replaceChildren(
    html("div", { class: "parts" }, html("div", { style: `width: ${(100 * fixed) / cost}%` })),
    html("div", { class: "labels" }, label("building", fixed), label("routing", routing)),
  );
}

function roundTicks(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (factor * power) <= 6);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step);
}

/** Time is logarithmic. The first values lie far out, so the scale follows the last ones and cuts those off. */
function drawHistory(history, seconds) {
  const chart = byId("history");
  if (!history.length) return chart.append(svg("text", { x: 0, y: 20 }, "No design or bound was found."));
  const [left, right, top, bottom] = [84, 545, 10, 222];
  const [, cost, bound] = history.at(-1);
  const reach = Math.max(1.5 * ((cost ?? bound) - (bound ?? cost)), 0.05 * (cost ?? bound)) || 1;
  const [low, high] = [Math.max(0, (bound ?? cost) - reach), (cost ?? bound) + reach];
  const start = Math.max(1e-4, history[0][0]);
  const end = Math.max(seconds, history.at(-1)[0], 10 * start);
  const x = (time) => left + ((right - left) * Math.log(Math.max(time, start) / start)) / Math.log(end / start);
  const y = (value) => bottom - ((bottom - top) * (value - low)) / (high - low);
  const text = (atX, atY, anchor, words, fill = "#5c6875") => svg("text", { x: atX, y: atY, "text-anchor": anchor, fill }, words);
  for (const tick of roundTicks(low, high)) {
    chart.append(svg("path", { d: `M${left} ${y(tick)}H${right}`, stroke: "#e6eaef" }), text(left - 8, y(tick) + 4, "end", number(tick)));
  }
  for (let power = Math.ceil(Math.log10(start)); 10 ** power <= 1.05 * end; ++power) {
    const at = x(10 ** power);
    chart.append(svg("path", { d: `M${at} ${top}V${bottom}`, stroke: "#e6eaef" }), text(at, bottom + 18, "middle", `${number(10 ** power)} s`));
  }
  const window = svg("svg", { y: top, height: bottom - top, viewBox: `0 ${top} 600 ${bottom - top}` });
  chart.append(window);
  for (const [column, name, stroke, shift] of [[2, "bound", "#e07b00", 11], [1, "cost", "#1f5fa8", -2]]) {
    const points = history.filter((point) => point[column] !== null);
    if (!points.length) continue;
    const steps = points.map((point, at) => `${at ? "H" : "M"}${x(point[0])}${at ? "V" : " "}${y(point[column])}`);
    window.append(svg("path", { class: name, d: `${steps.join("")}H${right}`, stroke, "stroke-width": 2, fill: "none" }));
    chart.append(text(right + 6, y(points.at(-1)[column]) + shift, "start", name, stroke));
  }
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

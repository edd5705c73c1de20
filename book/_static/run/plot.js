// Draws an experiment's plot, which mixclf_book/_plot.py has laid out in the unit square.
const MARKERS = {
  runs: "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  measured: "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
  stopped: "m-4-4l8 8m0-8l-8 8",
  none: "m-4.5-4h9l-4.5 8z",
};
const JOINED = ["measured", "bound"];

function shape(parent, tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function drawSeries(svg, look, points) {
  const group = shape(svg, "g", { class: `mixclf-${look}` });
  const path = (role, steps) => shape(group, "path", { class: role, d: steps.join("") });
  const isPaired = look === "intervals";
  if (isPaired || JOINED.includes(look)) {
    path(
      "line",
      points.map((point, i) => `${(isPaired ? i % 2 : i) ? "L" : "M"}${point}`),
    );
  }
  if (look in MARKERS) {
    path(
      "marker",
      points.map((point) => `M${point}${MARKERS[look]}`),
    );
  }
}

function drawLegend(figure, series) {
  const legend = figure.appendChild(document.createElement("div"));
  for (const { look, label } of series.filter(({ label }) => label)) {
    const entry = legend.appendChild(document.createElement("span"));
    const key = shape(entry, "svg", { width: 32, height: 12, "aria-hidden": true });
    const places = look === "bound" ? [2, 30] : [20];
    drawSeries(
      key,
      look,
      places.map((x) => [x, 6]),
    );
    entry.append(label);
  }
}

/** Add a figure to an element. It is as wide as there is room for, and its type is not scaled. */
export function drawPlot(parent, { x, y, series, caption, alt }) {
  const figure = parent.appendChild(document.createElement("figure"));
  figure.className = "mixclf-figure mixclf-plot";
  drawLegend(figure, series);
  const [width, height] = [Math.min(figure.clientWidth || 520, 520), 270];
  const [left, right, top, bottom] = [64, width - 12, 4, height - 46];
  const across = (share) => (left + share * (right - left)).toFixed(1);
  const up = (share) => (bottom + share * (top - bottom)).toFixed(1);
  const viewBox = `0 0 ${width} ${height}`;
  const svg = shape(figure, "svg", { width, viewBox, role: "img", "aria-label": alt });
  const write = (text, place) => shape(svg, "text", { "text-anchor": "middle", ...place }, text);

  let frame = `M${left} ${top}V${bottom}H${right}`;
  for (const [share, text] of x.ticks) {
    frame += `M${across(share)} ${bottom}v4`;
    write(text, { x: across(share), y: bottom + 19 });
  }
  for (const [share, text] of y.ticks) {
    frame += `M${left} ${up(share)}h-4`;
    write(text, { x: left - 7, y: up(share), dy: 5, "text-anchor": "end" });
  }
  shape(svg, "path", { class: "frame", d: frame });
  write(x.label, { x: across(0.5), y: height - 6 });
  write(y.label, { transform: `translate(13 ${up(0.5)}) rotate(-90)` });
  for (const { look, points } of series) {
    drawSeries(
      svg,
      look,
      points.map(([a, b]) => [across(a), up(b)]),
    );
  }
  figure.appendChild(document.createElement("figcaption")).textContent = caption;
}

// What all figures share. Text only ever enters the page as text nodes.
const index = JSON.parse(document.getElementById("index").textContent);
const pool = JSON.parse(document.getElementById("pool").textContent);
const WIDTH = 520, HEIGHT = 380, INK = index.palette.length - 1, GREY = INK - 1;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      node.addEventListener(name, value);
    } else {
      node.setAttribute(name, value);
    }
  }
  node.append(...children.flat().filter(child => child !== null && child !== false));
  return node;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const show = (id, ...children) => document.getElementById(id).replaceChildren(...children.flat().filter(Boolean));
const isNumber = Number.isFinite;
const XYZ = [0, 1, 2];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const isMeasured = trace => ["line", "dots"].includes(trace.mark);
const joined = (separator, ...texts) => texts.filter(Boolean).join(separator);

function plain(value, digits = 6) {
  if (!isNumber(value)) {
    return "";
  }
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return (size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded)).replace("+", "").replaceAll("-", "−");
}

/** The error to two digits, and the value to the same place if the page holds that many. */
function withError(value, error) {
  if (!isNumber(value) || !(error > 0)) {
    return plain(value);
  }
  const leading = Math.floor(Math.log10(Math.max(Math.abs(value), error))), last = Math.floor(Math.log10(error * 1.005)) - 1;
  if (leading - last >= 7) {
    return `${plain(value, 7)} ± ${plain(error, 2)}`;
  }
  const power = last > 0 || leading < -3 ? leading : 0;
  const pair = [value, error].map(number => (number / 10 ** power).toFixed(power - last).replace(/^-([0.]+)$/, "$1")).join(" ± ");
  return (power === 0 ? pair : `(${pair})e${power}`).replaceAll("-", "−");
}

/** The least and the greatest number, or [0, 0] if there is none. */
function extent(values) {
  let low = Infinity, high = -Infinity;
  for (const value of values.filter(isNumber)) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : [0, 0];
}

function roundTicks(low, high, about) {
  const rough = (high - low) / about, decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * (rough < 1.5 * decade ? 1 : rough < 3.5 * decade ? 2 : rough < 7.5 * decade ? 5 : 10);
  const first = Math.ceil(low / step), length = Math.floor(high / step) - first + 1;

  // One tick gives no scale.
  return length < 2 && about < 5 ? roundTicks(low, high, 1.3 * about) : Array.from({ length }, (_, n) => (first + n) * step);
}

/** Path data through pixel pairs, with a gap at each that is not finite. */
function through(points) {
  let data = "", isDown = false;
  for (const [x, y] of points) {
    const isShown = isNumber(x + y);
    data += isShown ? `${isDown ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}` : "";
    isDown = isShown;
  }
  return data;
}

function stroke(trace, points) {
  const style = { fill: "none", stroke: index.palette[trace.color], class: trace.mark, "stroke-linejoin": "round" };
  if (trace.mark === "dots") {
    const d = points.filter(([x, y]) => isNumber(x + y)).map(point => `${through([point])}h0`).join("");
    return svg("path", { ...style, d, "stroke-linecap": "round", "stroke-width": points.length > 300 ? 2.5 : points.length > 40 ? 4 : 7 });
  }
  if (trace.mark === "area") {
    return svg("path", { class: "area", d: through(points), fill: style.stroke, opacity: trace.color === GREY ? 0.55 : 0.16 });
  }
  const dashes = trace.mark === "exact" ? "4 4" : "none", width = { line: 2, arrow: 3.5, wire: 0.8 }[trace.mark] ?? 1.2;
  const line = svg("path", { ...style, d: through(points), "stroke-width": width, "stroke-dasharray": dashes });
  return ["arrow", "pointer"].includes(trace.mark) ? svg("g", {}, line, arrowHead(trace, points, 2 + width)) : line;
}

function arrowHead(trace, points, size) {
  const [before, tip] = points.filter(([x]) => isNumber(x)).slice(-2), angle = Math.atan2(tip[1] - before[1], tip[0] - before[0]);
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const at = (ahead, aside) => [tip[0] + ahead * cos - aside * sin, tip[1] + ahead * sin + aside * cos];
  return [
    svg("path", { d: through([at(size, 0), at(-size, size), at(-size, -size)]), fill: index.palette[trace.color] }),
    trace.mark === "pointer" && label(trace.label, ...at(12, 0)),
  ];
}

/** The faces that look at the viewer, or the balls, from the back to the front. A place is two pixels and a height in pixels. */
function solid(trace, places, scale) {
  const gaps = places.flatMap(([x], n) => (isNumber(x) ? [] : [n])), color = index.palette[trace.color];
  const shaded = light => `color-mix(in srgb, ${color}, black ${(40 * (1 - light)).toFixed(0)}%)`;
  const pieces = gaps.map((end, n) => {
    const start = n === 0 ? 0 : gaps[n - 1] + 1, corners = places.slice(start, end);
    return { corners, radius: trace.radius?.[start], height: corners.reduce((sum, corner) => sum + corner[2], 0) / corners.length };
  });
  return svg("g", { class: "solid" }, pieces.sort((a, b) => a.height - b.height).map(({ corners, radius }) => {
    if (radius) {
      return svg("circle", { cx: corners[0][0], cy: corners[0][1], r: scale * radius, fill: color, stroke: shaded(0) });
    }

    // Pixels count downwards, so the diagonals are crossed the other way round.
    const [a, b] = [[corners.at(-1), corners[1]], [corners[2], corners[0]]].map(([to, from]) => XYZ.map(n => to[n] - from[n]));
    const normal = XYZ.map(n => a[(n + 1) % 3] * b[(n + 2) % 3] - a[(n + 2) % 3] * b[(n + 1) % 3]);
    const fill = shaded(dot(normal, [-0.36, -0.48, 0.8]) / Math.hypot(...normal));
    return normal[2] > 0 && svg("path", { d: `${through(corners)}Z`, fill, stroke: fill, "stroke-width": 0.6, "stroke-linejoin": "round" });
  }));
}

/** The traces of a figure through their places, with a dot at the start of a trajectory. */
function marks(figure, places, scale) {
  const start = figure.isMap && places[figure.traces.findIndex(isMeasured)]?.[0];
  return [
    ...figure.traces.map((trace, n) => (trace.mark === "solid" ? solid(trace, places[n], scale) : stroke(trace, places[n]))),
    Boolean(start) && svg("circle", { cx: start[0], cy: start[1], r: 3.5, fill: index.palette[INK] }),
  ];
}

const label = (text, x, y, anchor = "middle", angle = 0) => svg("text", {
  transform: `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${angle})`, "text-anchor": anchor, "dominant-baseline": "central", fill: "#333",
}, text);

function framed(figure, drawing, hint = "") {
  const samples = { dots: [[14, 5]], area: [[0, 0], [28, 0], [28, 10], [0, 10]], arrow: [[0, 5], [22, 5]] };
  const sample = trace => svg("svg", { viewBox: "0 0 28 10" }, stroke(trace, samples[trace.mark] ?? [[0, 5], [28, 5]]));
  const named = new Map(figure.traces.filter(trace => trace.label && trace.mark !== "pointer")
    .sort((a, b) => (a.mark === "exact") - (b.mark === "exact")).map(trace => [trace.label, trace]));
  fill(drawing, { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": figure.title }, []);
  return html("figure", { "data-name": figure.name },
    html("figcaption", {}, joined(": ", figure.title, figure.remark), html("span", { class: "quiet" }, hint && ` · ${hint}`)),
    drawing,
    html("div", { class: "legend" }, [...named.values()].map(trace => html("span", {}, sample(trace), trace.label))));
}

function storedFigure(id) {
  const [frame, ...traces] = pool[id], { x, y, z } = pool[frame], axis = own => pool[own] && { ...pool[own], span: pool[pool[own].span] };
  return {
    ...pool[frame], id, x: axis(x), y: axis(y), z: axis(z),
    traces: traces.map(ids => ids.map(own => pool[own])).map(([style, x, y, z, error, radius]) => ({ ...style, x, y, z, error, radius })),
  };
}

const drawn = figure => (figure.heat ? densityMap(figure) : figure.z ? spaceFigure(figure) : chart(figure));


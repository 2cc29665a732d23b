// What all figures share. Text only ever enters the page as text nodes.
const index = JSON.parse(document.getElementById("index").textContent);
const pool = JSON.parse(document.getElementById("pool").textContent);
const WIDTH = 520, HEIGHT = 380, INK = index.palette.length - 1;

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
  const dashes = trace.mark === "exact" ? "4 4" : "none";
  return svg("path", { ...style, d: through(points), "stroke-width": trace.mark === "line" ? 2 : 1.2, "stroke-dasharray": dashes });
}

const startDot = ([cx, cy]) => svg("circle", { cx, cy, r: 3.5, fill: index.palette[INK] });

const label = (text, x, y, anchor = "middle", angle = 0) => svg("text", {
  transform: `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${angle})`, "text-anchor": anchor, "dominant-baseline": "central", fill: "#333",
}, text);

function framed(figure, drawing, hint = "") {
  const sample = trace => svg("svg", { viewBox: "0 0 28 10" }, stroke(trace, trace.mark === "dots" ? [[14, 5]] : [[0, 5], [28, 5]]));
  fill(drawing, { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": figure.title }, []);
  return html("figure", { "data-name": figure.name },
    html("figcaption", {}, figure.title, html("span", { class: "quiet" }, hint && ` · ${hint}`)),
    drawing,
    html("div", { class: "legend" }, figure.traces.filter(trace => trace.label).map(trace => html("span", {}, sample(trace), trace.label))));
}

function storedFigure(id) {
  const [frame, ...traces] = pool[id];
  const figure = {
    ...pool[frame],
    traces: traces.map(([style, x, y, z, error]) => ({ ...pool[style], x: pool[x], y: pool[y], z: pool[z], error: pool[error] })),
  };
  return figure.heat ? densityMap(figure) : figure.z ? spaceFigure(figure) : chart(figure);
}


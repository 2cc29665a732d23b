// Figures with two axes.
const AREA = { left: 78, right: WIDTH - 20, top: 10, bottom: HEIGHT - 48 };

/** Maps values to pixels. Its limits are logarithms on a log axis. */
class Scale {
  constructor(axis, values, from, to, margin = 0.05) {
    Object.assign(this, { axis, from, to });
    const [low, high] = axis.span ?? extent(values.map(value => this.scaled(value))), size = Math.max(Math.abs(low), Math.abs(high));
    this.isFlat = !(high - low > 1e-9 * size);
    const room = this.isFlat ? 0.05 * size || 1 : margin * (high - low);
    [this.low, this.high] = [low - room, high + room];
  }

  get unitsPerPixel() {
    return (this.high - this.low) / Math.abs(this.to - this.from);
  }

  set unitsPerPixel(units) {
    const middle = (this.low + this.high) / 2, half = units * Math.abs(this.to - this.from) / 2;
    [this.low, this.high] = [middle - half, middle + half];
  }

  scaled(value) {
    return value === null ? NaN : this.axis.isLog ? Math.log10(value) : value;
  }

  pixel(value) {
    return this.from + (this.to - this.from) * (this.scaled(value) - this.low) / (this.high - this.low);
  }

  ticks() {
    const decades = this.high - this.low, unscaled = value => (this.axis.isLog ? 10 ** value : value);
    if (!this.axis.isLog || decades < 1) {
      return this.axis.isBare ? [] : roundTicks(unscaled(this.low), unscaled(this.high), 5);
    }
    return Array.from({ length: Math.floor(decades) + 2 }, (_, n) => Math.floor(this.low) + n)
      .filter(power => power % Math.ceil(decades / 8) === 0)
      .flatMap(power => (decades < 2.5 ? [1, 2, 5] : [1]).map(multiple => multiple * 10 ** power))
      .filter(value => this.scaled(value) >= this.low && this.scaled(value) <= this.high);
  }
}

function axes(x, y) {
  const { left, right, top, bottom } = AREA, across = x.ticks(), up = y.ticks();
  const grid = across.map(value => `M${x.pixel(value)} ${top}V${bottom}`).concat(up.map(value => `M${left} ${y.pixel(value)}H${right}`));
  return [
    svg("path", { d: grid.join(""), stroke: "#ebebeb" }),
    svg("rect", { x: left, y: top, width: right - left, height: bottom - top, fill: "none", stroke: "#9aa1a9" }),
    ...across.map(value => label(plain(value, 11), x.pixel(value), bottom + 13)),
    ...up.map(value => label(plain(value, 11), left - 6, y.pixel(value), "end")),
    label(x.axis.label, (left + right) / 2, HEIGHT - 12),
    label(y.axis.label, 10, (top + bottom) / 2, "middle", -90),
  ];
}

/** A nested svg element hides what lies outside it. */
function clipped(children) {
  const [x, y, width, height] = [AREA.left, AREA.top, AREA.right - AREA.left, AREA.bottom - AREA.top];
  return svg("svg", { x, y, width, height, style: `width: ${width}px`, viewBox: `${x} ${y} ${width} ${height}` }, children);
}

function errorMarks(trace, x, y) {
  const spans = trace.y.flatMap((value, n) => {
    const at = x.pixel(trace.x[n]), lower = y.pixel(value - trace.error[n]);
    const isShown = isNumber(trace.error[n]) && isNumber(at + y.pixel(value));
    return isShown ? [[[at, y.pixel(value + trace.error[n])], [at, isNumber(lower) ? lower : HEIGHT]]] : [];
  });
  const color = index.palette[trace.color], outline = [...spans.map(span => span[0]), ...spans.map(span => span[1]).reverse()];
  return trace.mark === "dots"
    ? svg("path", { class: "bars", d: spans.map(through).join(""), stroke: color, opacity: 0.6 })
    : svg("path", { class: "band", d: through(outline), fill: color, opacity: 0.25 });
}

/** Calls back with the entry of the pixel pairs that is nearest to a click. */
function onPick(drawing, places, pick) {
  fill(drawing, {
    class: "pickable",
    click: event => {
      const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM().inverse());
      const distances = places.map(([x, y]) => Math.hypot(x - at.x, y - at.y)), nearest = distances.indexOf(extent(distances)[0]);
      if (nearest >= 0) {
        pick(nearest);
      }
    },
  }, []);
}

/** The values that must be in view. On a log scale, a model or an error bar can reach many decades past the data. */
function heights(figure) {
  const all = figure.traces.flatMap(trace =>
    trace.y.flatMap((value, n) => (value === null ? [] : [-1, 0, 1].map(side => value + side * (trace.error?.[n] ?? 0)))));
  const measured = figure.traces.filter(isMeasured).flatMap(trace => trace.y);
  const [least, most] = extent(measured.filter(value => value > 0));
  return figure.y.isLog ? all.filter(value => value >= least / 2 && value <= most * 2) : all.concat(figure.y.hasZero ? [0] : []);
}

/** With figure.pick, all traces have the same x, and the entry figure.chosen is marked. */
function chart(figure) {
  const x = new Scale(figure.x, figure.traces.flatMap(trace => trace.x), AREA.left, AREA.right);
  const y = new Scale(figure.y, heights(figure), AREA.bottom, AREA.top);
  if (figure.isMap) {
    const sized = [x, y].filter(scale => !scale.isFlat || (x.isFlat && y.isFlat));
    x.unitsPerPixel = y.unitsPerPixel = Math.max(...sized.map(scale => scale.unitsPerPixel));
  }

  const places = figure.traces.map(trace => trace.y.map((value, n) => [x.pixel(trace.x[n]), y.pixel(value), trace.z?.[n] / x.unitsPerPixel]));
  const chosenAt = figure.pick ? x.pixel(figure.traces[0]?.x[figure.chosen] ?? null) : NaN;
  const drawing = svg("svg", {}, axes(x, y), clipped([
    isNumber(chosenAt) && svg("path", { d: `M${chosenAt} 0V${HEIGHT}`, stroke: "#e69f00", opacity: 0.35, "stroke-width": 6 }),
    ...figure.traces.filter(trace => trace.error).map(trace => errorMarks(trace, x, y)),
    ...marks(figure, places, 1 / x.unitsPerPixel),
  ]));
  if (figure.pick) {
    onPick(drawing, places.flat(), nearest => figure.pick(nearest % places[0].length));
  }
  return framed(figure, drawing, figure.pick && "click to choose a point");
}

/** From dark blue to yellow, with a lightness that only rises. */
const shade = share => `oklch(${0.3 + 0.63 * share} 0.14 ${285 - 185 * share})`;

/** Values over two axes: each cell has an x, a y and a value. With figure.kinds, a value is an index of those names. */
function heatMap(figure, cells) {
  const [x, y] = [["x", AREA.left, AREA.right], ["y", AREA.bottom, AREA.top]].map(([key, from, to]) => {
    const values = [...new Set(cells.map(cell => cell[key]))].sort((a, b) => a - b);
    const scale = new Scale(figure[key], values, from, to, 0.5 / Math.max(1, values.length - 1));
    const border = n => (n === 0 ? from : n === values.length ? to : (scale.pixel(values[n - 1]) + scale.pixel(values[n])) / 2).toFixed(1);
    scale.borders = new Map(values.map((value, n) => [value, [border(n), border(n + 1)]]));
    return values.length > 5 ? scale : Object.assign(scale, { ticks: () => values.map(value => Number(value.toPrecision(4))) });
  });
  const colors = figure.kinds?.map((_, n) => index.palette[n % index.palette.length]) ?? Array.from({ length: 48 }, (_, n) => shade(n / 47));
  const [low, high] = figure.kinds ? [0, colors.length - 1] : extent(cells.map(cell => cell.value).concat(figure.heat ? [0] : []));
  const paths = colors.map(() => "");
  for (const cell of cells.filter(own => isNumber(own.value))) {
    const [left, right] = x.borders.get(cell.x), [bottom, top] = y.borders.get(cell.y);
    paths[Math.round((colors.length - 1) * (cell.value - low) / (high - low || 1))] += `M${left} ${top}H${right}V${bottom}H${left}Z`;
  }

  const drawing = svg("svg", {}, axes(x, y), paths.map((d, n) => svg("path", { d, fill: colors[n], "shape-rendering": "crispEdges" })));
  if (figure.pick) {
    const places = cells.map(cell => [x.pixel(cell.x), y.pixel(cell.y)]), [cx, cy] = places[figure.chosen];
    drawing.append(svg("circle", { cx, cy, r: 5, fill: "#fff", stroke: "#000" }));
    onPick(drawing, places, figure.pick);
  }
  const traces = (figure.kinds ?? []).map((kind, n) => ({ label: kind, mark: "dots", color: n % index.palette.length }));
  const result = framed({ ...figure, traces }, drawing, figure.pick ? "click to choose a point" : figure.heat.label);
  if (!figure.kinds) {
    const ramp = html("span", { style: `width: 40%; background: linear-gradient(to right, ${colors})` });
    result.lastChild.append(html("span", {}, plain(low, 4)), ramp, html("span", {}, plain(high, 4)));
  }
  return result;
}

/** A joint histogram. Its colours start from 0, so that a flat density looks flat. */
function densityMap(figure) {
  const [x, y, values] = [figure.heat.x, figure.heat.y, figure.heat.values].map(id => pool[id]);
  return heatMap(figure, (values ?? []).map((value, n) => ({ x: x[Math.floor(n / y.length)], y: y[n % y.length], value })));
}


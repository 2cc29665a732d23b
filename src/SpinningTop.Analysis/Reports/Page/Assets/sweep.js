// The section that compares points: a quantity along an axis, a map over two, and the table.
const PAGE_ROWS = 20;
const view = { quantity: 0, variable: 0, isLog: false, kind: null, onlyBiased: false, page: 0 };

function menu(title, names, chosen, change) {
  const options = names.map((name, n) => html("option", n === chosen ? { selected: "" } : {}, name));
  return html("label", {}, title, html("select", { change: event => change(event.target.selectedIndex) }, options));
}

function sliceFigure(quantity, variable, row) {
  const line = rows.filter(other => inLine(other, row, variable.along)), x = line.map(own => variable.values[own]);
  const trace = (name, mark, color, id) => ({ label: name, mark, color, x, y: line.map(own => entry(id, own)) });
  const traces = quantity.columns.flatMap((column, n) => [
    ...(index.axes[variable.along].isOrdered ? [trace("", "fit", n, column.value), trace(n === 0 ? "exact" : "", "exact", INK, column.exact)] : []),
    { ...trace(column.name, "dots", n, column.value), error: line.map(own => entry(column.error, own)) },
  ]);
  const others = variables.filter(other => other.along !== variable.along);
  return chart({
    name: "sweep",
    title: quantity.label + (others.length > 0 ? ` at ${describe(row, others)}` : ""),
    x: variable,
    y: { label: quantity.label, isLog: view.isLog },
    traces: traces.filter(own => own.y.some(isNumber)),
    chosen: line.indexOf(row),
    pick: n => choose(line[n]),
  });
}

function mapFigures(quantity, variable, row) {
  const second = variables.find(other => other.along !== variable.along && other.values.some(value => value !== other.values[0]));
  if (!second) {
    return [];
  }
  const plane = rows.filter(other => inLine(other, row, variable.along, second.along));
  const map = (figure, value) => heatMap(
    { ...figure, x: variable, y: second, chosen: plane.indexOf(row), pick: n => choose(plane[n]) },
    plane.map(own => ({ x: variable.values[own], y: second.values[own], value: value(own) })));
  const scaled = value => (view.isLog ? Math.log10(value) : value), kinds = [...new Set(plane.map(classOf))];
  return [
    ...quantity.columns.map(column =>
      map({ name: "map", title: (view.isLog ? "log₁₀ " : "") + columnLabel(quantity, column) }, own => scaled(entry(column.value, own)))),
    kinds.length > 1 && map({ name: "classes", title: "class", kinds }, own => kinds.indexOf(classOf(own))),
  ];
}

function showSweep(row) {
  const quantity = index.quantities[view.quantity], variable = variables[view.variable];
  show("sweep-figures", sliceFigure(quantity, variable, row), mapFigures(quantity, variable, row));
}

function showTable(row) {
  const listed = rows.filter(own => (view.kind === null || classOf(own) === view.kind) && (!view.onlyBiased || isBiased(own)));
  const quantity = index.quantities[view.quantity], first = view.page * PAGE_ROWS, isTransport = quantity.group === "transport";
  const cells = own => [
    String(index.points[own]),
    ...variables.map(variable => plain(variable.values[own])),
    classOf(own),
    ...quantity.columns.map(column => withError(entry(column.value, own), entry(column.error, own))),
    ...(isTransport ? [findingOf(own, "transport")?.title ?? ""] : []),
    index.figures[own] ? "yes" : "",
  ];
  const line = own => html("tr", { class: own === row ? "chosen" : "", click: () => choose(own) },
    cells(own).map(text => html("td", {}, text)),
    html("td", { class: isBiased(own) ? "warned" : "" }, biasText(own)));
  const pager = (text, step, isPossible) => html("button", {
    ...(isPossible ? {} : { disabled: "" }), click: () => { view.page += step; showTable(row); },
  }, text);
  const measured = quantity.columns.map(column => columnLabel(quantity, column)), notes = isTransport ? ["regime"] : [];
  show("table",
    table(["point", ...variables.map(variable => variable.label), "class", ...measured, ...notes, "figures", "step bias"],
      listed.slice(first, first + PAGE_ROWS).map(line)),
    listed.length > PAGE_ROWS && html("div", { class: "controls" },
      pager("Previous", -1, first > 0),
      `${first + 1}–${Math.min(listed.length, first + PAGE_ROWS)} of ${listed.length}`,
      pager("Next", 1, first + PAGE_ROWS < listed.length)));
}

function setUpSweep() {
  const set = changes => { Object.assign(view, changes); choose(chosenRow); };
  const telling = ["first_passage_fraction", "average_velocity", "final msd"]
    .map(name => index.quantities.findIndex(own => own.label.startsWith(name)));
  view.quantity = [index.quantities.findIndex(own => own.label === index.firstAverage), ...telling].find(n => n >= 0) ?? 0;
  document.getElementById("sweep").hidden = false;
  show("sweep-controls",
    menu("Quantity", index.quantities.map(own => `${GROUPS[own.group]}: ${own.label}`), view.quantity, quantity => set({ quantity })),
    variables.length > 1 && menu("against", variables.map(own => own.label), 0, variable => set({ variable })),
    html("label", {}, html("input", { type: "checkbox", change: event => set({ isLog: event.target.checked }) }), "log scale"));
  show("laws",
    index.laws.flatMap(law => [storedFigure(law.figure), card(law.title, law, law.measures)]),
    index.lawCount > index.laws.length && html("p", { class: "notice" }, `'spintop analyze' lists the laws of all ${index.lawCount} lines.`));

  const counts = new Map();
  rows.map(classOf).filter(Boolean).forEach(kind => counts.set(kind, (counts.get(kind) ?? 0) + 1));
  const kinds = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a)), names = kinds.map(kind => `${kind} (${counts.get(kind)})`);
  const biased = rows.filter(isBiased).length;
  show("table-controls",
    kinds.length > 1 && menu("Class", [`all (${rows.length})`, ...names], 0, n => set({ kind: kinds[n - 1] ?? null, page: 0 })),
    biased > 0 && html("label", {},
      html("input", { type: "checkbox", change: event => set({ onlyBiased: event.target.checked, page: 0 }) }),
      `only those with a biased step (${biased})`),
    html("span", { class: "quiet" }, names.join(", ")));
}


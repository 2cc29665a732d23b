// The section that compares points: a quantity along an axis, a map over two, and the table.
const PAGE_ROWS = 20;
const view = { quantity: 0, variable: 0, isLog: false, kind: null, onlyBiased: false, page: 0 };

// The quantities that most likely answer the job's question, by their place in the menu, the likeliest first.
const telling = [index.firstAverage, "first_passage_fraction", "average_velocity", "msd", "diffusion", "drift", "path_position"]
  .map(name => results[0].quantities.findIndex(own => own.name === name)).filter(n => n >= 0);

function menu(title, names, chosen, change) {
  const options = names.map((name, n) => html("option", n === chosen ? { selected: "" } : {}, name));
  return html("label", {}, title, html("select", { change: event => change(event.target.selectedIndex) }, options));
}

/** The chosen quantity in each result that has it. */
function chosenQuantities() {
  const { group, name } = results[0].quantities[view.quantity];
  return results.flatMap(result => result.quantities.filter(own => own.group === group && own.name === name).map(own => [result, own]));
}

function sliceFigure(quantity, variable, row) {
  const line = rows.filter(other => inLine(other, row, variable.along)), x = line.map(own => variable.values[own]);
  const traces = quantity.columns.flatMap((column, n) => {
    const part = column.name || (quantity.columns.length > 1 ? "mean" : "");
    const trace = (name, mark, color, id) => ({ label: name, mark, color, part, x, y: line.map(own => entry(id, own)) });
    return [
      ...(index.axes[variable.along].isOrdered ? [trace("", "fit", n, column.value), trace("exact", "exact", INK, column.exact)] : []),
      { ...trace(part, "dots", n, column.value), error: line.map(own => entry(column.error, own)) },
    ];
  });
  const others = coordinates.filter(other => other.along !== variable.along);
  return {
    name: "sweep",
    title: quantity.label + (others.length > 0 ? ` at ${describe(row, others)}` : ""),
    x: variable,
    y: { label: quantity.label, isLog: view.isLog },
    traces: traces.filter(own => own.y.some(isNumber)),
    canOverlay: true,
    chosen: line.indexOf(row),
    pick: n => choose(line[n]),
  };
}

function mapFigures(variable, row) {
  const second = variables.find(other => other.along !== variable.along && other.values.some(value => value !== other.values[0]));
  if (!second) {
    return [];
  }
  const plane = rows.filter(other => inLine(other, row, variable.along, second.along));
  const map = (figure, value) => heatMap(
    { ...figure, x: variable, y: second, chosen: plane.indexOf(row), pick: n => choose(plane[n]) },
    plane.map(own => ({ x: variable.values[own], y: second.values[own], value: value(own) })));
  const scaled = value => (view.isLog ? Math.log10(value) : value), kinds = [...new Set(plane.map(classOf))].filter(Boolean);
  return [
    ...chosenQuantities().flatMap(([result, quantity]) => quantity.columns.map(column => map(
      { name: "map", title: marked(result, (view.isLog ? "log₁₀ " : "") + columnLabel(quantity.label, column)) },
      own => scaled(entry(column.value, own))))),
    kinds.length > 1 && map({ name: "classes", title: "class", kinds }, own => (classOf(own) ? kinds.indexOf(classOf(own)) : null)),
  ];
}

function showSweep(row) {
  const variable = variables[view.variable];
  const slices = chosenQuantities().map(([result, quantity]) => ({ name: result.letter, figures: [sliceFigure(quantity, variable, row)] }));
  const chosen = [...overlay(slices).map(chart), ...mapFigures(variable, row)].filter(Boolean);

  // A lone figure leaves room for two more, if they need no caveat.
  const more = telling.filter(n => n !== view.quantity).map(n => results[0].quantities[n]).filter(own => own.label === own.words)
    .slice(0, chosen.length === 1 && results.length === 1 ? 2 : 0);
  show("sweep-figures", chosen, more.map(quantity => chart(sliceFigure(quantity, variable, row))));
}

function showTable(row) {
  const listed = rows.filter(own => (view.kind === null || classOf(own) === view.kind) && (!view.onlyBiased || isBiased(own)));
  const first = view.page * PAGE_ROWS, cell = text => html("td", {}, text);

  // Each has a heading and makes the cell of a row.
  const columns = [
    ["point", own => cell(String(index.points[own]))],
    ...variables.map(variable => [variable.label, own => cell(plain(variable.values[own]))]),
    rows.some(classOf) && ["class", own => cell(classOf(own))],
    ...chosenQuantities().flatMap(([result, quantity]) => [
      ...quantity.columns.map(column =>
        [marked(result, columnLabel(quantity.label, column)), own => cell(withError(entry(column.value, own), entry(column.error, own)))]),
      quantity.group === "transport" && [marked(result, "regime"), own => cell(findingOf(result, own, "transport")?.title ?? "")],
    ]),
    !rows.every(hasFigures) && ["figures", own => cell(hasFigures(own) ? "yes" : "")],
    ...results.map(result =>
      [marked(result, "step bias"), own => html("td", { class: biasWarning(result, own) ? "warned" : "" }, biasText(result, own))]),
  ].filter(Boolean);
  const line = own => html("tr", { class: own === row ? "chosen" : "", click: () => choose(own) }, columns.map(([, make]) => make(own)));
  const pager = (text, step, isPossible) => html("button", {
    ...(isPossible ? {} : { disabled: "" }), click: () => { view.page += step; showTable(row); },
  }, text);
  show("table",
    table(columns.map(([heading]) => heading), listed.slice(first, first + PAGE_ROWS).map(line)),
    listed.length > PAGE_ROWS && html("div", { class: "controls" },
      pager("Previous", -1, first > 0),
      `${first + 1}–${Math.min(listed.length, first + PAGE_ROWS)} of ${listed.length}`,
      pager("Next", 1, first + PAGE_ROWS < listed.length)));
}

function setUpSweep() {
  const set = changes => { Object.assign(view, changes); choose(chosenRow); };
  const quantities = results[0].quantities;
  const lengths = index.axes.map(axis => new Set(axis.indices).size);
  [view.quantity, view.variable] = [telling[0] ?? 0, variables.indexOf(coordinates[lengths.indexOf(Math.max(...lengths))])];
  document.getElementById("sweep").hidden = document.getElementById("points").hidden = false;
  show("sweep-controls",
    menu("Quantity", quantities.map(own => `${GROUPS[own.group]}: ${own.label}`), view.quantity, quantity => set({ quantity })),
    variables.length > 1 && menu("against", variables.map(own => own.label), view.variable, variable => set({ variable })),
    html("label", {}, html("input", { type: "checkbox", change: event => set({ isLog: event.target.checked }) }), "log scale"));
  const heights = results.map(result =>
    ({ name: result.letter, figures: result.laws.map(law => ({ ...storedFigure(law.figure), name: joined(".", "height", law.where) })) }));
  show("laws",
    overlay(heights).map(chart),
    results.flatMap(result => result.laws.map(law => card(result, joined(", ", law.title, law.where), law, law.measures))),
    results.some(result => result.lawCount > result.laws.length) && html("p", { class: "notice" }, "'spintop analyze' lists the laws of all lines."));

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


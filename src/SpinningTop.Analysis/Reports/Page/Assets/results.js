// The numbers of the points. A row is a position in index.points, which may be a part of the sweep.
const rows = index.points.map((_, row) => row);
const GROUPS = {
  final: "At the last time", step: "Step", statistics: "Statistics",
  path: "Trajectory", spiral: "Spiral fit", transport: "Transport",
};
const variables = index.axes.flatMap((axis, along) => axis.variables.map(own => ({ ...own.axis, along, values: pool[own.values] })));

const entry = (id, row) => pool[id]?.[row] ?? null;
const columnLabel = (quantity, column) => (column.name ? quantity.label.replace(/( \(.*\))?$/, ` ${column.name}$1`) : quantity.label);
const describe = (row, shown = variables) => shown.map(variable => `${variable.label} = ${plain(variable.values[row])}`).join(", ");

/** Whether two rows lie at the same place on all axes but the free ones. */
const inLine = (row, other, ...free) => index.axes.every((axis, n) => free.includes(n) || axis.indices[row] === axis.indices[other]);

const findingOf = (row, group) => pool[index.findings[row]].find(own => own.group === group);
const isBiased = row => Boolean(findingOf(row, "step").failure);

/** The bias of the step, for a cell of the table. */
function biasText(row) {
  const quantity = index.quantities.find(own => own.group === "step" && isNumber(entry(own.columns[0].value, row)));
  const [value, error] = [quantity?.columns[0].value, quantity?.columns[0].error].map(id => entry(id, row));
  const size = !quantity ? "unknown"
    : quantity.label.startsWith("relative") ? `${plain(value, 2)} relative`
    : `${withError(value, error)} σ`;
  return isBiased(row) ? `${size}, warned of` : size;
}

function classOf(row) {
  const finding = findingOf(row, "path") ?? findingOf(row, "spiral");
  return !finding ? "" : finding.failure && finding.group !== "path" ? `no ${finding.title}` : finding.title;
}

function table(header, body) {
  return html("table", {}, html("thead", {}, html("tr", {}, header.map(text => html("th", {}, text)))), html("tbody", {}, body));
}

/** A finding or a group of results. Each measure has a name, a value, and perhaps an error and an exact value. */
function card(title, finding, measures) {
  const hasExact = measures.some(measure => isNumber(measure.exact));
  const cells = ({ name, value, error, exact }) => [name, withError(value, error), ...(hasExact ? [plain(exact)] : [])];
  return html("div", { class: "card" },
    html("h3", {}, title[0].toUpperCase() + title.slice(1)),
    finding?.failure ? html("p", { class: "warning" }, finding.failure) : null,
    measures.length > 0 && table(["", "measured", ...(hasExact ? ["exact"] : [])],
      measures.map(measure => html("tr", {}, cells(measure).map(text => html("td", {}, text))))),
    (finding?.notes ?? []).map(note => html("p", { class: "quiet" }, note)));
}

function cardsOf(row) {
  return Object.entries(GROUPS).map(([group, title]) => {
    const finding = findingOf(row, group);
    const measures = index.quantities.filter(quantity => quantity.group === group)
      .flatMap(quantity => quantity.columns.map(column => ({
        name: columnLabel(quantity, column), value: entry(column.value, row), error: entry(column.error, row), exact: entry(column.exact, row),
      })))
      .filter(measure => isNumber(measure.value));
    return (finding || measures.length > 0) && card(finding?.title ?? title, finding, measures);
  });
}


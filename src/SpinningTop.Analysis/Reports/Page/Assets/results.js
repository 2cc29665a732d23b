// The numbers of the points. A row is a position in index.points, which may be a part of the sweep.
// There are one or two results, with the same rows.
const results = index.results;
const rows = index.points.map((_, row) => row);
const GROUPS = {
  final: "At the last time", statistics: "Statistics", path: "Trajectory", spiral: "Spiral fit", transport: "Transport",
  checks: "Checks of the run", step: "Step",
};
const variables = index.axes.flatMap((axis, along) => axis.variables.map(own => ({ ...own.axis, along, values: pool[own.values] })));
const coordinates = index.axes.map((_, along) => variables.find(own => own.along === along));

const entry = (id, row) => pool[id]?.[row] ?? null;
const columnLabel = (text, column) => (column.name ? text.replace(/( \(.*)?$/, `, ${column.name}$1`) : text);
const marked = (result, text) => joined(": ", result.letter, text);
const describe = (row, shown = coordinates) => shown.map(variable => `${variable.label} = ${plain(variable.values[row])}`).join(", ");

/** Whether two rows lie at the same place on all axes but the free ones. */
const inLine = (row, other, ...free) => index.axes.every((axis, n) => free.includes(n) || axis.indices[row] === axis.indices[other]);

const findingOf = (result, row, group) => pool[result.findings[row]].find(own => own.group === group);
const biasWarning = (result, row) => findingOf(result, row, "step").failure;
const isBiased = row => results.some(result => biasWarning(result, row));
const hasFigures = row => Boolean(results[0].figures[row]);

/** The bias of the step, for a cell of the table. */
function biasText(result, row) {
  const quantity = result.quantities.find(own => own.group === "step" && isNumber(entry(own.columns[0].value, row)));
  const [value, error] = [quantity?.columns[0].value, quantity?.columns[0].error].map(id => entry(id, row));
  const size = !quantity ? "unknown"
    : quantity.label.startsWith("relative") ? `${plain(value, 2)} relative`
    : `${withError(value, error)} σ`;
  return biasWarning(result, row) ? `${size}, warned of` : size;
}

function classOf(row) {
  const classes = results.map(result => findingOf(result, row, "path") ?? findingOf(result, row, "spiral"))
    .map(finding => (!finding ? "" : finding.failure && finding.group !== "path" ? `no ${finding.title}` : finding.title));
  return new Set(classes).size === 1 ? classes[0] : classes.map((kind, n) => marked(results[n], kind || "none")).join(", ");
}

function table(header, body) {
  return html("table", {}, html("thead", {}, html("tr", {}, header.map(text => html("th", {}, text)))), html("tbody", {}, body));
}

/** A finding or a group of results. Each measure has a name, a value, and perhaps an error and an exact value. */
function card(result, title, finding, measures) {
  const hasExact = measures.some(measure => isNumber(measure.exact));
  const cells = ({ name, value, error, exact }) => [name, withError(value, error), ...(hasExact ? [plain(exact)] : [])];
  return html("div", { class: "card" },
    html("h3", {}, marked(result, title[0].toUpperCase() + title.slice(1))),
    finding?.failure ? html("p", { class: "warning" }, finding.failure) : null,
    measures.length > 0 && table(["", "measured", ...(hasExact ? ["exact"] : [])],
      measures.map(measure => html("tr", {}, cells(measure).map(text => html("td", {}, text))))),
    (finding?.notes ?? []).map(note => html("p", { class: "quiet" }, note)));
}

function cardsOf(row, groups, where = "") {
  return groups.flatMap(group => results.map(result => {
    const finding = findingOf(result, row, group);
    const measures = result.quantities.filter(quantity => quantity.group === group)
      .flatMap(quantity => quantity.columns.map(column => ({
        name: columnLabel(quantity.words, column), value: entry(column.value, row), error: entry(column.error, row), exact: entry(column.exact, row),
      })))
      .filter(measure => isNumber(measure.value));
    return (finding || measures.length > 0) && card(result, joined(" at ", finding?.title ?? GROUPS[group], where), finding, measures);
  })).filter(Boolean);
}


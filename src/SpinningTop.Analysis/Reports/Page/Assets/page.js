// The chosen point, which the address keeps as #point=N, and the controls that change it.
const pictured = rows.filter(row => index.figures[row]);
const updates = [];
let chosenRow = 0;

function nearestRow(point) {
  return rows.reduce((best, row) => (Math.abs(index.points[row] - point) < Math.abs(index.points[best] - point) ? row : best));
}

function choose(row) {
  chosenRow = row;
  const point = index.points[row];
  show("figures", index.figures[row]?.map(storedFigure) ?? html("p", { class: "notice" },
    `The figures of this point were left out to keep the page small. 'spintop report --point ${point}' makes them.`));
  show("point-warning", isBiased(row) && html("p", { class: "warning" }, findingOf(row, "step").failure));
  show("numbers", cardsOf(row));
  if (index.axes.length > 0) {
    show("point-title", `Point ${point}: ${describe(row)}`);
    updates.forEach(update => update(row));
    showSweep(row);
    showTable(row);
    history.replaceState(null, "", `#point=${point}`);
  }
}

function slider(axis, along) {
  const variable = variables.find(own => own.along === along), stops = [...new Set(axis.indices)].sort((a, b) => a - b), value = html("output", {});
  const input = html("input", {
    type: "range",
    max: stops.length - 1,
    input: () => choose(rows.find(row => axis.indices[row] === stops[input.value] && inLine(row, chosenRow, along)) ?? chosenRow),
  });
  updates.push(row => {
    input.value = stops.indexOf(axis.indices[row]);
    value.textContent = plain(variable.values[row]);
  });
  return html("label", {}, variable.label, input, value);
}

function setUpChooser() {
  const number = html("input", { type: "number", min: 0, change: () => choose(nearestRow(Number(number.value))) });
  updates.push(row => { number.value = index.points[row]; });
  const step = (text, title, find) => html("button", { title, click: () => choose(find() ?? chosenRow) }, text);
  show("chooser",
    html("span", {},
      step("‹", "The previous point with figures", () => pictured.findLast(row => row < chosenRow)), " ",
      html("label", {}, "Point", number), " ",
      step("›", "The next point with figures", () => pictured.find(row => row > chosenRow))),
    index.axes.map(slider));
}

function followAddress() {
  const asked = /^#point=(\d+)$/.exec(location.hash);
  choose(asked ? nearestRow(Number(asked[1])) : pictured[0]);
}

if (index.axes.length > 0) {
  setUpChooser();
  setUpSweep();
}
addEventListener("hashchange", followAddress);
followAddress();

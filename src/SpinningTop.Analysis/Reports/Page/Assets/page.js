// The chosen point and those that are drawn over it, which the address keeps as #point=N&overlay=N,N, and their controls.
const pictured = rows.filter(hasFigures);
const MOST_OVERLAID = (index.palette.length - 2) / results.length;
const updates = [];
let chosenRow = 0, overlaid = [];

function nearestRow(point) {
  return rows.reduce((best, row) => (Math.abs(index.points[row] - point) < Math.abs(index.points[best] - point) ? row : best));
}

function showFigures(shown) {
  const nameOf = (result, row) => joined(": ", result.letter, shown.length > 1 && describe(row));
  const members = shown.flatMap(row => results.map(result => ({ result, row, name: nameOf(result, row) })));
  const figures = overlay(members.map(({ result, row, name }) => ({ name, figures: result.figures[row]?.map(storedFigure) ?? [] })));
  const isAsked = figure => index.askedKinds.includes(figure.name.split(".")[0]);
  const asked = [...figures.filter(isAsked).map(drawn), ...cardsOf(chosenRow, ["statistics"], shown.length > 1 && describe(chosenRow))];
  show("point-warning", members.map(({ result, row, name }) =>
    biasWarning(result, row) && html("p", { class: "warning" }, joined(": ", name, biasWarning(result, row)))));
  show("asked-title", asked.length > 0 && joined(" at ", "Statistics", shown.length === 1 && describe(chosenRow)));
  show("asked", asked);
  show("figures", figures.filter(figure => !isAsked(figure)).map(drawn), !hasFigures(chosenRow) && html("p", { class: "notice" },
    `The figures of this point were left out to keep the page small. 'spintop report --point ${index.points[chosenRow]}' makes them.`));
}

function choose(row, others = overlaid) {
  [chosenRow, overlaid] = [row, others.filter(hasFigures).slice(-MOST_OVERLAID)];
  const point = index.points[row], pointsOf = some => some.map(own => index.points[own]);
  const shown = [...overlaid.filter(own => own !== row).slice(1 - MOST_OVERLAID), row].sort((a, b) => a - b);
  showFigures(shown);
  show("numbers", cardsOf(row, Object.keys(GROUPS).filter(group => group !== "statistics")));
  if (index.axes.length > 0) {
    const rest = pointsOf(shown.filter(own => own !== row)).join(", ");
    show("point-title", joined(", drawn with ", `Point ${point}: ${describe(row, variables)}`, rest));
    updates.forEach(update => update(row));
    showSweep(row);
    showTable(row);
    history.replaceState(null, "", joined("&overlay=", `#point=${point}`, pointsOf(overlaid).join()));
  }
}

/** The points with figures along an axis through the chosen one, or as many of them as there are colours, evenly spread. */
function lineAlong(along) {
  const line = pictured.filter(row => inLine(row, chosenRow, along)), length = Math.min(line.length, MOST_OVERLAID);
  return Array.from({ length }, (_, n) => line[Math.floor(n * (line.length - 1) / Math.max(1, length - 1))]);
}

function slider(axis, along) {
  const variable = coordinates[along], stops = [...new Set(axis.indices)].sort((a, b) => a - b), value = html("output", {});
  const input = html("input", {
    type: "range",
    max: stops.length - 1,
    input: () => {
      // A partial result may lack the point in line with the chosen one.
      const there = rows.filter(row => axis.indices[row] === stops[input.value]);
      choose(there.find(row => inLine(row, chosenRow, along)) ?? there[0]);
    },
  });
  updates.push(row => {
    input.value = stops.indexOf(axis.indices[row]);
    value.textContent = plain(variable.values[row]);
  });
  const all = html("button", {
    class: "overlay", title: "Draw the points along this axis in the same figures", click: () => choose(chosenRow, lineAlong(along)),
  }, "overlay all");
  return html("span", {}, html("label", {}, variable.label, input, value), all);
}

function setUpChooser() {
  const number = html("input", { type: "number", min: 0, change: () => choose(nearestRow(Number(number.value))) });
  const keep = html("input", {
    type: "checkbox",
    change: () => choose(chosenRow, keep.checked ? [...overlaid, chosenRow] : overlaid.filter(row => row !== chosenRow)),
  });
  const clear = html("button", { id: "clear", click: () => choose(chosenRow, []) }, "clear the overlay");
  updates.push(row => {
    [number.value, keep.checked, clear.hidden] = [index.points[row], overlaid.includes(row), overlaid.length === 0];
  });
  const step = (text, title, find) => html("button", { title, click: () => choose(find() ?? chosenRow) }, text);
  show("chooser",
    html("span", {},
      step("‹", "The previous point with figures", () => pictured.findLast(row => row < chosenRow)), " ",
      html("label", {}, "Point", number), " ",
      step("›", "The next point with figures", () => pictured.find(row => row > chosenRow))),
    index.axes.map(slider),
    html("label", {}, keep, "keep this point in the figures"),
    clear);
}

function followAddress() {
  const asked = /^#point=(\d+)(?:&overlay=([\d,]+))?$/.exec(location.hash);
  const others = [...new Set((asked ? asked[2]?.split(",").map(Number) ?? [] : index.overlaid).map(nearestRow))];
  choose(asked ? nearestRow(Number(asked[1])) : others[0] ?? pictured[0], others);
}

if (index.axes.length > 0) {
  setUpChooser();
  setUpSweep();
}
addEventListener("hashchange", followAddress);
followAddress();

// Draws the figures of several points or results over each other, as Overlay.cs does for saved figures.

/** Each member has a name and figures. A figure of several components becomes one for each, with a colour for each member. */
function overlay(members) {
  if (members.length === 1) {
    return members[0].figures;
  }
  const layers = members.flatMap(({ name, figures }, color) => figures.map(figure => ({ name, color, figure })));
  return [...new Set(layers.map(layer => layer.figure.name))]
    .flatMap(name => joinLayers(layers.filter(layer => layer.figure.name === name)))
    .sort((a, b) => b.canOverlay - a.canOverlay);
}

function joinLayers(layers) {
  const first = layers[0].figure;
  if (!layers.every(({ figure }) => figure.canOverlay && figure.x.label === first.x.label && figure.y.label === first.y.label)) {
    const isSame = layers.length > 1 && layers.every(({ figure }) => figure.id === first.id);
    return isSame ? [first] : layers.map(({ name, figure }) => ({ ...figure, title: `${figure.title}, ${name}` }));
  }
  const tracesOf = ({ name, color, figure }, part) => figure.traces.filter(trace => trace.part === part)
    .map(trace => (trace.mark === "exact" ? trace : { ...trace, color, label: isMeasured(trace) ? joined(": ", name, figure.remark) : "" }));
  return [...new Set(layers.flatMap(layer => layer.figure.traces.map(trace => trace.part)))].map(part => ({
    ...first,
    name: joined(".", first.name, part),
    title: joined(", ", first.title, part),
    remark: "",
    traces: layers.flatMap(layer => tracesOf(layer, part)),
  }));
}


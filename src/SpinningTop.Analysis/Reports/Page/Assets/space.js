// Trajectories in space, in parallel projection with z up and one scale. All such figures turn together.
const camera = { azimuth: -0.96, elevation: 0.663, zoom: 1 };

const moved = (point, axis, value) => point.map((own, n) => (n === axis ? value : own));

/** The box round some curves, as the camera sees it. */
class Box {
  constructor(curves, axes) {
    this.axes = axes;
    const ranges = XYZ.map(axis => axes[axis].span ?? extent(curves.flat().map(point => point[axis])));
    const longest = Math.max(...ranges.map(([low, high]) => high - low)) || 1;
    this.center = ranges.map(([low, high]) => (low + high) / 2);

    // A thin box would have no room for the labels of its short edges.
    this.half = ranges.map(([low, high]) => 0.54 * Math.max(high - low, 0.3 * longest));
  }

  look() {
    const [sinA, cosA, sinE, cosE] = [camera.azimuth, camera.elevation].flatMap(angle => [Math.sin(angle), Math.cos(angle)]);
    [this.right, this.up, this.toward] = [[-sinA, cosA, 0], [-sinE * cosA, -sinE * sinA, cosE], [cosE * cosA, cosE * sinA, sinE]];
    [this.near, this.far] = [1, -1].map(side => XYZ.map(axis => this.center[axis] + (this.toward[axis] < 0 ? -side : side) * this.half[axis]));

    // The size does not depend on the azimuth, so the picture holds still while it turns.
    const radius = Math.hypot(this.half[0], this.half[1]);
    this.pixels = camera.zoom * Math.min((WIDTH / 2 - 70) / radius, (HEIGHT / 2 - 26) / (radius * Math.abs(sinE) + this.half[2] * cosE));
  }

  project(point) {
    const offset = XYZ.map(axis => point[axis] - this.center[axis]);
    return [WIDTH / 2 + this.pixels * dot(this.right, offset), HEIGHT / 2 - 16 - this.pixels * dot(this.up, offset), this.pixels * dot(this.toward, offset)];
  }

  line(points) {
    return through(points.map(point => this.project(point)));
  }

  edgePixels(axis) {
    return 2 * this.half[axis] * this.pixels * Math.hypot(this.right[axis], this.up[axis]);
  }

  ticks(axis) {
    const [low, high] = [-1, 1].map(side => this.center[axis] + side * this.half[axis]);
    return this.axes[axis].isBare ? [] : roundTicks(low, high, Math.max(2, this.edgePixels(axis) / 60));
  }

  wall(normal) {
    const [u, v] = XYZ.filter(axis => axis !== normal), across = (point, axis) => moved(point, axis, this.near[axis]);
    const rules = (along, other) => this.ticks(along).map(tick => moved(this.far, along, tick)).map(foot => this.line([foot, across(foot, other)]));
    const outline = this.line([this.far, across(this.far, u), across(across(this.far, u), v), across(this.far, v)]);
    return [
      svg("path", { d: `${outline}Z`, fill: "#f7f8fa", stroke: "#b8bec6" }),
      svg("path", { d: [...rules(u, v), ...rules(v, u)].join(""), stroke: "#e4e7eb" }),
    ];
  }

  labels(axis, name) {
    if (this.edgePixels(axis) < 25) {
      return [];
    }
    const uprights = [0, 1].map(side => moved(this.far, side, this.near[side])).sort((a, b) => this.project(a)[0] - this.project(b)[0]);
    const edge = axis === 2 ? uprights[0] : moved(this.near, 2, this.far[2]);
    const middle = this.project(moved(edge, axis, this.center[axis])), origin = this.project(this.center);
    const normal = [this.up[axis], this.right[axis]].map(part => part / Math.hypot(this.up[axis], this.right[axis]));
    const side = normal[0] * (middle[0] - origin[0]) + normal[1] * (middle[1] - origin[1]) < 0 ? -1 : 1;
    const write = (text, [x, y], distance, angle) => label(text, x + side * normal[0] * distance, y + side * normal[1] * distance, "middle", angle);

    // The labels of x and y meet at the near corner, where y gives way.
    const ticks = this.ticks(axis).filter(tick => axis !== 1 || Math.abs(tick - this.near[1]) * this.pixels > 14);
    const breadth = 3.6 * Math.abs(normal[0]) * Math.max(0, ...ticks.map(tick => plain(tick, 11).length));
    const slope = name.length === 1 ? 0 : axis === 2 ? -90 : -Math.atan(this.up[axis] / this.right[axis]) * 180 / Math.PI;
    return ticks.map(tick => write(plain(tick, 11), this.project(moved(edge, axis, tick)), 10 + breadth, 0))
      .concat(write(name, middle, 26 + 2 * breadth, slope));
  }
}

function turn(sideways, upwards, zoom = 1) {
  camera.azimuth -= sideways;
  camera.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.elevation + upwards));
  camera.zoom = Math.max(0.5, Math.min(20, camera.zoom * zoom));
  document.querySelectorAll("svg.space").forEach(drawing => drawing.dispatchEvent(new Event("turned")));
}

function spaceFigure(figure) {
  const curves = figure.traces.map(trace => trace.x.map((x, n) => [x ?? NaN, trace.y[n], trace.z[n]]));
  const box = new Box(curves, [figure.x, figure.y, figure.z]);
  const keys = {
    ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1], "+": [0, 0, 1.2], "-": [0, 0, 1 / 1.2],
  };
  let last = null;
  const drawing = svg("svg", {
    class: "space",
    tabindex: 0,
    pointerdown: event => { last = event; },
    pointermove: event => {
      if (last && event.buttons) {
        turn((event.clientX - last.clientX) / 120, (event.clientY - last.clientY) / 120);
      }
      last = event.buttons ? event : null;
    },
    keydown: event => {
      if (event.key in keys && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        turn(...keys[event.key]);
      }
    },
    turned: () => {
      box.look();
      const shadows = curves.filter((_, n) => figure.traces[n].mark === "line")
        .map(curve => box.line(curve.map(point => moved(point, 2, box.far[2]))));
      drawing.replaceChildren(
        ...XYZ.flatMap(axis => box.wall(axis)),
        svg("path", { d: shadows.join(""), fill: "none", stroke: "#cfd4da" }),
        ...marks(figure, curves.map(curve => curve.map(point => box.project(point))), box.pixels).filter(Boolean),
        ...box.axes.flatMap((axis, n) => box.labels(n, axis.label)));
    },
  });
  drawing.dispatchEvent(new Event("turned"));
  return framed(figure, drawing, "drag to turn");
}


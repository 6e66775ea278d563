// A map's fills, lines and markers as SVG, drawn here because Plotly redraws all for any change.
// Each piece is known by its look and its place, so an edit touches only the pieces that differ.
{
  const MOST_CORNERS_OF_A_CELL = 3;
  const rounded = (pixels) => Math.round(pixels * 100) / 100;
  const valueAt = (given, i) => (given?.bdata ? ud.array(given)[i] : Array.isArray(given) ? given[i] : given);

  // Yields the first and the last index of each run of points between gaps.
  function* runs(x) {
    for (let start = 0, end = 0; start < x.length; start = ++end) {
      while (end < x.length && !Number.isNaN(x[end])) end++;
      if (end > start) yield [start, end - 1];
    }
  }

  // Cells and edges go by the patch of the lattice that they lie in. Larger shapes stay
  // together, since one may be a hole in another.
  const outlines = (trace, camera) => {
    const [x, y] = [ud.array(trace.x), ud.array(trace.y)];
    const patches = new Map();
    for (const [first, last] of runs(x)) {
      let [text, sumX, sumY] = ["", 0, 0];
      for (let i = first; i <= last; i++) {
        const [px, py] = camera.toPixels(x[i], y[i]);
        text += `${i === first ? "M" : "L"}${rounded(px)} ${rounded(py)}`;
        sumX += x[i];
        sumY += y[i];
      }
      const count = last - first + 1;
      const patch = count > MOST_CORNERS_OF_A_CELL ? "" : ud.lattice.patchAt(sumX / count, sumY / count);
      patches.set(patch, (patches.get(patch) ?? "") + text);
    }
    return [...patches.values()];
  };

  // Each returns a trace's pieces, as a tag and its attributes.
  const MODES = {
    none: (trace, camera) =>
      outlines(trace, camera).map((d) => [
        "path",
        { d, fill: trace.fillcolor, "fill-opacity": trace.opacity ?? 1 },
      ]),
    lines: (trace, camera) => {
      const { color, width, dash = "none" } = trace.line;
      const look = { fill: "none", stroke: color, "stroke-width": width, "stroke-dasharray": dash };
      return outlines(trace, camera).map((d) => [
        "path",
        { d, ...look, "stroke-opacity": trace.opacity ?? 1 },
      ]);
    },
    markers: ({ x, y, marker }, camera) =>
      Array.from(ud.array(x), (across, i) => {
        const [cx, cy] = camera.toPixels(across, ud.array(y)[i]).map(rounded);
        const look = { r: valueAt(marker.size, i) / 2, fill: valueAt(marker.color, i) };
        const rim = { stroke: marker.line.color, "stroke-width": marker.line.width };
        return ["circle", { cx, cy, ...look, ...rim, opacity: marker.opacity }];
      }),
  };

  ud.drawShapes = (layer, traces, camera) => {
    const spare = Map.groupBy(layer.children, (element) => element.likeness);
    const pieces = traces.flatMap((trace) =>
      MODES[trace.mode](trace, camera).map(([tag, attributes]) => {
        const likeness = trace.name + Object.values(attributes).join();
        const made = () => ud.svg(tag, { ...attributes, "data-layer": trace.name });
        return spare.get(likeness)?.shift() ?? Object.assign(made(), { likeness });
      }),
    );
    for (const element of [...spare.values()].flat()) element.remove();
    let next = layer.firstChild;
    for (const piece of pieces) {
      if (piece === next) next = next.nextSibling;
      else layer.insertBefore(piece, next);
    }
  };

  // Returns the picture with a map's plain traces as `shapes`. Plotly draws the rest above them.
  ud.withShapes = (picture) => {
    if (!picture.detail) return { ...picture, shapes: [] };
    const { true: shapes = [], false: traces = [] } = Object.groupBy(
      picture.traces,
      (trace) => trace.type === "scatter",
    );
    const clear = { paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)" };
    return { ...picture, shapes, traces, layout: { ...picture.layout, ...clear } };
  };
}

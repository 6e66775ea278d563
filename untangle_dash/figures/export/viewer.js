// The script of an exported HTML file. Plotly pans, zooms and shows the tooltips. This switches
// the layers, picks the heatmap for the zoom, and writes the names for which there is room.
{
  const find = (selector) => document.querySelector(selector);
  const picture = ud.drawable(JSON.parse(find("#picture").textContent));
  const [plane, plot, layer] = [".plane", "#plot", ".texts"].map(find);
  const { theme, texts, levels, flat } = picture;
  const off = new Set();
  let camera, level;
  let box = picture.window; // what the reader wants to see; null is everything

  // Whether two rectangles, each given by its four corners, are apart along some side's direction.
  const apart = (a, b) =>
    [a, b].some((sides) =>
      [1, 3].some((k) => {
        const [dx, dy] = [sides[k][0] - sides[0][0], sides[k][1] - sides[0][1]];
        const [p, q] = [a, b].map((corners) => corners.map(([x, y]) => x * dx + y * dy));
        return Math.max(...p) <= Math.min(...q) || Math.max(...q) <= Math.min(...p);
      }),
    );

  const rectangle = (x, y, width, height, angle = 0, dx = 0, dy = 0) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((angle * Math.PI) / 180));
    const turned = (u, v) => [x + u * cos - v * sin, y + u * sin + v * cos];
    const corners = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([u, v]) => turned(dx + (u * width) / 2, dy + (v * height) / 2));
    return { corners, middle: turned(dx, dy), radius: Math.hypot(width, height) / 2 };
  };

  // Keeps each thing whose rectangle is clear of all that were kept before it.
  const clearOnes = (things, rectangleOf) => {
    const taken = [];
    return things.filter((thing) => {
      const own = rectangleOf(thing);
      const isClear = ({ middle: [x, y], radius, corners }) =>
        Math.hypot(x - own.middle[0], y - own.middle[1]) > radius + own.radius ||
        apart(corners, own.corners);
      return taken.every(isClear) && taken.push(own);
    });
  };

  // By the reader's fonts, which the writer of the file could not know.
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `11px ${picture.layout.font.family}`;
  for (const text of texts) {
    const widest = Math.max(...text.lines.map((line) => ruler.measureText(line).width));
    const width = Math.min(widest, text.width ?? Infinity);
    const dx = text.dx + (width / 2) * { start: 1, middle: 0, end: -1 }[text.anchor];
    text.shape = [width + 1, 11 * text.lines.length + 1, text.angle, dx, text.dy];
  }

  let roomy = { scale: 0 };
  const writeNames = () => {
    const scale = camera.scaleX;
    if (Math.abs(scale / roomy.scale - 1) > 1e-6) {
      const due = texts.filter((text) => text.from_scale <= scale);
      const place = (t) => rectangle(t.x * scale, -t.y * scale, ...t.shape);
      roomy = { scale, texts: clearOnes(due, place) };
    }
    const shown = off.has("Names") ? [] : roomy.texts;
    ud.placeTexts(layer, shown, camera, theme, plane.clientWidth, plane.clientHeight);
  };

  // In a relief Plotly places the names, strongest first, and they are thinned out afterwards.
  const thinNames = () => {
    const names = [...plot.querySelectorAll(".infolayer > [class^=annotation]")];
    names.sort((a, b) => a.dataset.index - b.dataset.index);
    const kept = clearOnes(off.has("Names") ? [] : names, (name) => {
      const { x, y, width, height } = name.getBoundingClientRect();
      return rectangle(x + width / 2, y + height / 2, width, height);
    });
    for (const name of names) name.style.visibility = kept.includes(name) ? "" : "hidden";
  };

  const levelFor = () => levels.findLast((each) => each.from <= camera.scaleX);

  const traces = () => {
    const isCells = (trace) => level && trace.name === "Heatmap";
    const first = picture.traces.findIndex(isCells);
    return picture.traces
      .flatMap((trace, at) => (at === first ? level.traces : isCells(trace) ? [] : [trace]))
      .map((trace) => ({ ...trace, visible: !off.has(trace.name) }));
  };

  const showKeys = () => {
    // The heatmap's legend is the first.
    const legends = level ? [level.legend, ...picture.legends.slice(1)] : picture.legends;
    const notes = picture.notes.map((note) => ud.element("span", { className: "hint" }, note));
    find(".keys").replaceChildren(...legends.map(ud.legend), ...notes);
  };

  const draw = async () => {
    const [width, height] = [plane.clientWidth, plane.clientHeight];
    if (!width || !height) return;
    const padding = box ? [0, 0, 0, 0] : picture.padding;
    camera = ud.Camera.showing(box ?? picture.bounds, width, height, padding);
    level = levelFor();
    showKeys();
    const [left, right, bottom, top] = camera.box(width, height);
    const axes = {
      xaxis: { visible: false, range: [left, right] },
      yaxis: { visible: false, range: [bottom, top] },
      dragmode: "pan",
      hovermode: "closest",
      // Far enough to reach the middle of a cell from its corners.
      hoverdistance: level ? Math.max(20, Math.round(camera.scaleX / 12)) : 20,
      hoverlabel: { bgcolor: theme.paper, bordercolor: theme.muted, font: { color: theme.ink } },
    };
    const layout = { ...picture.layout, width, height, ...(flat ? axes : {}) };
    const config = { scrollZoom: true, doubleClick: false, displayModeBar: false, showTips: false };
    plane.ariaBusy = "true";
    await Plotly.react(plot, traces(), layout, { ...config, showSendToCloud: false });
    (flat ? writeNames : thinNames)();
    plane.ariaBusy = "false";
  };

  // Takes the camera from the ranges that Plotly reports during a gesture and after it.
  const follow = (change) => {
    const ends = ["xaxis.range[0]", "xaxis.range[1]", "yaxis.range[0]", "yaxis.range[1]"];
    const old = camera.box(plane.clientWidth, plane.clientHeight);
    box = ends.map((end, at) => change[end] ?? old[at]);
    camera = ud.Camera.showing(box, plane.clientWidth, plane.clientHeight, [0, 0, 0, 0]);
    writeNames();
  };

  const zoom = (factor) => {
    const [width, height] = [plane.clientWidth, plane.clientHeight];
    box = factor && camera.zoomed(factor, width / 2, height / 2).box(width, height);
    draw();
  };

  const named = texts.length || !flat ? ["Names"] : [];
  for (const name of new Set([...picture.traces.map((trace) => trace.name).sort(), ...named])) {
    const input = ud.element("input", { type: "checkbox", checked: true, name });
    input.onchange = () => (input.checked ? off.delete(name) : off.add(name), draw());
    find("#layers").append(ud.element("label", {}, input, name));
  }
  [1 / 1.6, 1.6, null].forEach((by, at) => (find("#zoom").children[at].onclick = () => zoom(by)));
  find("#zoom").hidden = find("#help").hidden = !flat;

  showKeys();
  draw().then(() => {
    new ResizeObserver(draw).observe(plane);
    if (flat) {
      plot.on("plotly_relayouting", follow);
      plot.on("plotly_relayout", (change) => {
        const before = plot.layout.hoverdistance;
        follow(change);
        if (level && (level !== levelFor() || camera.scaleX / 12 > before + 1)) draw();
      });
    } else {
      new MutationObserver(thinNames).observe(plot, { childList: true, subtree: true });
    }
  });
}

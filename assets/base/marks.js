// Paints what figures/marks.py describes: shapes on a canvas, texts in an SVG, legends as HTML.
"use strict";

{
  const SVG = "http://www.w3.org/2000/svg";
  const LINE_HEIGHT = 11;
  const MOST_ROUND_DOTS = 8000;

  const shapes = (pen, mark, camera, finish) => {
    const xy = ud.array(mark.xy);
    const length = 2 * Number(mark.xy.shape.split(",")[1]);
    for (let start = 0; start < xy.length; start += length) {
      pen.beginPath();
      for (let i = start; i < start + length; i += 2)
        pen.lineTo(...camera.toPixels(xy[i], xy[i + 1]));
      finish();
    }
  };

  const points = (mark, camera, paint) => {
    const xy = ud.array(mark.xy);
    for (let i = 0; i < xy.length; i += 2) {
      paint((xy[i] - camera.x) * camera.scaleX, (camera.y - xy[i + 1]) * camera.scaleY);
    }
  };

  ud.circle = (pen, x, y, radius) => {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  };

  // How much smaller dots are drawn below the scale at which they have their full size.
  ud.shrinkage = (camera, fullFrom) =>
    Math.sqrt(Math.min(1, Math.max(0.1, camera.scaleX / fullFrom)));

  const KINDS = {
    lines: (pen, mark, camera) => shapes(pen, mark, camera, () => pen.stroke()),
    fills: (pen, mark, camera) => shapes(pen, mark, camera, () => pen.fill()),
    rings: (pen, mark, camera) => {
      pen.lineWidth = 2;
      points(mark, camera, (x, y) => (ud.circle(pen, x, y, mark.size), pen.stroke()));
    },
    dots: (pen, mark, camera) => {
      const size = mark.size * ud.shrinkage(camera, mark.full_from);
      const round = (x, y) => (ud.circle(pen, x, y, size), pen.fill());
      const square = (x, y) => pen.fillRect(x - 0.9 * size, y - 0.9 * size, 1.8 * size, 1.8 * size);
      points(mark, camera, ud.array(mark.xy).length > 2 * MOST_ROUND_DOTS ? square : round);
    },
  };

  ud.paintMarks = (pen, marks, camera, theme) => {
    for (const mark of marks) {
      pen.fillStyle = pen.strokeStyle = theme[mark.colour] ?? mark.colour;
      Object.assign(pen, { globalAlpha: mark.opacity, lineWidth: mark.size, lineJoin: "round" });
      KINDS[mark.kind](pen, mark, camera);
    }
    pen.globalAlpha = 1;
  };

  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = ud.FONT = "11px Helvetica, Arial, 'Liberation Sans', sans-serif";
  const widthOf = (line) => ruler.measureText(line).width;

  ud.cutText = (line, room) => {
    if (widthOf(line) <= room) return line;
    const characters = [...line];
    while (characters.length > 1 && widthOf(`${characters.join("")}…`) > room) characters.pop();
    return `${characters.join("")}…`;
  };

  const svg = (tag, attributes = {}) => {
    const element = document.createElementNS(SVG, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };
  ud.svg = svg;

  const write = (text, camera, theme) => {
    const element = svg("text", {
      "text-anchor": text.anchor,
      fill: theme[text.colour] ?? text.colour,
    });
    text.lines.forEach((line, row) => {
      const y = text.dy + LINE_HEIGHT * (row - (text.lines.length - 1) / 2);
      const span = svg("tspan", { x: text.dx, y });
      span.textContent = text.room ? ud.cutText(line, text.room * camera.scaleX) : line;
      if (text.width && widthOf(line) > text.width) {
        span.setAttribute("textLength", text.width);
        span.setAttribute("lengthAdjust", "spacingAndGlyphs");
      }
      element.append(span);
    });
    return element;
  };

  // Each text keeps its element from frame to frame; only those in sight are in the document.
  // On a map, names keep further apart when the triangles are tiny, and grow when they are large.
  ud.placeTexts = (layer, texts, camera, theme, width, height, isMap = false) => {
    const shown = [];
    const within = (value, most) => (isMap ? Math.min(Math.max(value, 1), most) : 1);
    const [spread, size] = [within(26 / camera.scaleX, 2.5), within(camera.scaleX / 120, 1.35)];
    for (const text of texts) {
      const [x, y] = camera.toPixels(text.x, text.y);
      text.at = null;
      if (text.from_scale * spread * size > camera.scaleX) continue;
      if (x < -150 || x > width + 150 || y < -150 || y > height + 150) continue;
      if (!text.element || text.room) text.element = write(text, camera, theme);
      const transform = `translate(${x} ${y}) rotate(${text.angle}) scale(${size})`;
      text.element.setAttribute("transform", transform);
      text.at = [x + size * text.dx, y + size * text.dy];
      shown.push(text.element);
    }
    const old = layer.children;
    if (shown.length !== old.length || shown.some((each, i) => each !== old[i])) {
      layer.replaceChildren(...shown);
    }
  };

  // The index of the label's name that is drawn at a pixel, or -1. Only names have a width.
  ud.nameAt = (texts, px, py) =>
    texts.findIndex(
      ({ at, width, lines }) =>
        at &&
        width &&
        2 * Math.abs(px - at[0]) <= width &&
        Math.abs(py - at[1]) <= 5 * lines.length,
    );

  ud.legend = ({ title, colours, ticks, is_ramp: isRamp, sizes = [] }) => {
    const span = (className, ...children) => ud.element("span", { className }, ...children);
    const patch = (className, background) => {
      const element = span(className);
      element.style.background = background;
      return element;
    };
    const swatch = (i) => {
      const element = patch("swatch", colours[i]);
      const size = `calc(${sizes[i]}px * var(--shrinkage, 1))`;
      if (sizes.length)
        Object.assign(element.style, { width: size, height: size, verticalAlign: "middle" });
      return element;
    };
    const body = isRamp
      ? span(
          "ramp",
          patch("colours", `linear-gradient(to right, ${colours.join()})`),
          span("ticks", ...ticks.map((tick) => span("", tick))),
        )
      : span("swatches", ...ticks.map((tick, i) => span("", swatch(i), tick)));
    const className = sizes.length ? "legend sized" : "legend";
    if (sizes.length) body.style.alignItems = "center";
    return ud.element("div", { className }, span("title", title), body);
  };
}

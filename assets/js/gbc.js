// The GBC page: the layout's stage, and selecting in the two heatmaps.
"use strict";

{
  const LINE = 11; // px from one name to the next
  const choose = (label) => ud.set("gbc.paint.variable", label);

  ud.behaviours.gbc = (stage) => {
    const anchored = ud.anchored(stage, {
      pull: "gbc.pull",
      opens: "gbc.dot",
      marks: "gbc-selected",
      moved: (angles) => ud.send({ kind: "gbc.move", angles }),
      clicked: (anchor) => choose(stage.data.labels[anchor]),
      under(pen, angles) {
        const { face, line } = stage.picture.theme;
        const [x, y] = stage.camera.toPixels(0, 0);
        Object.assign(pen, { fillStyle: face, strokeStyle: line, lineWidth: 0.7 });
        ud.circle(pen, x, y, stage.scale);
        pen.stroke();
        const bearing = ([px, py]) => Math.atan2(py - y, px - x);
        const corners = angles.map((_, anchor) => anchored.place(anchor));
        pen.beginPath();
        for (const corner of corners.sort((a, b) => bearing(a) - bearing(b))) pen.lineTo(...corner);
        pen.closePath();
        pen.fill();
        pen.lineWidth = 1.2;
        pen.stroke();
      },
      over(pen, angles) {
        if (stage.data.chosen >= angles.length) return;
        Object.assign(pen, { strokeStyle: stage.picture.theme.muted, lineWidth: 1.5 });
        ud.circle(pen, ...anchored.place(stage.data.chosen), 8);
        pen.stroke();
      },
    });
    const refine = (polygon) => ud.send({ kind: "gbc.refine.variables", polygon });
    return {
      ...anchored,
      press: (start) =>
        ud.view.tool === "labels"
          ? ud.outlining(stage, start, true, refine)
          : anchored.press(start),
      region: (polygon, mode) => ud.send({ kind: "gbc.region", polygon, mode }),
    };
  };

  // The items run from x = 0 to 1. In the error panel, the variables run from y = 0 to −1.
  ud.behaviours.gbcMatrix = (stage) => ({
    // Names, which alone have a width, are cut to it. Those of rows come in the order of their
    // claim to room.
    paintSteady() {
      const { picture, camera } = stage;
      const cut = (text) => ({ ...text, lines: [ud.cutText(text.lines[0], text.width)] });
      const taken = [];
      const isClear = (y) => taken.every((other) => Math.abs(y - other) * camera.scaleY >= LINE);
      picture.allTexts ??= picture.texts.map((text) => (text.width ? cut(text) : text));
      picture.texts = picture.allTexts.filter(
        ({ width, angle, y }) => !width || angle || (isClear(y) && taken.push(y)),
      );
    },
    press(start) {
      const [, , bottom, top] = stage.picture.bounds;
      const box = ud.outlining(stage, { ...start, y: top }, true, ([[from], [to]], mode) =>
        ud.send({ kind: "gbc.columns", low: Math.min(from, to), high: Math.max(from, to), mode }),
      );
      return { ...box, move: ({ x }) => box.move({ x, y: bottom }) };
    },
    click({ y }) {
      const label = stage.data.rows?.[Math.floor(-y * stage.data.rows.length)];
      if (label === undefined) return;
      choose(label);
      ud.set("gbc.paint.colour", "variable_error");
    },
  });
}

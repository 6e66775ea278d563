// The Compare page: stages that pan and zoom together, clicks that mark labels, and arrows.
"use strict";

{
  const DIFFERENCE = "compare-difference";
  const REACH = 8; // px around a label's point
  const HEAD = 8; // px of an arrow's head
  let arrows = [];
  let following = false;

  const inSight = (behaviour) =>
    Object.values(ud.stages).filter(
      ({ root, plotted }) =>
        plotted && root.offsetParent && ud.wiring(root, "behaviour") === behaviour,
    );
  const whole = ({ picture, width, height }) =>
    ud.Camera.showing(picture.bounds, width, height, picture.padding);

  // Stages differ in size, so the others take the same centre and the same multiple of "Fit".
  const lead = (stage) => {
    if (following) return;
    following = true;
    const middle = ({ picture: { padding }, width, height }) => [
      (width + padding[0] - padding[1]) / 2,
      (height + padding[3] - padding[2]) / 2,
    ];
    const [x, y] = stage.camera.toPlane(...middle(stage));
    const zoom = stage.scale / whole(stage).scaleX;
    for (const other of inSight(ud.wiring(stage.root, "behaviour"))) {
      const [scale, [px, py]] = [zoom * whole(other).scaleX, middle(other)];
      if (other !== stage) other.move(new ud.Camera(x - px / scale, y + py / scale, scale, scale));
    }
    following = false;
  };

  const paintArrow = (pen, stage, { ends, colour }) => {
    const [from, to] = ends.map((end) => stage.camera.toPixels(...end));
    const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
    const barb = (turn) => [Math.cos, Math.sin].map((part, i) => to[i] - HEAD * part(angle + turn));
    ud.circle(pen, ...from, 1.5);
    const isLong = Math.hypot(to[0] - from[0], to[1] - from[1]) > 1;
    const starts = isLong ? [from, barb(0.4), barb(-0.4)] : [];
    for (const start of starts) (pen.moveTo(...start), pen.lineTo(...to));
    for (const [stroke, lineWidth] of [
      ["paper", 4],
      [colour, 1.7],
    ]) {
      Object.assign(pen, { strokeStyle: stage.picture.theme[stroke], lineWidth, lineCap: "round" });
      pen.stroke();
    }
  };

  const labelAt = (stage, { px, py }) => {
    const { texts } = stage.picture; // one for each label, at its point
    const gaps = texts.map(({ x, y }) => {
      const [atX, atY] = stage.camera.toPixels(x, y);
      return Math.hypot(px - atX, py - atY);
    });
    const least = Math.min(...gaps);
    const onPoint = least <= Math.min(REACH, 0.15 * stage.scale + 2);
    return stage.data.labels[onPoint ? gaps.indexOf(least) : ud.nameAt(texts, px, py)] ?? null;
  };

  ud.behaviours.comparedMap = (stage) => {
    let clicking = null; // a click on a cell waits to see if it is a double-click
    const select = (kind, fields) => ud.send({ kind, letter: stage.data.letter, ...fields });
    return {
      moved: () => lead(stage),
      question: (point) => ({ stage: stage.name, label: labelAt(stage, point) }),
      hover: (point) => void (stage.plane.style.cursor = labelAt(stage, point) ? "pointer" : ""),
      click: (point) => {
        const [label, { x, y, mode }] = [labelAt(stage, point), point];
        if (label) return ud.set("compare.label", label === ud.view.compare.label ? null : label);
        const { depth } = stage.picture.detail.lens;
        clicking = point;
        ud.busy(async () => {
          await new Promise((resolve) => setTimeout(resolve, ud.DOUBLE_CLICK));
          if (clicking === point) select("compare.cell", { x, y, depth, mode });
        });
      },
      double: () => ((clicking = null), stage.fit()),
      region: (polygon, mode) => select("compare.region", { polygon, mode }),
      paintSteady: (pen) => {
        if (stage.name === DIFFERENCE) arrows.forEach((arrow) => paintArrow(pen, stage, arrow));
      },
    };
  };

  ud.behaviours.matrix = (stage) => ({
    moved: () => lead(stage),
    question: () => ({ stage: stage.name }),
    click: ({ x, y }) => {
      const [column, row, { labels }] = [Math.round(x), Math.round(-y), stage.data];
      if (column < 0 || column >= row || row >= labels.length) return;
      ud.set("compare.pair", [labels[column], labels[row]]);
    },
  });

  ud.painters.legends = (legends, target) => target.replaceChildren(...legends.map(ud.legend));

  ud.painters.arrows = (content, target) => {
    arrows = content.arrows;
    target.textContent = content.note;
    ud.stages[DIFFERENCE]?.paint();
  };
}

// The map's lattice, as in trimap/lattice.py, and what is painted on it without the server.
"use strict";

{
  const ROW = Math.sqrt(3) / 2;
  const DOTS_FROM = 16; // px for each edge
  const SHARES_FROM = 260;

  const position = ([q, r]) => [q + r / 2, r * ROW];
  const distance = (slot, { x, y }) => Math.hypot(position(slot)[0] - x, position(slot)[1] - y);

  const triangleAt = ({ x, y }) => {
    const [exactR, exactQ] = [y / ROW, x - y / ROW / 2];
    const [q, r] = [Math.floor(exactQ), Math.floor(exactR)];
    const third = exactQ - q + exactR - r > 1 ? [q + 1, r + 1] : [q, r];
    return [third, [q + 1, r], [q, r + 1]];
  };

  const nearest = (point) =>
    triangleAt(point).sort((a, b) => distance(a, point) - distance(b, point))[0];

  // Names a rhombus of two edges each way. Its borders are edges, so it parts no triangle.
  const patchAt = (x, y) => `${Math.floor((x - y / ROW / 2) / 2 + 1e-4)} ${Math.floor(y / ROW / 2 + 1e-4)}`;

  const paintDots = (pen, stage, isTaken) => {
    if (stage.scale < DOTS_FROM) return;
    const [left, right, bottom, top] = stage.camera.box(stage.width, stage.height);
    pen.fillStyle = stage.picture.theme.line;
    for (let r = Math.ceil(bottom / ROW); r <= top / ROW; r++) {
      for (let q = Math.ceil(left - r / 2); q <= right - r / 2; q++) {
        const [px, py] = stage.camera.toPixels(...position([q, r]));
        if (!isTaken([q, r])) pen.fillRect(px - 0.8, py - 0.8, 1.6, 1.6);
      }
    }
  };

  // Lines of equal share in one triangle, each with its label's name, as on a ternary plot.
  const paintShares = (pen, stage, slots, names) => {
    if (stage.scale < SHARES_FROM) return;
    const { ink, paper } = stage.picture.theme;
    const corners = slots.map((slot) => stage.camera.toPixels(...position(slot)));
    const between = (a, b, share) => a.map((value, i) => share * value + (1 - share) * b[i]);
    const lines = corners.flatMap((corner, i) =>
      [0.25, 0.5, 0.75].map((share) => ({
        from: between(corner, corners[(i + 1) % 3], share),
        to: between(corner, corners[(i + 2) % 3], share),
        text: `${100 * share}%${share === 0.75 ? "" : ` ${names[i]}`}`,
      })),
    );
    pen.save();
    Object.assign(pen, { strokeStyle: ink, globalAlpha: 0.45, lineWidth: 1 });
    pen.setLineDash([3, 3]);
    for (const { from, to } of lines) pen.stroke(new Path2D(`M${from}L${to}`));
    pen.restore();
    for (const { from, to, text } of lines) {
      const backward = to[0] < from[0];
      pen.save();
      pen.translate(...from);
      pen.rotate(Math.atan2(to[1] - from[1], to[0] - from[0]) + (backward ? Math.PI : 0));
      Object.assign(pen, { font: ud.FONT, textBaseline: "middle", lineJoin: "round" });
      Object.assign(pen, { textAlign: backward ? "right" : "left", lineWidth: 3 });
      Object.assign(pen, { strokeStyle: paper, fillStyle: ink });
      const place = [ud.cutText(text, stage.scale / 4 - 18), backward ? -12 : 12, 0];
      pen.strokeText(...place);
      pen.fillText(...place);
      pen.restore();
    }
  };

  ud.lattice = { position, distance, triangleAt, nearest, patchAt, paintDots, paintShares };
}

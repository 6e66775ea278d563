// Anchors' names as spokes that never overlap. figures/radial.py does this for a figure of one
// size; here it follows each drag, zoom and resize.
"use strict";

{
  const TURN = 2 * Math.PI;
  const GAP = 16; // px from the outermost ring to the names
  const PITCH = 14; // px from one name to the next
  const NOTES = 14; // px that a picture's notes cover at the bottom
  const IN_SECTOR = 4;
  const wrapped = (angle) => ((angle % TURN) + TURN) % TURN;
  const outerOf = (anchors) => Math.max(...anchors.radii);

  const withRoom = ({ angles, strongest }, pitch) => {
    if (angles.length * pitch <= TURN) return strongest.toSorted((a, b) => a - b);
    const taken = new Array(Math.max(1, Math.floor(TURN / pitch / IN_SECTOR))).fill(0);
    return strongest.filter(
      (i) => taken[Math.floor((wrapped(angles[i]) / TURN) * taken.length)]++ < IN_SECTOR,
    );
  };

  // The nearest angles that are `pitch` apart, for sorted ones: neighbours that collide are pooled.
  const apart = (angles, pitch) => {
    const pools = [];
    angles.forEach((angle, i) => {
      let pool = { mean: angle - i * pitch, size: 1 };
      while (pools.at(-1)?.mean > pool.mean) {
        const { mean, size } = pools.pop();
        pool = {
          mean: (mean * size + pool.mean * pool.size) / (size + pool.size),
          size: size + pool.size,
        };
      }
      pools.push(pool);
    });
    const middle = (pools[0].mean + pools.at(-1).mean) / 2;
    const slack = (TURN - angles.length * pitch) / 2; // The last must stay clear of the first.
    const fitted = pools.flatMap(({ mean, size }) => new Array(size).fill(mean));
    return fitted.map(
      (mean, i) => Math.min(Math.max(mean, middle - slack), middle + slack) + i * pitch,
    );
  };

  // The pixels from a point to the stage's edge, in a direction.
  const roomFrom = (stage, [px, py], angle) => {
    const along = (at, size, stride) => (stride > 0 ? size - at : at) / Math.abs(stride);
    const height = stage.height - (stage.picture.notes.length ? NOTES : 0);
    return Math.min(along(px, stage.width, Math.cos(angle)), along(py, height, -Math.sin(angle)));
  };

  // Returns the stage's Texts, each with the anchor that it is `of` and its `direction`.
  ud.spokes = (stage, anchors) => {
    const radius = outerOf(anchors) + GAP / stage.scale;
    const pitch = 2 * Math.atan(PITCH / 2 / (radius * stage.scale));
    const angleOf = (i) => wrapped(Math.round(anchors.angles[i] * 1e6) / 1e6);
    const round = withRoom(anchors, pitch).sort((a, b) => angleOf(a) - angleOf(b));
    const gaps = round.map((i, k) => angleOf(i) - angleOf(round.at(k - 1)) + (k ? 0 : TURN));
    const cut = gaps.indexOf(Math.max(...gaps));
    const order = [...round.slice(cut), ...round.slice(0, cut)];
    const line = order.map((i, k) => angleOf(i) + (k >= order.length - cut ? TURN : 0));
    return apart(line, pitch).map((direction, k) => {
      const [x, y] = [radius * Math.cos(direction), radius * Math.sin(direction)];
      const room = Math.max(roomFrom(stage, stage.camera.toPixels(x, y), direction) - 2, 40);
      const flipped = x < -1e-9;
      return {
        ...{
          x,
          y,
          dx: 0,
          dy: 0,
          lines: [anchors.names[order[k]]],
          colour: "ink",
          room: room / stage.scale,
        },
        anchor: flipped ? "end" : "start",
        angle: (flipped ? 180 : 0) - (direction * 180) / Math.PI,
        of: order[k],
        direction,
      };
    });
  };

  ud.spokeAt = (stage, names, x, y) =>
    names.find((name) => {
      const [c, s] = [
        Math.cos(name.direction) * stage.scale,
        Math.sin(name.direction) * stage.scale,
      ];
      const [along, across] = [
        (x - name.x) * c + (y - name.y) * s,
        (y - name.y) * c - (x - name.x) * s,
      ];
      return (
        Math.abs(across) <= PITCH / 2 &&
        along >= 0 &&
        along <= name.element?.getComputedTextLength()
      );
    });

  ud.paintLeaders = (pen, stage, anchors, names) => {
    const outer = outerOf(anchors);
    const to = (angle, radius) =>
      stage.camera.toPixels(radius * Math.cos(angle), radius * Math.sin(angle));
    Object.assign(pen, { strokeStyle: stage.picture.theme.muted, lineWidth: 0.7 });
    pen.beginPath();
    for (const { of, direction } of names) {
      pen.moveTo(...to(anchors.angles[of], anchors.radii[of]));
      pen.lineTo(...to(anchors.angles[of], outer + 4 / stage.scale));
      pen.lineTo(...to(direction, outer + (GAP - 2) / stage.scale));
    }
    pen.stroke();
  };
}

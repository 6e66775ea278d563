// Gestures in the parallel coordinates and the scatterplot matrix.
"use strict";

{
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  // A range dragged to an axis's end holds the items that lie exactly on that end.
  const rangeOf = (stage, axis, from, to) => {
    const [low, high] = [from, to].map((height) => clamp(height, 0, 1)).sort((a, b) => a - b);
    const { labels, lows, tops, written } = stage.data;
    const value = (height) => (1 - height) * lows[axis] + height * tops[axis];
    return { label: labels[axis], low: value(low), high: value(high), written };
  };

  ud.behaviours.parallel = (stage) => {
    const axisAt = ({ x }) => clamp(Math.round(x), 0, stage.data.labels.length - 1);

    const brushing = (start) => {
      const axis = axisAt(start);
      const half = 6 / stage.scale;
      let y = start.y;
      return {
        move: (point) => (y = point.y),
        paint: (pen) => {
          const [a, b] = [start.y, y].map((height) => clamp(height, 0, 1));
          ud.paintOutline(pen, stage, [
            [axis - half, a],
            [axis + half, a],
            [axis + half, b],
            [axis - half, b],
          ]);
        },
        drop: (end) =>
          ud.send({
            kind: "select.brush",
            ...rangeOf(stage, axis, start.y, end.y),
            axes: stage.data.labels,
            mode: end.mode,
          }),
      };
    };

    const reordering = (start) => {
      let x = start.x;
      return {
        move: (point) => (x = point.x),
        paint: (pen) =>
          ud.paintOutline(pen, stage, [
            [x, 0],
            [x, 1.1],
          ]),
        drop: (end) => {
          const order = [...stage.data.labels];
          order.splice(axisAt(end), 0, ...order.splice(axisAt(start), 1));
          ud.set(stage.data.order_path, order);
        },
      };
    };

    const onName = ({ py }) => stage.data.order_path && py < stage.camera.toPixels(0, 1)[1] - 13;
    return {
      press: (start) => (onName(start) ? reordering(start) : brushing(start)),
      hover: (point) => void (stage.plane.style.cursor = onName(point) ? "grab" : "ns-resize"),
    };
  };

  ud.behaviours.pairs = (stage) => ({
    press: (start) => {
      const { inset, labels } = stage.data;
      const [column, row] = [start.x, -start.y].map((v) =>
        clamp(Math.floor(v), 0, labels.length - 1),
      );
      if (column === row) return {};
      const height = (place) => (place - inset) / (1 - 2 * inset);
      const box = ud.outlining(stage, start, true, ([[x0, y0], , [x1, y1]], mode) => {
        const ranges = [
          rangeOf(stage, column, height(x0 - column), height(x1 - column)),
          rangeOf(stage, row, height(y0 + row + 1), height(y1 + row + 1)),
        ];
        ud.send({ kind: "select", clause: { kind: "ranges", ranges }, mode });
      });
      const within = ({ x, y }) => ({
        x: clamp(x, column, column + 1),
        y: clamp(y, -row - 1, -row),
      });
      return { ...box, move: (point) => box.move(within(point)) };
    },
  });
}

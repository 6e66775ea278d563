// The pointer and the keys on a stage. A behaviour may have any of these, each given a point
// { x, y, px, py, mode, event }:
//   press(point)   returns a drag { move(point), drop(point), cancel(), paint(pen) }, or nothing
//   click(point), double(point), hover(point) (true to stop the probe), leave(), key(event)
//   question(point)   more for the probe;  region(polygon, mode)   the end of a box or lasso
// A page adds one as `ud.behaviours.NAME = (stage) => ({ ... })`. The stage itself also calls
// shown() for a new Picture, drawn(), moved(), paintSteady(pen) and paint(pen). `Picture.data` is
// `stage.data`, whose arrays `ud.array` reads. Points that follow a drag are marks: change their
// array and call `stage.paint()`.
"use strict";

{
  const JITTER = 4; // px that a click may move
  const DOUBLE = 320; // ms between the clicks of a double-click
  const MOST_CORNERS = 200;
  ud.DOUBLE_CLICK = DOUBLE;

  ud.modeOf = ({ shiftKey, altKey }) =>
    shiftKey && altKey ? "intersect" : shiftKey ? "add" : altKey ? "subtract" : null;

  ud.pointOn = (stage, event) => {
    const frame = stage.plane.getBoundingClientRect();
    const [px, py] = [event.clientX - frame.left, event.clientY - frame.top];
    const [x, y] = stage.camera.toPlane(px, py);
    const inside = px >= 0 && py >= 0 && px <= frame.width && py <= frame.height;
    return { x, y, px, py, inside, mode: ud.modeOf(event), event };
  };

  // Follows a pressed pointer anywhere in the window, until it is let go or Escape is pressed.
  // `begin` is called once it has moved, and returns { move, drop, cancel } that take events.
  ud.track = (press, begin, click) => {
    const ended = new AbortController();
    const listen = (name, listener) =>
      addEventListener(name, listener, { signal: ended.signal, capture: true });
    const cancel = () => (ended.abort(), drag?.cancel());
    let drag = null;
    listen("pointermove", (event) => {
      const moved = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
      if (drag || moved > JITTER) (drag ??= begin()).move(event);
    });
    listen("pointerup", (event) => (ended.abort(), drag ? drag.drop(event) : click?.(event)));
    listen("pointercancel", cancel);
    listen("keydown", (event) => event.key === "Escape" && (event.stopPropagation(), cancel()));
  };

  const panning = (stage, start) => {
    const camera = stage.camera;
    return {
      pans: true,
      move: ({ px, py }) => stage.move(camera.moved(px - start.px, py - start.py)),
    };
  };

  ud.paintOutline = (pen, stage, polygon) => {
    pen.beginPath();
    for (const corner of polygon) pen.lineTo(...stage.camera.toPixels(...corner));
    pen.closePath();
    pen.strokeStyle = pen.fillStyle = stage.picture.theme.accent;
    Object.assign(pen, { lineWidth: 1.5, globalAlpha: 0.1 });
    pen.fill("evenodd");
    pen.globalAlpha = 1;
    pen.stroke();
  };

  // A box or a lasso. `done` gets its corners in the plane, and the mode of the keys held.
  ud.outlining = (stage, start, isBox, done) => {
    let polygon = [[start.x, start.y]];
    return {
      move: ({ x, y }) => {
        if (isBox)
          polygon = [
            [start.x, start.y],
            [x, start.y],
            [x, y],
            [start.x, y],
          ];
        else polygon.push([x, y]);
      },
      paint: (pen) => ud.paintOutline(pen, stage, polygon),
      drop: ({ mode }) => {
        const step = Math.ceil(polygon.length / MOST_CORNERS);
        const corners = polygon.filter((_, i) => i % step === 0);
        if (corners.length >= 3) done(corners, mode ?? start.mode);
      },
    };
  };

  ud.inPolygon = (x, y, polygon) =>
    polygon.reduce((inside, [x1, y1], i) => {
      const [x0, y0] = polygon.at(i - 1);
      return y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0) ? !inside : inside;
    }, false);

  const usualDrag = (stage, start) => {
    const { tool } = ud.view;
    const selects = stage.behaviour.region && (tool === "box" || tool === "lasso" || start.mode);
    if (!selects || start.event.button === 1) return panning(stage, start);
    return ud.outlining(stage, start, tool === "box", stage.behaviour.region);
  };

  // Runs a drag that began with `press`, on the stage or elsewhere.
  ud.dragOn = (stage, drag) => {
    const end = (finish) => (event) => {
      stage.drag = null;
      finish(event);
      stage.paintLive();
    };
    stage.drag = drag;
    stage.clearHover();
    return {
      move: (event) => (drag.move?.(ud.pointOn(stage, event)), stage.paintLive()),
      drop: end((event) => drag.drop?.(ud.pointOn(stage, event))),
      cancel: end(() => drag.cancel?.()),
    };
  };

  ud.on("stage", (stage) => {
    const { plane, behaviour } = stage;
    const listen = (name, listener, options) =>
      plane.addEventListener(
        name,
        (event) => stage.plotted && stage.picture.kind !== "native" && listener(event),
        options,
      );

    let pointer = null;
    const probe = ud.asker(({ tip, marks, item, images }) => {
      ud.tip(tip, pointer, ud.itemsInTip(item, images));
      ud.setMarks("hover", marks);
      ud.emit("probed", stage);
    });
    stage.clearHover = () => {
      probe(null);
      ud.tip(null);
      ud.setMarks("hover", {});
    };
    stage.probe = (point) => {
      const { x, y } = point;
      pointer = point.event;
      if (!stage.picture.probe) return;
      probe(stage.picture.probe, { x, y, scale: stage.scale, ...behaviour.question?.(point) });
    };

    let lastClick = null;
    const clicked = (point) => {
      const { px, py, event } = point;
      const again = lastClick && event.timeStamp - lastClick.event.timeStamp < DOUBLE;
      const isDouble = again && Math.hypot(px - lastClick.px, py - lastClick.py) <= 2 * JITTER;
      lastClick = isDouble ? null : point;
      if (!isDouble) behaviour.click?.(point);
      else if (behaviour.double) behaviour.double(point);
      else stage.fit();
    };

    listen("pointerdown", (event) => {
      if (event.button > 1 || stage.drag) return;
      const start = ud.pointOn(stage, event);
      const begin = () =>
        ud.dragOn(stage, (!event.button && behaviour.press?.(start)) || usualDrag(stage, start));
      ud.track(event, begin, () => event.button || clicked(start));
    });
    listen("pointermove", (event) => {
      if (stage.drag) return;
      const point = ud.pointOn(stage, event);
      if (behaviour.hover?.(point)) stage.clearHover();
      else stage.probe(point);
    });
    listen("pointerleave", () => (stage.clearHover(), behaviour.leave?.()));
    listen(
      "wheel",
      (event) => {
        if (stage.picture.kind !== "plane") return;
        event.preventDefault();
        const { px, py } = ud.pointOn(stage, event);
        const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
        stage.clearHover();
        stage.zoom(
          Math.exp(-Math.max(-300, Math.min(300, pixels)) / (event.ctrlKey ? 100 : 450)),
          px,
          py,
        );
      },
      { passive: false },
    );

    const pan = (dx, dy) => () => stage.move(stage.camera.moved(dx, dy));
    const KEYS = {
      "+": () => stage.zoom(1.6),
      "=": () => stage.zoom(1.6),
      "-": () => stage.zoom(1 / 1.6),
      0: () => stage.fit(),
      ArrowLeft: pan(60, 0),
      ArrowRight: pan(-60, 0),
      ArrowUp: pan(0, 60),
      ArrowDown: pan(0, -60),
    };
    listen("keydown", (event) => {
      if (event.ctrlKey || event.metaKey) return;
      if (behaviour.key?.(event)) return event.preventDefault();
      if (event.key in KEYS) (event.preventDefault(), KEYS[event.key]());
    });
  });
}

// Gestures and keys on the map.
"use strict";

{
  const { position, distance, triangleAt, nearest } = ud.lattice;
  const SLOT_REACH = 0.35; // of an edge
  const UNNAMED = { dx: 0, dy: -11, anchor: "middle", angle: 0, colour: "ink" }; // a Text's defaults

  // In the relief, names that would overlap a stronger one are hidden.
  const thinNames = (plot) => {
    const taken = [];
    for (const name of plot.querySelectorAll(".annotation-text-g")) {
      const box = name.getBoundingClientRect();
      const hits = (other) =>
        box.left < other.right &&
        other.left < box.right &&
        box.top < other.bottom &&
        other.top < box.bottom;
      const clear = !taken.some(hits);
      name.style.visibility = clear ? "" : "hidden";
      if (clear) taken.push(box);
    }
  };

  ud.behaviours.map = (stage) => {
    let vertices = new Map();
    let cursor = null; // the slot that the arrow keys have reached
    let clicking = null; // a click on a cell waits to see if it is a double-click
    const vertexOn = (slot) => vertices.get(String(slot));
    const pixels = (slot) => stage.camera.toPixels(...position(slot));

    const vertexAt = (point) => {
      const slot = nearest(point);
      if (vertexOn(slot) && distance(slot, point) * stage.scale <= stage.data.reach)
        return vertexOn(slot);
      const named = ud.nameAt(stage.picture.texts, point.px, point.py);
      return named < 0 ? undefined : vertexOn(stage.data.placed[named].slice(1));
    };

    const wholeTriangleAt = (point) => {
      const corners = triangleAt(point).map(vertexOn);
      return corners.every(Boolean) && new Set(corners.map((each) => each.label)).size === 3
        ? corners
        : null;
    };

    const activate = (slot) => {
      const vertex = vertexOn(slot);
      if (vertex) ud.send({ kind: "map.pick", label: vertex.label, slot });
      else ud.offerLabels(stage, slot);
    };

    // The labels take their new slots now, and the triangles follow with the next picture.
    const land = async (label, name, source, target) => {
      const before = stage.picture;
      const plan = ud.view.map.plan.placed;
      const { placed, names } = before.data;
      const after = (slot) => (ud.same(slot, source) ? target : ud.same(slot, target) ? source : slot);
      const entries = placed.map(([own, ...slot], i) => [own, names[i], slot, before.texts[i]]);
      if (!source) entries.push([label, name, null, { ...UNNAMED, lines: [name] }]);
      const kept = entries.filter(([, , slot]) => after(slot));
      const moved = ([, , slot, text]) => {
        const [x, y] = position(after(slot));
        return after(slot) === slot ? text : { ...text, x, y, from_scale: 0 };
      };
      const landed = kept.filter(([, , slot]) => after(slot) !== slot).map(([, , slot]) => after(slot));
      const data = {
        ...before.data,
        placed: kept.map(([own, , slot]) => [own, ...after(slot)]),
        names: kept.map((entry) => entry[1]),
        landed: [...(before.data.landed ?? []), ...landed],
      };
      const isNamed = ud.view.map.layers.labels;
      const texts = isNamed ? [...kept.map(moved), ...before.texts.slice(placed.length)] : before.texts;
      const early = { ...before, data, texts, served: before.served ?? before };
      stage.foresee(early);
      await ud.send({ kind: "map.drop", label, source, target });
      if (stage.picture === early && ud.same(plan, ud.view.map.plan.placed))
        stage.foresee(early.served);
    };

    const step = (dx, dy) => {
      cursor ??= ud.view.map.current?.slot;
      const [x, y] = cursor
        ? position(cursor)
        : stage.camera.toPlane(stage.width / 2, stage.height / 2);
      // Up and down zigzag, so that the cursor stays in its column.
      const lean = dy && cursor?.[1] % 2 ? -0.5 : dy ? 0.5 : 0;
      cursor = nearest(cursor ? { x: x + dx + lean, y: y + dy * 0.866 } : { x, y });
      const [px, py] = pixels(cursor);
      const back = (at, size) => Math.min(Math.max(at, 40), size - 40) - at;
      if (back(px, stage.width) || back(py, stage.height)) {
        stage.move(stage.camera.moved(back(px, stage.width), back(py, stage.height)));
      }
      stage.hand?.aim(cursor);
      stage.paintLive();
    };

    const onVertex = (act) => () => {
      const vertex = vertexOn(cursor ?? ud.view.map.current?.slot);
      if (vertex && !stage.hand) act(vertex);
    };
    const remove = onVertex(({ label, name, slot }) => land(label, name, slot, null));
    const KEYS = {
      ArrowLeft: () => step(-1, 0),
      ArrowRight: () => step(1, 0),
      ArrowUp: () => step(0, 1),
      ArrowDown: () => step(0, -1),
      Enter: () => (stage.hand ? stage.hand.drop() : cursor && activate(cursor)),
      m: onVertex(({ label, slot }) => ud.actions.hold(label, slot)),
      c: onVertex(({ label }) => ud.actions.hold(label)),
      p: onVertex(({ slot }) => ud.send({ kind: "map.pin", slot })),
      f: onVertex(({ label }) => ud.send({ kind: "map.focus", label })),
      b: () =>
        stage.hand?.advice?.slots.length && ((cursor = stage.hand.advice.slots[0]), step(0, 0)),
      Delete: remove,
      Backspace: remove,
    };

    const ring = (pen, slot, radius, dashes = []) => {
      Object.assign(pen, { strokeStyle: stage.picture.theme.ink, lineWidth: 1.5 });
      pen.setLineDash(dashes);
      ud.circle(pen, ...pixels(slot), radius);
      pen.stroke();
      pen.setLineDash([]);
    };

    new MutationObserver(() => stage.picture.kind === "native" && thinNames(stage.plot)).observe(
      stage.plot,
      {
        attributeFilter: ["transform"],
        childList: true,
        subtree: true,
      },
    );

    return {
      shown() {
        const { placed = [], names } = stage.data;
        vertices = new Map(
          placed.map(([label, ...slot], i) => [String(slot), { label, slot, name: names[i] }]),
        );
        ud.withdrawOffer(stage);
      },
      moved: () => ud.withdrawOffer(stage),
      land,
      nameOf: (label) => [...vertices.values()].find((vertex) => vertex.label === label)?.name,
      startAt: (slot) => (cursor = slot ?? cursor),

      question: (point) => ({ depth: stage.data.depth, slot: vertexAt(point)?.slot }),
      hover(point) {
        stage.hand?.move(point);
        const idle = ud.view.tool === "pan" ? "" : "crosshair";
        stage.plane.style.cursor = stage.hand
          ? "grabbing"
          : vertexAt(point) && !idle
            ? "grab"
            : idle;
        return Boolean(stage.hand);
      },

      press(start) {
        ud.withdrawOffer(stage);
        if (ud.view.tool === "labels") {
          return ud.outlining(stage, start, false, (polygon) => {
            const held = [...vertices.values()].filter(({ slot }) =>
              ud.inPolygon(...position(slot), polygon),
            );
            ud.send(
              { kind: "map.lay_out", labels: held.map((vertex) => vertex.label) },
              { kind: "set", path: "tool", value: "pan" },
            );
          });
        }
        const vertex = !stage.hand && ud.view.tool === "pan" && !start.mode && vertexAt(start);
        return vertex && ud.holding(stage, vertex.label, vertex.name, vertex.slot);
      },
      region: (polygon, mode) =>
        ud.send({ kind: "map.region", polygon, mode, layout: stage.data.layout }),

      click(point) {
        const [vertex, slot, wasOffering] = [vertexAt(point), nearest(point), Boolean(stage.offer)];
        cursor = clicking = null;
        ud.withdrawOffer(stage);
        if (stage.hand) return stage.hand.drop(point);
        if (vertex) return activate(vertex.slot);
        const { x, y, mode } = point;
        const isNearSlot = !vertexOn(slot) && distance(slot, point) <= SLOT_REACH;
        const { depth, layout } = stage.data;
        const own = (clicking = { isDouble: false });
        ud.busy(async () => {
          await new Promise((resolve) => setTimeout(resolve, ud.DOUBLE_CLICK));
          if (own.isDouble) return;
          // Beside the triangles there may still be an edge.
          if (wholeTriangleAt(point) || !isNearSlot)
            ud.send({ kind: "map.cell", x, y, depth, layout, mode, scale: stage.scale });
          else if (!wasOffering) activate(slot);
        });
      },
      double(point) {
        if (clicking) clicking.isDouble = true;
        const corners = wholeTriangleAt(point)?.map(({ slot }) => position(slot));
        const span = (axis) =>
          [Math.min, Math.max].map((end) => end(...corners.map((xy) => xy[axis])));
        stage.clearHover();
        stage.fit(corners ? [...span(0), ...span(1)] : null);
      },
      key: ({ key }) => key in KEYS && (KEYS[key](), true),

      paintSteady(pen) {
        ud.lattice.paintDots(pen, stage, vertexOn);
        const [x, y] = stage.camera.toPlane(stage.width / 2, stage.height / 2);
        const corners = wholeTriangleAt({ x, y });
        if (corners)
          ud.lattice.paintShares(
            pen,
            stage,
            corners.map((c) => c.slot),
            corners.map((c) => c.name),
          );
      },
      paint(pen) {
        const { plan, picked, current } = ud.view.map;
        const reach = stage.data.reach;
        for (const { label, slot } of vertices.values())
          if (picked.includes(label)) ring(pen, slot, reach + 1.5);
        pen.fillStyle = stage.picture.theme.ink;
        for (const slot of stage.data.landed ?? []) (ud.circle(pen, ...pixels(slot), reach), pen.fill());
        if (current?.slot) ring(pen, current.slot, reach + 4.5);
        for (const slot of plan.pins) {
          const [x, y] = pixels(slot);
          Object.assign(pen, { strokeStyle: stage.picture.theme.ink, lineWidth: 2 });
          pen.strokeRect(x - reach - 1, y - reach - 1, 2 * reach + 2, 2 * reach + 2);
        }
        for (const slot of [cursor, stage.offer?.slot]) if (slot) ring(pen, slot, 11, [3, 2]);
        if (stage.hand !== stage.drag) stage.hand?.paint(pen);
      },
    };
  };

  const onMap = () => (ud.stages.map?.root.isConnected ? ud.stages.map : null);

  // Takes up a label without a drag: a click or Enter puts it down.
  ud.actions.hold = (label, source = null) => {
    const stage = onMap();
    if (stage.picture.kind !== "plane") return ud.notify("Switch off the relief to edit the map.");
    stage.hand?.cancel();
    ud.holding(stage, label, stage.behaviour.nameOf(label) ?? label, source);
    stage.behaviour.startAt(source);
    stage.plane.focus();
  };

  ud.on("view", () => onMap()?.paintLive());

  document.addEventListener("keydown", (event) => {
    const stage = onMap();
    if (!stage || event.target.matches("input:not([type=range], [type=checkbox]), textarea"))
      return;
    const key = event.key.toLowerCase();
    if (key === "escape") {
      if (stage.hand) stage.hand.cancel();
      else if (stage.offer) ud.withdrawOffer(stage);
      else if (ud.view.map.current || ud.view.map.pair) ud.send({ kind: "map.card" });
    }
  });
}

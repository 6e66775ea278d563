// Paints what web/anchors.py describes, and lets the user drag its anchors and rings while the
// points follow. `ud.anchored(stage, options)` returns a behaviour. The options:
//   pull            the query that takes a Grip and answers with Pulls
//   opens           the event for a click on a dot
//   marks           the panel that marks the selection, whose marks follow a drag too
//   moved(angles)   sends all the angles after a move; returns the promise of ud.send
//   clicked(anchor) a click or Enter on an anchor or its name (optional)
//   rings           whether the rings are drawn and can be turned (optional)
//   under(pen, angles), over(pen, angles)   paint below the points and above all (optional)
"use strict";

{
  const REACH = 8; // px within which the pointer is on a point, an anchor or a ring
  const KEY_STEP = Math.PI / 36;
  const MOST_ROUND_POINTS = 6000;
  const PASSES = 32;

  // In a small picture, as above an open table, the dots shrink too.
  const shrunk = (camera) => Math.min(1, Math.max(0.6, camera.scaleX / 150));

  // Changing the colour is slow, but painting each colour once would bury the first ones.
  const paintOrder = (codes) =>
    Uint32Array.from(codes.keys()).sort(
      (a, b) => (a % PASSES) - (b % PASSES) || codes[a] - codes[b],
    );

  const paintItems = (pen, camera, items, covered) => {
    const [xy, codes, size] = [
      ud.array(items.xy),
      ud.array(items.codes),
      items.size * shrunk(camera),
    ];
    let code = -1;
    pen.globalAlpha = items.opacity;
    for (const i of (items.order ??= paintOrder(codes))) {
      if (covered?.[i]) continue;
      const x = (xy[2 * i] - camera.x) * camera.scaleX;
      const y = (camera.y - xy[2 * i + 1]) * camera.scaleY;
      if (codes[i] !== code) pen.fillStyle = items.palette[(code = codes[i])];
      if (codes.length > MOST_ROUND_POINTS)
        pen.fillRect(x - 0.4 * size, y - 0.4 * size, 0.8 * size, 0.8 * size);
      else (ud.circle(pen, x, y, size / 2), pen.fill());
    }
    pen.globalAlpha = 1;
  };

  // Returns a function that moves the points as if their pulls had turned by an angle.
  const follower = (points, pulls) => {
    const [xy, pull] = [ud.array(points), ud.array(pulls)];
    const home = xy.slice();
    return (turn) => {
      const [c, s] = [Math.cos(turn) - 1, Math.sin(turn)];
      for (let i = 0; i < Math.min(xy.length, pull.length); i += 2) {
        xy[i] = home[i] + c * pull[i] - s * pull[i + 1];
        xy[i + 1] = home[i + 1] + s * pull[i] + c * pull[i + 1];
      }
    };
  };

  ud.anchored = (stage, options) => {
    let anchors, items, discs, fixedTexts;
    let names = []; // those that have room
    let held = null; // the { first, last } anchors of a drag, a hover or the keys' cursor
    let dragging = false;
    let sent = null; // the last move, which the view must hold before the next is asked about
    let keyed = 0; // moves by key that the server has yet to answer

    const pixels = (angle, radius) =>
      stage.camera.toPixels(radius * Math.cos(angle), radius * Math.sin(angle));
    const place = (anchor) => pixels(anchors.angles[anchor], anchors.radii[anchor]);
    const alone = (anchor) => ({ first: anchor, last: anchor, anchor });
    const ringAt = (radius) => ({
      first: anchors.radii.indexOf(radius),
      last: anchors.radii.lastIndexOf(radius),
    });
    // A third of a crowded ring is left free, to turn it by.
    const reachOn = (radius) => {
      const { first, last } = ringAt(radius);
      return Math.min(REACH, (2 * Math.PI * radius * stage.scale) / (last - first + 1) / 3);
    };
    const nearest = (count, distance, reach) => {
      let found;
      for (let i = 0; i < count; i++) if (distance(i) <= reach) [found, reach] = [i, distance(i)];
      return found;
    };

    const gripAt = ({ x, y, px, py }) => {
      const named = ud.spokeAt(stage, names, x, y);
      if (named) return alone(named.of);
      const { radii } = anchors;
      const radius =
        radii[
          nearest(radii.length, (i) => Math.abs(Math.hypot(x, y) - radii[i]), REACH / stage.scale)
        ];
      if (!radius) return null;
      const away = (i) =>
        radii[i] === radius ? Math.hypot(place(i)[0] - px, place(i)[1] - py) : Infinity;
      const anchor = nearest(radii.length, away, options.rings ? reachOn(radius) : REACH);
      return anchor !== undefined ? alone(anchor) : options.rings ? ringAt(radius) : null;
    };

    const rowAt = ({ x, y }) => {
      const [xy, rows] = [ud.array(items.xy), ud.array(items.rows)];
      const square = (i) => (xy[2 * i] - x) ** 2 + (xy[2 * i + 1] - y) ** 2;
      const pile = discs && ud.pileAt(stage, items, discs, { x, y });
      return rows[pile ?? nearest(rows.length, square, (REACH / stage.scale) ** 2)];
    };

    const turned = (angles, { first, last }, turn) =>
      angles.map((angle, i) => (i >= first && i <= last ? angle + turn : angle));

    const shown = () => {
      fixedTexts = stage.picture.fixedTexts ??= stage.picture.texts;
      // A picture that arrives during a drag would take the anchors from under the pointer.
      if (dragging) return;
      const ahead =
        keyed && anchors.angles.length === stage.data.anchors.angles.length && anchors.angles;
      ({ anchors, items } = stage.data);
      discs = items.discs;
      if (ahead) anchors.angles = ahead;
      if (held?.last >= anchors.angles.length) held = null;
    };

    const drag = (grip, start) => {
      const home = anchors.angles;
      let [turn, followers, over] = [0, [], false];
      const show = () => {
        anchors.angles = turned(home, grip, turn);
        followers.forEach((follow) => follow(turn));
        stage.paint();
      };
      const putBack = () => ((turn = 0), show(), shown(), stage.paint(), ud.redraw(options.marks));
      [held, dragging] = [grip, true];
      ud.busy(async () => {
        await sent;
        let following;
        // Piles of very many items take longer. Until they come, the drawn items follow alone.
        for (const patient of [false, true]) {
          const pulls = await ud.ask(options.pull, { first: grip.first, last: grip.last, patient });
          if (over) return;
          following ??= follower(items.xy, pulls.items);
          followers = [following, ...pulls.marks.map(([mark, pull]) => follower(mark.xy, pull))];
          discs = pulls.discs;
          ud.setMarks(options.marks, { [stage.name]: pulls.marks.map(([mark]) => mark) });
          show();
          if (!pulls.partial) return;
        }
      });
      return {
        move: ({ x, y }) => ((turn = Math.atan2(y, x) - Math.atan2(start.y, start.x)), show()),
        cancel: () => (([over, dragging, held] = [true, false, null]), putBack()),
        async drop() {
          [over, dragging, held] = [true, false, null];
          const before = JSON.stringify(ud.view[ud.view.page]);
          await (sent = options.moved(anchors.angles));
          if (before === JSON.stringify(ud.view[ud.view.page])) putBack(); // It was refused.
        },
      };
    };

    const step = (by) => {
      const count = anchors.angles.length;
      held = alone(((held?.anchor ?? (by > 0 ? -1 : 0)) + by + count) % count);
    };
    const nudge = async (grip, turn) => {
      anchors.angles = turned(anchors.angles, grip, turn);
      keyed += 1;
      await (sent = options.moved(anchors.angles));
      keyed -= 1;
    };
    const heldRing = () => (options.rings ? ringAt(anchors.radii[held.first]) : held);
    const KEYS = {
      ".": () => step(1),
      ",": () => step(-1),
      "[": () => held && nudge(held, KEY_STEP),
      "]": () => held && nudge(held, -KEY_STEP),
      "{": () => held && nudge(heldRing(), KEY_STEP),
      "}": () => held && nudge(heldRing(), -KEY_STEP),
      Enter: () => held?.anchor !== undefined && options.clicked?.(held.anchor),
    };

    const strokeRing = (pen, radius, strokeStyle, lineWidth) => {
      Object.assign(pen, { strokeStyle, lineWidth });
      ud.circle(pen, ...pixels(0, 0), radius * stage.scale);
      pen.stroke();
    };

    return {
      shown,
      place,
      angles: () => anchors.angles,
      points: () => ud.array(items.xy),
      discs: () => discs,
      drawn: () => ud.focusPiles(stage),

      paintSteady(pen) {
        const { theme } = stage.picture;
        const sizeOn = (radius) =>
          Math.max(1.5, Math.min(5 * shrunk(stage.camera), 1.3 * reachOn(radius)));
        const sizes = new Map(
          [...new Set(anchors.radii)].map((radius) => [radius, sizeOn(radius)]),
        );
        options.under?.(pen, anchors.angles);
        if (options.rings)
          for (const radius of sizes.keys()) strokeRing(pen, radius, theme.line, 2.5);
        names = ud.spokes(stage, anchors);
        ud.paintLeaders(pen, stage, anchors, names);
        stage.picture.texts = [...names, ...(dragging ? [] : fixedTexts)];
        paintItems(pen, stage.camera, items, discs && ud.array(discs.covered));
        if (discs) ud.paintPiles(pen, stage, items, discs);
        anchors.colours.forEach((colour, anchor) => {
          pen.fillStyle = colour;
          ud.circle(pen, ...place(anchor), sizes.get(anchors.radii[anchor]));
          pen.fill();
        });
      },
      paint(pen) {
        const { muted, ink } = stage.picture.theme;
        if (held?.anchor !== undefined) {
          Object.assign(pen, { strokeStyle: ink, lineWidth: 1.5 });
          ud.circle(pen, ...place(held.anchor), REACH);
          pen.stroke();
        } else if (held) strokeRing(pen, anchors.radii[held.first], `${muted}70`, 7);
        options.over?.(pen, anchors.angles);
      },

      question: (point) => (held ? { anchor: held.anchor } : { row: rowAt(point) }),
      hover(point) {
        held = gripAt(point);
        stage.plane.style.cursor = held ? "grab" : ud.view.tool === "pan" ? "" : "crosshair";
        stage.paintLive();
        return held ? held.anchor === undefined : rowAt(point) === undefined;
      },
      leave: () => dragging || ((held = null), stage.paintLive()),
      press(start) {
        const grip = !start.mode && gripAt(start);
        return grip && drag(grip, start);
      },
      click(point) {
        const [anchor, row] = [gripAt(point)?.anchor, rowAt(point)];
        if (anchor !== undefined) options.clicked?.(anchor);
        else if (row !== undefined) ud.send({ kind: options.opens, row, mode: point.mode });
      },
      key: ({ key }) => key in KEYS && (KEYS[key](), stage.paint(), true),
    };
  };
}

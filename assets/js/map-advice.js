// Recommendations: the slots for a label in hand, the labels for an empty slot, and the status line.
"use strict";

{
  const { position, nearest } = ud.lattice;
  let scores = [];

  const showStatus = (fields, change) => {
    const line = document.getElementById("map-status");
    if (!line) return;
    // A preview is longer. Were it to wrap, the map would shift under the label in hand.
    const status = line.closest(".status");
    status.style.height = change ? `${status.offsetHeight}px` : "";
    const parts = fields.map(([name, value]) =>
      ud.element("span", {}, `${name} `, ud.element("b", {}, value)),
    );
    if (change) parts.push(ud.element("span", { className: "change" }, `if dropped (${change})`));
    line.replaceChildren(...parts);
    line.classList.toggle("preview", Boolean(change));
  };
  ud.painters.status = (fields) => showStatus((scores = fields));

  const write = (pen, theme, text, x, y) => {
    Object.assign(pen, { font: "bold 12px sans-serif", textAlign: "center", lineJoin: "round" });
    Object.assign(pen, { strokeStyle: theme.paper, fillStyle: theme.ink, lineWidth: 4 });
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  };

  const paintSlots = (pen, stage, { slots, objectives }) => {
    const { theme } = stage.picture;
    const [best, worst] = [objectives[0], objectives.at(-1)];
    const radius = Math.min(0.24 * stage.scale, 12);
    const pixels = (slot) => stage.camera.toPixels(...position(slot));
    slots.forEach((slot, i) => {
      const place =
        (best > worst ? (objectives[i] - worst) / (best - worst) : 1) * (theme.amount.length - 1);
      const step = Math.min(Math.floor(place), theme.amount.length - 2);
      pen.fillStyle = `color-mix(in srgb, ${theme.amount[step + 1]} ${100 * (place - step)}%, ${theme.amount[step]})`;
      ud.circle(pen, ...pixels(slot), radius);
      pen.fill();
    });
    if (!slots.length) return;
    const [x, y] = pixels(slots[0]);
    Object.assign(pen, { strokeStyle: theme.ink, lineWidth: 2 });
    ud.circle(pen, x, y, radius + 4);
    pen.stroke();
    Object.assign(pen, {
      font: `${1.6 * radius}px sans-serif`,
      textAlign: "center",
      fillStyle: theme.paper,
    });
    pen.fillText("★", x, y + 0.55 * radius);
  };

  // A label in hand. It is a drag for `ud.dragOn`, and clicks and keys drive it just the same.
  ud.holding = (stage, label, name, source = null) => {
    const legend = ud.element("div", { className: "holding" });
    const hand = { label, source, target: undefined, advice: null };
    const preview = ud.asker((answer) => showStatus(answer.scores, answer.change));
    const end = () => {
      preview(null);
      legend.remove();
      stage.hand = null;
      showStatus(scores);
      stage.paintLive();
    };
    const say = (text) => legend.firstChild.replaceWith(ud.element("span", {}, text));
    const USUAL = "★ is the best slot. Escape cancels.";
    legend.append("");
    say(USUAL);
    stage.plane.append(legend);
    ud.busy(async () => {
      const advice = await ud.ask("map.slots", { label, source });
      const ticks = [advice.objectives.at(-1), advice.objectives[0]].map((value) =>
        value?.toFixed(4),
      );
      const colours = stage.picture.theme.amount;
      if (advice.slots.length)
        legend.append(ud.legend({ title: "Objective", colours, ticks, is_ramp: true }));
      hand.advice = advice;
      stage.paintLive();
    });

    return (stage.hand = Object.assign(hand, {
      aim(target) {
        if (ud.same(target, hand.target)) return;
        hand.target = target;
        say(target || !source ? USUAL : `Let go to take ${name} off the map.`);
        if (target || source) preview("map.preview", { label, source, target });
        else (preview(null), showStatus(scores));
        stage.paintLive();
      },
      move: (point) => hand.aim(point.inside ? nearest(point) : null),
      paint(pen) {
        if (hand.advice) paintSlots(pen, stage, hand.advice);
        if (!hand.target) return;
        const { theme } = stage.picture;
        const [x, y] = stage.camera.toPixels(...position(hand.target));
        Object.assign(pen, { strokeStyle: theme.ink, fillStyle: theme.paper, lineWidth: 3 });
        ud.circle(pen, x, y, 7);
        pen.fill();
        pen.stroke();
        write(pen, theme, name, x, y - 15);
      },
      drop(point) {
        if (point) hand.move(point);
        const { target } = hand;
        end();
        if (target !== undefined) stage.behaviour.land(label, name, source, target);
      },
      cancel: end,
    }));
  };

  // The ranked labels for an empty slot, as a list beside it.
  ud.offerLabels = (stage, slot) =>
    ud.busy(async () => {
      const fits = await ud.ask("map.fits", { slot });
      ud.withdrawOffer(stage);
      const rows = fits.map(({ label, name, objective, change, placed }) => {
        const cells = [name + (placed ? " (a copy)" : ""), objective, change];
        const onclick = () => ud.acceptOffer(stage, label);
        return ud.element(
          "button",
          { onclick, title: name },
          ...cells.map((text) => ud.element("span", {}, text)),
        );
      });
      const title = ud.element(
        "strong",
        {},
        fits.length ? "Best labels here, by objective" : "No label is left",
      );
      const list = ud.element("div", { className: "offer" }, title, ...rows);
      stage.root.append(list);
      const [x, y] = stage.camera.toPixels(...position(slot));
      const left = x + 16 + list.offsetWidth > stage.width ? x - 16 - list.offsetWidth : x + 16;
      list.style.translate = `${left}px ${Math.max(0, Math.min(y - 20, stage.height - list.offsetHeight))}px`;
      stage.offer = { slot, list, fits };
      rows[0]?.focus({ preventScroll: true });
      stage.paintLive();
      ud.emit("offer");
      if (ud.view.map.tab !== "labels") ud.set("map.tab", "labels");
    });

  ud.withdrawOffer = (stage) => {
    if (!stage?.offer) return;
    if (stage.offer.list.contains(document.activeElement)) stage.plane.focus();
    stage.offer.list.remove();
    stage.offer = null;
    stage.paintLive();
    ud.emit("offer");
  };

  ud.acceptOffer = (stage, label) => {
    const { slot, fits } = stage.offer;
    const name = fits.find((fit) => fit.label === label)?.name ?? label;
    stage.behaviour.land(label, name, null, slot);
  };
}

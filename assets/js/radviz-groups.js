// The list of rings and their labels. A label is dragged from ring to ring, or added by name.
"use strict";

{
  const STEP = Math.PI / 12;
  let names = new Map(); // each label's name on display
  let drawn = null; // the groups that the list shows

  const move = (label, source, target) => ud.send({ kind: "radviz.label", label, source, target });
  const link = (text, title, onclick) =>
    ud.element("button", { className: "link", title, onclick }, text);
  const cardUnder = ({ clientX, clientY }) =>
    document.elementFromPoint(clientX, clientY)?.closest(".ring-card");

  const carrying = (chip, label, source) => {
    const ghost = ud.element("span", { className: "chip carried" }, chip.textContent);
    const aim = (card) => {
      for (const each of document.querySelectorAll(".ring-card"))
        each.classList.toggle("aimed", each === card);
    };
    const cancel = () => (ghost.remove(), aim(null));
    document.body.append(ghost);
    return {
      cancel,
      move(event) {
        ghost.style.translate = `${event.clientX + 8}px ${event.clientY + 8}px`;
        aim(cardUnder(event));
      },
      drop(event) {
        const card = cardUnder(event);
        const copies = event.ctrlKey || event.altKey || event.metaKey;
        cancel();
        if (card && card.ring !== source)
          move(label, copies && card.ring !== null ? null : source, card.ring);
      },
    };
  };

  // `ring` is null for a label that is on none.
  const chipOf = (label, ring) => {
    const whole = names.get(label) ?? label;
    const short = whole.startsWith(`${ring}:`) ? whole.slice(ring?.length + 1) : whole;
    const button = ud.element("button", { value: label, title: whole }, short || whole);
    const pick = () => ring !== null && ud.send({ kind: "radviz.pick", ring, label });
    button.onpointerdown = (press) =>
      press.button || ud.track(press, () => carrying(button, label, ring), pick);
    button.onclick = ({ detail }) => detail || pick(); // A click without a pointer comes from a key.
    const remove =
      ring === null
        ? []
        : [link("×", `Take ${whole} off this ring`, () => move(label, ring, null))];
    return ud.element("span", { className: "chip" }, button, ...remove);
  };

  const card = (ring, header, ...chips) =>
    ud.element(
      "div",
      { className: "ring-card", ring },
      ud.element("div", { className: "row-of" }, ...header),
      ud.element("div", { className: "chips wrapped" }, ...chips),
    );

  const ringCard = ([ring, labels]) => {
    const name = ud.element("input", {
      value: ring,
      className: "name",
      ariaLabel: "Name of the ring",
      maxLength: 200,
    });
    name.onchange = async () => {
      await ud.send({ kind: "radviz.rename", ring, name: name.value });
      name.value = ring; // Seen only if the new name was refused.
    };
    const add = ud.element("input", {
      className: "add",
      placeholder: "Add a label",
      ariaLabel: `Add a label to ${ring}`,
    });
    add.setAttribute("list", "radviz-labels");
    add.onchange = () => add.value && move(add.value, null, ring);
    const turn = (by) => () => ud.send({ kind: "radviz.turn", ring, by });
    const buttons = [
      link("↺", "Turn counterclockwise", turn(STEP)),
      link("↻", "Turn clockwise", turn(-STEP)),
      link("×", "Remove this ring", () => ud.send({ kind: "radviz.remove", ring })),
    ];
    return card(ring, [name, add, ...buttons], ...labels.map((label) => chipOf(label, ring)));
  };

  const rebuild = (list, groups) => {
    const used = new Set(groups.flatMap(([, labels]) => labels));
    const spare = [...names.keys()]
      .filter((label) => !used.has(label))
      .map((label) => chipOf(label, null));
    const title = ud.element("span", { className: "hint" }, "On no ring");
    const options = [...names.values()].map((value) => ud.element("option", { value }));
    const focused = [...list.querySelectorAll(".add")].indexOf(document.activeElement);
    list.replaceChildren(
      ...groups.map(ringCard),
      ...(spare.length ? [card(null, [title], ...spare)] : []),
      ud.element("datalist", { id: "radviz-labels" }, ...options),
    );
    list.querySelectorAll(".add")[focused]?.focus();
  };

  const update = () => {
    const list = document.getElementById("radviz-groups");
    if (!list || !drawn) return;
    const { layout, picked } = ud.view.radviz;
    const groups = layout.groups.map(({ name, labels }) => [name, labels]);
    if (!ud.same(groups, drawn)) rebuild(list, (drawn = groups));
    const asked = new Map(picked);
    for (const each of list.querySelectorAll(".ring-card")) {
      for (const chip of each.querySelectorAll("button[value]"))
        chip.ariaPressed = asked.get(each.ring) === chip.value;
    }
  };

  ud.painters.groups = (labels) => {
    [names, drawn] = [new Map(labels), []];
    update();
  };
  ud.on("view", update);
}

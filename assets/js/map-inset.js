// The inset of all labels. A drag that stays inside it is a brush; one that leaves carries a label.
"use strict";

{
  const chips = () => [...document.querySelectorAll("#inset button")];
  const layOut = (chosen) =>
    ud.send({ kind: "map.lay_out", labels: chosen.map((chip) => chip.value) });
  const unmark = () => chips().forEach((chip) => chip.classList.remove("marked"));

  const update = () => {
    const copies = Map.groupBy(ud.view.map.plan.placed, ([label]) => label);
    const search = document.getElementById("inset-search")?.value.trim().toLowerCase() ?? "";
    const offered = ud.stages.map?.offer?.fits.map((fit) => fit.label) ?? [];
    for (const chip of chips()) {
      const count = copies.get(chip.value)?.length ?? 0;
      chip.hidden = !`${chip.textContent}\n${chip.value}`.toLowerCase().includes(search);
      chip.dataset.copies = count;
      chip.classList.toggle("current", chip.value === ud.view.map.current?.label);
      chip.classList.toggle("fits", offered.includes(chip.value));
      chip.classList.toggle("best", chip.value === offered[0]);
    }
  };

  const activate = (chip, event) => {
    const stage = ud.stages.map;
    if (event.shiftKey || event.ctrlKey || event.metaKey) return chip.classList.toggle("marked");
    if (stage?.offer) return ud.acceptOffer(stage, chip.value);
    const slot = ud.view.map.plan.placed.find(([label]) => label === chip.value)?.slice(1);
    ud.send({ kind: "map.pick", label: chip.value, slot });
  };

  const sweeping = (inset, press, chip) => {
    const stage = ud.stages.map;
    const band = ud.element("div", { className: "band" });
    let carrying = null;
    const brush = ({ clientX: x, clientY: y }) => {
      const [left, right] = [Math.min(x, press.clientX), Math.max(x, press.clientX)];
      const [top, bottom] = [Math.min(y, press.clientY), Math.max(y, press.clientY)];
      band.style.inset = `${top}px ${innerWidth - right}px ${innerHeight - bottom}px ${left}px`;
      document.body.append(band);
      for (const [each, box] of chips().map((one) => [one, one.getBoundingClientRect()])) {
        each.classList.toggle(
          "marked",
          box.left < right && box.right > left && box.top < bottom && box.bottom > top,
        );
      }
    };
    const tidy = () => (band.remove(), unmark());
    return {
      move(event) {
        const canCarry = chip && stage?.picture?.kind === "plane";
        if (
          !carrying &&
          canCarry &&
          event.clientX < inset.closest(".side").getBoundingClientRect().left
        ) {
          tidy();
          ud.withdrawOffer(stage);
          stage.hand?.cancel();
          carrying = ud.dragOn(stage, ud.holding(stage, chip.value, chip.textContent));
        }
        if (carrying) carrying.move(event);
        else brush(event);
      },
      drop(event) {
        const marked = chips().filter((each) => each.matches(".marked"));
        tidy();
        if (carrying) carrying.drop(event);
        else if (marked.length > 1) layOut(marked);
      },
      cancel: () => (tidy(), carrying?.cancel()),
    };
  };

  ud.painters.inset = (labels, inset) => {
    inset.replaceChildren(
      ...labels.map(([value, name]) => ud.element("button", { value, title: name }, name)),
    );
    inset.onpointerdown = (press) => {
      const chip = press.target.closest("button");
      if (!press.button)
        ud.track(
          press,
          () => sweeping(inset, press, chip),
          () => chip && activate(chip, press),
        );
    };
    // A click without a pointer comes from the keyboard.
    inset.onclick = (event) => !event.detail && event.target.value && activate(event.target, event);
    update();
  };

  ud.actions.layOutMarked = () => {
    const marked = chips().filter((chip) => chip.matches(".marked"));
    layOut(marked.length ? marked : chips().filter((chip) => !chip.hidden));
    unmark();
  };

  ud.on("view", update);
  ud.on("offer", () => {
    update();
    document.querySelector("#inset .best")?.scrollIntoView({ block: "nearest" });
  });
  document.addEventListener("input", ({ target }) => target.id === "inset-search" && update());
}

// The guide "How to read this map": its pictures, and the ways to close it.
"use strict";

{
  const [WIDTH, HEIGHT, MARGIN] = [150, 124, 9];

  const figureOf = ({ pattern, meaning }) =>
    ud.element(
      "figure",
      {},
      ud.element("div", { ariaHidden: "true" }),
      ud.element("figcaption", {}, ud.element("b", {}, pattern), meaning),
    );

  const draw = async (element, { traces, layout }) => {
    const bounds = [...layout.xaxis.range, ...layout.yaxis.range];
    const box = ud.Camera.showing(bounds, WIDTH, HEIGHT, Array(4).fill(MARGIN)).box(WIDTH, HEIGHT);
    layout.xaxis.range = box.slice(0, 2);
    layout.yaxis.range = box.slice(2);
    const sized = { ...layout, width: WIDTH, height: HEIGHT };
    return (await ud.plotly()).newPlot(element, traces, sized, { staticPlot: true });
  };

  ud.painters.guide = async (sections, target) => {
    target.replaceChildren();
    for (const [title, entries] of Object.entries(sections)) {
      const figures = entries.map(figureOf);
      target.append(ud.element("h2", {}, title), ud.element("div", {}, ...figures));
      await Promise.all(figures.map((figure, at) => draw(figure.firstChild, entries[at])));
    }
  };

  let wasOpen = false;
  ud.on("synced", () => {
    const isOpen = Boolean(document.querySelector(".guide")?.checkVisibility());
    if (isOpen === wasOpen) return;
    wasOpen = isOpen;
    document.querySelector(isOpen ? ".guide button" : "#open-guide")?.focus();
  });

  const close = () => wasOpen && ud.set("findings.guide", false);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && close());
  document.addEventListener("click", ({ target }) => target.matches(".guide") && close());
}

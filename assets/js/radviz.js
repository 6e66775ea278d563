// The RadViz stage, and the sigmoid's curve.
"use strict";

{
  ud.behaviours.radviz = (stage) => {
    const anchored = ud.anchored(stage, {
      pull: "radviz.pull",
      opens: "radviz.dot",
      marks: "radviz-selected",
      rings: true,
      moved: (angles) => ud.send({ kind: "radviz.move", angles }),
      clicked(anchor) {
        const [ring, label] = stage.data.labels[anchor];
        ud.send({ kind: "radviz.pick", ring, label });
      },
      under(pen) {
        pen.fillStyle = stage.picture.theme.face;
        ud.circle(pen, ...stage.camera.toPixels(0, 0), stage.scale);
        pen.fill();
      },
      // Rings round the labels that are asked for, and a cross at the point that ranks the items.
      over(pen, angles) {
        const query = stage.data.query.filter((anchor) => anchor < angles.length);
        if (!query.length) return;
        Object.assign(pen, { strokeStyle: stage.picture.theme.ink, lineWidth: 2 });
        const radius = Math.min(7.5, 2 + stage.scale / 30);
        for (const anchor of query)
          (ud.circle(pen, ...anchored.place(anchor), radius), pen.stroke());
        const mean = (along) =>
          query.reduce((sum, anchor) => sum + along(angles[anchor]), 0) / query.length;
        const [x, y] = stage.camera.toPixels(mean(Math.cos), mean(Math.sin));
        pen.stroke(new Path2D(`M${x - 5} ${y - 5}l10 10m0 -10l-10 10`));
      },
    });
    return {
      ...anchored,
      region: (polygon, mode) => ud.send({ kind: "radviz.region", polygon, mode }),
    };
  };

  const [WIDTH, HEIGHT] = [100, 64];
  const written = (text, x, y, attributes = {}) =>
    Object.assign(ud.svg("text", { x, y, ...attributes }), { textContent: text });

  ud.painters.sigmoid = ([factor, pull], target) => {
    const line = (heights, name) => {
      const points = heights.map((y, i) => [(WIDTH * i) / (heights.length - 1), HEIGHT * (1 - y)]);
      return ud.svg("polyline", { points: points.join(" "), class: name });
    };
    const plot = ud.svg("svg", {
      viewBox: "-10 -14 114 90",
      role: "img",
      "aria-label": "The sigmoid",
    });
    plot.append(
      ud.svg("rect", { width: WIDTH, height: HEIGHT }),
      line(factor, "factor"),
      line(pull, "pull"),
      written("┅ sigmoid", 0, -5),
      written("— pull", WIDTH, -5, { "text-anchor": "end", class: "pull" }),
      written("1", -8, 6),
      written("0", -8, HEIGHT + 10),
      written("value", WIDTH / 2, HEIGHT + 10, { "text-anchor": "middle" }),
      written("1", WIDTH, HEIGHT + 10, { "text-anchor": "end" }),
    );
    target.replaceChildren(plot);
  };

  // The curve follows a slider that is still held; the points follow when it is let go.
  const preview = ud.asker((curves) => {
    const target = document.getElementById("radviz-curve");
    if (target) ud.painters.sigmoid(curves, target);
  });
  document.addEventListener("input", ({ target }) => {
    const sliders = target.closest(".sigmoid")?.querySelectorAll("input");
    if (sliders)
      preview("radviz.curve", { sigmoid: [...sliders].map((slider) => Number(slider.value)) });
  });
}

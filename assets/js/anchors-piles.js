// Paints the Discs of figures/piles.py, each around one of the drawn items.

{
  const shrinkage = (stage) => ud.shrinkage(stage.camera, stage.data.piles.full_from);

  ud.paintPiles = (pen, stage, items, discs) => {
    const [xy, around, radii, codes] = [items.xy, discs.items, discs.radii, discs.codes].map(
      ud.array,
    );
    const factor = shrinkage(stage);
    stage.root.style.setProperty("--shrinkage", factor); // for the legend
    around.forEach((item, i) => {
      pen.fillStyle = items.palette[codes[i]] ?? stage.picture.theme.paper;
      ud.circle(pen, ...stage.camera.toPixels(xy[2 * item], xy[2 * item + 1]), radii[i] * factor);
      pen.fill();
    });
  };

  // The drawn item that the topmost pile at a point is painted around, if any.
  ud.pileAt = (stage, items, discs, { x, y }) => {
    const [xy, radii] = [items.xy, discs.radii].map(ud.array);
    const unit = shrinkage(stage) / stage.scale;
    return ud
      .array(discs.items)
      .findLast((item, i) => Math.hypot(xy[2 * item] - x, xy[2 * item + 1] - y) <= radii[i] * unit);
  };

  // Zooming in parts items that were at one place. The picture follows the stage's lens.
  ud.focusPiles = (stage) => {
    const depth = stage.data.piles.deeper_from.filter((scale) => scale <= stage.scale).length;
    if (depth !== (ud.view.screen.lenses[stage.name]?.depth ?? 0))
      ud.setScreen("lenses", stage.name, { depth, window: null });
  };
}

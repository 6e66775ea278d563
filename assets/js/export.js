// The entries of the Export menu that need the browser: pictures, and loading a layout.
"use strict";

{
  // The browser draws the SVG, so that the server needs no Chromium.
  const rasterised = async (svg, sharpness, longestSide) => {
    const image = ud.element("img", { src: URL.createObjectURL(svg) });
    await image.decode().finally(() => URL.revokeObjectURL(image.src));
    const scale = Math.min(sharpness, longestSide / Math.max(image.width, image.height));
    const [width, height] = [image.width, image.height].map((side) => Math.round(side * scale));
    const canvas = ud.element("canvas", { width, height });
    canvas.getContext("2d").drawImage(image, 0, 0, width, height);
    const png = await new Promise((done) => canvas.toBlob(done));
    if (!png) throw new Error("This browser cannot make so large a PNG. Export the SVG instead.");
    return new File([png], svg.name.replace(/svg$/, "png"), { type: png.type });
  };

  // With a size, the SVG is saved as a PNG. Only the browser knows how much its stage shows.
  ud.actions.downloadPicture = (question, size) =>
    ud.busy(async () => {
      const stage = ud.stages[ud.view.page];
      const isShown = stage?.root.isConnected && stage.picture?.kind === "plane";
      const sight = isShown ? stage.camera.box(stage.width, stage.height) : null;
      const file = await ud.fetchFile("export.picture", { ...question, sight });
      ud.save(size ? await rasterised(file, ...size) : file);
    });

  const textOf = async (file) => {
    const bytes = new Uint8Array(await file.arrayBuffer());
    // Windows PowerShell writes `untangle-dash layout > file` as UTF-16.
    return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
  };

  const chooser = ud.element("input", { id: "layout-file", type: "file", accept: ".json" });
  chooser.hidden = true;
  document.body.append(chooser);

  ud.actions.loadLayout = (mostBytes) => {
    chooser.onchange = () =>
      ud.busy(async () => {
        const [file] = chooser.files;
        chooser.value = ""; // so that the same file can be chosen again
        if (!file) return;
        if (file.size > mostBytes) throw new Error(`${file.name} is too large to be a layout.`);
        await ud.send({ kind: "map.load", text: await textOf(file) });
      });
    chooser.click();
  };
}

// A stage shows a Picture: its traces below, then two canvases of marks, then the texts.
// It owns the camera. While the user pans or zooms, the figure is only transformed; it is
// redrawn once the gesture has ended.
"use strict";

{
  const REST = 140; // ms without movement that end a zoom
  const marks = {}; // by the name of their source, then of their stage
  ud.stages = {};

  class Stage {
    constructor(root) {
      this.root = root;
      this.name = root.id;
      this.shapes = ud.svg("svg", { class: "shapes" }); // a map's traces, but for WebGL's
      this.plot = ud.element("div", { className: "plot" });
      this.steady = ud.element("canvas"); // the picture's marks and the selection
      this.live = ud.element("canvas"); // what follows the pointer
      this.texts = ud.svg("svg", { class: "texts" });
      this.plane = ud.element("div", { className: "plane", tabIndex: 0 });
      this.plane.append(this.shapes, this.plot, this.steady, this.live, this.texts);
      this.keys = ud.element("div", { className: "keys" });
      this.notes = ud.element("div", { className: "notes hint" });
      root.append(this.plane, this.notes, this.keys);
      this.behaviour = ud.behaviours[ud.wiring(root, "behaviour")]?.(this) ?? {};
      ud.emit("stage", this);
      new ResizeObserver(() => this.resized()).observe(this.plane);
    }

    get data() {
      return this.picture.data;
    }

    get scale() {
      return this.camera.scaleX;
    }

    async show(picture) {
      const before = this.picture;
      if (before && before.kind !== picture.kind) window.Plotly?.purge(this.plot);
      this.picture = picture;
      this.root.dataset.kind = picture.kind;
      this.showKeys();
      this.measure();
      const { frame } = picture;
      if (frame && frame.count !== ud.view.screen.cameras[this.name]?.frame) {
        this.resting = clearTimeout(this.resting);
        this.remember(frame.box ?? picture.bounds);
      }
      if (!this.resting && !this.drag) this.aim();
      this.behaviour.shown?.();
      await this.redraw();
    }

    // Shows the present traces with other texts and data, until the server's picture comes.
    foresee(picture) {
      this.picture = picture;
      this.behaviour.shown?.();
      this.paint();
    }

    showKeys() {
      const marks = this.picture.kind === "native" ? [] : this.marks();
      const notes = [...this.picture.notes, ...marks.map((mark) => mark.note)].filter(Boolean);
      const showsSelected = marks.some((mark) => mark.colour === "accent" && mark.xy.bdata);
      if (showsSelected && this.picture.kind === "plane") notes.unshift("Magenta: selected items.");
      this.notes.replaceChildren(
        ...(notes.length ? [ud.element("span", {}, notes.join(" "))] : []),
      );
      this.keys.replaceChildren(...this.picture.legends.map(ud.legend));
    }

    measure() {
      const [width, height] = [this.plane.clientWidth, this.plane.clientHeight];
      const changed = width !== this.width || height !== this.height;
      Object.assign(this, { width, height });
      return changed && width > 0;
    }

    resized() {
      if (!this.root.isConnected) return window.Plotly?.purge(this.plot);
      if (!this.picture || !this.measure()) return;
      this.aim();
      ud.busy(() => this.redraw());
    }

    // Takes the camera from the view.
    aim() {
      const { kind, bounds, padding } = this.picture;
      const box = (kind === "plane" && ud.view.screen.cameras[this.name]?.box) || bounds;
      this.camera = ud.Camera.showing(box, this.width, this.height, padding, kind !== "plane");
    }

    remember(box) {
      ud.setScreen("cameras", this.name, { box, frame: this.picture.frame?.count ?? 0 });
    }

    // Moves the camera at once. The view and the figure follow when it has come to rest.
    move(camera) {
      if (this.picture.kind !== "plane") return;
      this.camera = camera;
      this.plane.ariaBusy = "true";
      this.paint();
      this.behaviour.moved?.();
      clearTimeout(this.resting);
      this.resting = setTimeout(() => this.rest(), REST);
    }

    rest() {
      if (this.drag?.pans) return this.move(this.camera);
      this.resting = null;
      if (!this.root.isConnected) return;
      ud.busy(async () => {
        this.remember(this.camera.box(this.width, this.height, this.picture.padding));
        this.plane.ariaBusy = "false";
        if (!this.askForDetail() && !this.isStillSharp()) await this.redraw();
      });
    }

    // Shows `box`, or everything.
    fit(box = null) {
      const { bounds, padding, frame, kind } = this.picture;
      if (kind !== "plane") return;
      this.move(ud.Camera.showing(box ?? bounds, this.width, this.height, padding));
      if (box || frame) return;
      this.resting = clearTimeout(this.resting);
      this.plane.ariaBusy = "false";
      this.remember(null);
      ud.busy(() => this.redraw());
    }

    zoom(factor, px = this.width / 2, py = this.height / 2) {
      this.move(this.camera.zoomed(factor, px, py));
    }

    // After a short pan SVG traces need no redraw: they are drawn beyond the edges.
    isStillSharp() {
      const [dx, dy] = this.camera.toPixels(this.plotted.x, this.plotted.y);
      const isVector = this.picture.traces.every((trace) => trace.type === "scatter");
      return isVector && this.plotted.scaleX === this.scale && Math.hypot(dx, dy) < this.width;
    }

    // Says whether a new picture is on its way.
    askForDetail() {
      const { detail } = this.picture;
      if (!detail || !this.width) return false;
      const depth = detail.scales.filter((scale) => scale <= this.scale).length;
      const [left, right, bottom, top] = this.camera.box(this.width, this.height);
      const covers = ({ depth: has, window: w }) =>
        has === depth && (!w || (w[0] <= left && w[1] >= right && w[2] <= bottom && w[3] >= top));
      const asked = ud.view.screen.lenses[this.name] ?? detail.lens;
      if (!covers(asked)) {
        const [dx, dy] = [(right - left) / 2, (top - bottom) / 2];
        const window = [left - dx, right + dx, bottom - dy, top + dy];
        ud.setScreen("lenses", this.name, {
          depth,
          window: depth >= detail.windowed_from ? window : null,
        });
      }
      return !covers(detail.lens);
    }

    async redraw() {
      const plotly = this.picture.traces.length && (await ud.plotly());
      const { shapes, traces, layout, kind } = this.picture;
      const { width, height, camera } = this;
      if (!width || !height) return;
      const box = camera.box(width, height);
      const axes = {
        xaxis: { visible: false, range: box.slice(0, 2) },
        yaxis: { visible: false, range: box.slice(2) },
      };
      const config = {
        staticPlot: kind !== "native",
        displayModeBar: false,
        showSendToCloud: false,
      };
      if (!this.resting) this.askForDetail();
      this.plot.hidden = !traces.length;
      this.plotted = camera;
      const sized = { ...layout, width, height, ...(kind === "native" ? {} : axes) };
      ud.drawShapes(this.shapes, shapes, camera);
      const drawn = plotly && traces.length && plotly.react(this.plot, traces, sized, config);
      this.paint();
      await drawn;
      this.behaviour.drawn?.();
    }

    marks(live = false) {
      const sources = Object.entries(marks).filter(([source]) => (source === "hover") === live);
      return sources.flatMap(([, byStage]) => byStage[this.name] ?? []);
    }

    pen(canvas) {
      const ratio = devicePixelRatio;
      const [width, height] = [Math.round(this.width * ratio), Math.round(this.height * ratio)];
      if (canvas.width !== width || canvas.height !== height)
        Object.assign(canvas, { width, height });
      const pen = canvas.getContext("2d");
      pen.reset();
      pen.scale(ratio, ratio);
      return pen;
    }

    paint() {
      const { camera, picture, plotted } = this;
      if (!plotted) return;
      const [x, y] = camera.toPixels(plotted.x, plotted.y);
      const transform = `translate(${x}px, ${y}px) scale(${camera.scaleX / plotted.scaleX})`;
      this.shapes.style.transform = this.plot.style.transform = transform;
      const pen = this.pen(this.steady);
      if (picture.kind !== "native") {
        this.behaviour.paintSteady?.(pen);
        ud.paintMarks(pen, [...picture.marks, ...this.marks()], camera, picture.theme);
      }
      const { texts, theme, detail } = picture;
      ud.placeTexts(this.texts, texts, camera, theme, this.width, this.height, Boolean(detail));
      this.paintLive();
    }

    paintLive() {
      if (!this.plotted) return;
      const pen = this.pen(this.live);
      if (this.picture.kind === "native") return;
      ud.paintMarks(pen, this.marks(true), this.camera, this.picture.theme);
      this.behaviour.paint?.(pen);
      this.drag?.paint?.(pen);
    }
  }

  const present = () => Object.values(ud.stages).filter((stage) => stage.root.isConnected);

  ud.painters.stage = (picture, root) => {
    if (ud.stages[root.id]?.root !== root) ud.stages[root.id] = new Stage(root);
    return ud.stages[root.id].show(ud.drawable(ud.withShapes(picture)));
  };

  // Replaces the marks of one source. Those of "hover" are on the live canvas.
  ud.setMarks = (source, byStage) => {
    const touched = { ...marks[source], ...byStage };
    marks[source] = byStage;
    for (const stage of present().filter((each) => each.name in touched && each.picture)) {
      if (source === "hover") stage.paintLive();
      else (stage.showKeys(), stage.paint());
    }
  };
  ud.painters.marks = (byStage, target) => ud.setMarks(target.id, byStage);

  ud.actions.zoom = (name, factor) => ud.stages[name]?.zoom(factor);
  ud.actions.fit = (name) => ud.stages[name]?.fit();

  // A saved view may bring other cameras to pictures that stay the same.
  let cameras;
  ud.on("view", () => {
    if (cameras === ud.view.screen.cameras) return;
    cameras = ud.view.screen.cameras;
    for (const stage of present().filter((each) => each.picture && cameras[each.name])) {
      stage.aim();
      ud.busy(() => stage.redraw());
    }
  });
}

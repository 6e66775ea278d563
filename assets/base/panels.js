// Keeps the page in step with the view: sends each panel in sight its slice when that has changed.
"use strict";

{
  let turns = 0;

  const sliceOf = (paths) => {
    const slice = {};
    for (const path of paths) {
      const keys = path.split(".");
      const value = ud.at(path);
      if (value === undefined) continue;
      const parent = keys.slice(0, -1).reduce((inner, key) => (inner[key] ??= {}), slice);
      parent[keys.at(-1)] = structuredClone(value);
    }
    return slice;
  };

  const refresh = (mount) => {
    const view = sliceOf(ud.wiring(mount, "needs"));
    const text = JSON.stringify(view);
    if (text === mount.sent) return;
    Object.assign(mount, { sent: text, turn: ++turns, ariaBusy: "true" });
    dash_clientside.set_props(`${mount.dataset.panel}-slice`, { data: { view, turn: mount.turn } });
  };

  const sync = () => {
    if (!ud.view) return;
    for (const element of document.querySelectorAll("[data-when]")) {
      const [path, value] = ud.wiring(element, "when");
      element.hidden = !ud.same(ud.at(path), value);
    }
    // The panels of a page that is about to go are not worth drawing.
    const leaving = document.querySelector(`#page > :not(.page-${ud.view.page})`);
    for (const mount of document.querySelectorAll("[data-panel]")) {
      if (!mount.closest("[hidden]") && !leaving?.contains(mount)) refresh(mount);
    }
    ud.emit("synced");
    ud.showBusy();
  };

  // Draws a panel again although its slice is the same, as after a change in the store.
  ud.redraw = (name) => {
    const mount = document.getElementById(name)?.parentElement;
    if (mount) mount.sent = null;
    sync();
  };

  ud.answered = (name, painter, reply) => {
    const target = document.getElementById(name);
    const mount = target?.parentElement;
    if (!reply || reply.turn !== mount?.turn) return;
    ud.busy(async () => {
      try {
        if (painter) {
          target.querySelector(":scope > .fault")?.remove();
          if (reply.fault) target.append(ud.element("p", { className: "fault" }, reply.fault));
          else await ud.painters[painter](reply.content, target);
        } else {
          await new Promise((resolve) => setTimeout(resolve)); // until React has drawn it
        }
      } finally {
        if (reply.turn === mount.turn) mount.ariaBusy = "false";
        sync();
      }
    });
  };

  ud.on("view", sync);

  // React mounts panels and controls in its own time.
  const WIRED = "[data-panel], [data-when], [data-setting], [data-choice], [data-toggle]";
  const isWired = (node) => node.matches?.(WIRED) || node.querySelector?.(WIRED);
  new MutationObserver((changes) => {
    if (changes.some((change) => [...change.addedNodes].some(isWired))) ud.busy(async () => {
      await new Promise((resolve) => setTimeout(resolve));
      sync();
    });
  }).observe(document.body, { childList: true, subtree: true });
}

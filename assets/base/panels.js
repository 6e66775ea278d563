// Keeps the page in step with the view: sends each panel in sight its slice when that has changed.
"use strict";

{
  const LEAD = 200; // ms for which the other panels leave the server to a page's main picture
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

  const isLead = (mount) => mount.matches("main > [data-painter=stage]");

  // Resolves after the next frame. A hidden tab has none.
  const shown = () =>
    document.hidden || new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

  const finished = (mount, turn) => {
    if (turn === mount.turn) mount.ariaBusy = "false";
    sync();
  };

  // One request at a time. An answer to a slice that has changed meanwhile is dropped.
  const paint = async (mount, isAgain = false) => {
    const { turn, sent, lastElementChild: target } = mount;
    const leads = isLead(mount) && !isAgain;
    const late = leads ? setTimeout(() => ((mount.leads = false), sync()), LEAD) : undefined;
    Object.assign(mount, { painting: true, leads });
    try {
      const reply = await ud
        .post(`paint/${mount.dataset.panel}`, { view: JSON.parse(sent) })
        .then((response) => response.json())
        .catch((error) => ({ fault: error.message }));
      if (turn !== mount.turn || !mount.isConnected) return;
      target.querySelector(":scope > .fault")?.remove();
      if (reply.fault) target.append(ud.element("p", { className: "fault" }, reply.fault));
      else await ud.painters[mount.dataset.painter](reply.content, target);
      if (isLead(mount)) await shown();
    } finally {
      clearTimeout(late);
      mount.painting = false;
      if (turn !== mount.turn && mount.isConnected) ud.busy(() => paint(mount, true));
      finished(mount, turn);
    }
  };

  const refresh = (mount, view = sliceOf(ud.wiring(mount, "needs"))) => {
    const text = JSON.stringify(view);
    if (text === mount.sent) return;
    const turn = ++turns;
    Object.assign(mount, { sent: text, turn, ariaBusy: "true" });
    if (mount.dataset.painter) {
      if (!mount.painting) ud.busy(() => paint(mount));
    } else {
      // Afterwards, so that the pictures' requests are on their way while Dash works.
      const send = () =>
        dash_clientside.set_props(`${mount.dataset.panel}-slice`, { data: { view, turn } });
      setTimeout(() => mount.isConnected && turn === mount.turn && send());
    }
  };

  const sync = () => {
    // The page that the address names is built while the first view is on its way.
    const page = document.getElementById("page");
    if (page) page.inert = !ud.view;
    if (!ud.view) return page && refresh(page.parentElement, { page: ud.addressedPage() });
    for (const element of document.querySelectorAll("[data-when]")) {
      const [path, value, not] = ud.wiring(element, "when");
      element.hidden = ud.same(ud.at(path), value) === Boolean(not);
    }
    for (const element of document.querySelectorAll("[data-any]")) {
      element.hidden = ud.wiring(element, "any").every((path) => ud.at(path) === null);
    }
    // The panels of a page that is about to go are not worth drawing.
    const leaving = document.querySelector(`#page > :not(.page-${ud.view.page})`);
    const mounts = [...document.querySelectorAll("[data-panel]")].filter(
      (mount) => !mount.closest("[hidden], .menu.layout:not([open])") && !leaving?.contains(mount),
    );
    const lead = mounts.find(isLead);
    if (lead) refresh(lead);
    if (!(lead?.painting && lead.leads)) mounts.forEach((mount) => refresh(mount));
    ud.emit("synced");
    ud.showBusy();
  };

  // Draws a panel again although its slice is the same, as after a change in the store.
  ud.redraw = (name) => {
    const mount = document.getElementById(name)?.parentElement;
    if (mount) mount.sent = null;
    sync();
  };

  // Dash has a panel's components. React draws them in the next task.
  ud.answered = (name, reply) => {
    const mount = document.getElementById(name)?.parentElement;
    if (mount && reply) setTimeout(() => finished(mount, reply.turn));
  };

  ud.on("view", sync);
  document.addEventListener("toggle", sync, true);

  // React mounts panels and controls in its own time.
  const WIRED = "[data-panel], [data-when], [data-setting], [data-choice], [data-toggle]";
  const isWired = (node) => node.matches?.(WIRED) || node.querySelector?.(WIRED);
  new MutationObserver((changes) => {
    if (changes.some((change) => [...change.addedNodes].some(isWired)))
      ud.busy(async () => {
        await new Promise((resolve) => setTimeout(resolve));
        sync();
      });
  }).observe(document.body, { childList: true, subtree: true });
}

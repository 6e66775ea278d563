// The tab's view. Events go to the server, which answers with the next view. Only `screen` is
// written here. The view lives in the tab's own storage, so a reload keeps it and tabs stay apart.
"use strict";

{
  const KEY = `untangle ${ud.prefix} ${ud.first}`;
  const MOST_EVENTS = 16;
  const recall = (storage, key) => {
    try {
      return JSON.parse(window[storage].getItem(key));
    } catch {
      return null; // Storage may be forbidden, as in some notebooks.
    }
  };
  const keep = (storage, key, value) => {
    try {
      window[storage].setItem(key, JSON.stringify(value));
    } catch {
      // Forbidden or full: the view then lasts as long as the page.
    }
  };

  const shelf = recall("sessionStorage", `${KEY} shelf`) ?? {}; // the views of other datasets
  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  let theme = recall("localStorage", "untangle theme") ?? (prefersDark ? "dark" : "light");
  let draft = recall("sessionStorage", KEY) ?? {}; // sent until the server has checked it
  document.documentElement.dataset.bsTheme = theme;

  const changed = () => {
    ud.view.screen.theme = document.documentElement.dataset.bsTheme = theme;
    keep("sessionStorage", KEY, ud.view);
    ud.emit("view");
  };

  const adopt = (view, sentScreen) => {
    const old = ud.view;
    if (old && old.dataset !== view.dataset) {
      shelf[old.dataset] = old;
      // Without their histories, which could fill the storage and keep the present view out.
      const light = Object.entries(shelf).map(([key, each]) => [key, ud.withoutSteps(each)]);
      keep("sessionStorage", `${KEY} shelf`, Object.fromEntries(light));
    } else if (old && ud.same(view.screen.cameras, sentScreen.cameras)) {
      view.screen = old.screen; // The user may have zoomed while the request was under way.
    }
    ud.view = view;
    changed();
  };

  const queue = [];
  let sending = null;
  ud.isSending = () => sending !== null;

  // A change of dataset goes alone, so that the view that it shelves has all earlier events in it.
  const nextEvents = () => {
    const opens = queue.findIndex((event) => event.kind === "open");
    if (opens === 0) return [{ ...queue[0], kept: shelf[queue.shift().dataset] }];
    return queue.splice(0, Math.min(MOST_EVENTS, opens < 0 ? Infinity : opens));
  };

  const drain = async () => {
    try {
      while (queue.length) {
        const view = ud.view ?? draft;
        const sentScreen = structuredClone(view.screen ?? {});
        const events = nextEvents();
        const answer = await (await ud.post("events", { view, events })).json();
        if (ud.view && answer.view.page !== ud.view.page) ud.dismissNotices();
        answer.notices.forEach((text) => ud.notify(text));
        answer.faults.forEach((text) => ud.notify(text, true));
        adopt(answer.view, sentScreen);
        if (answer.faults.length) ud.redraw("datasets"); // It may show a choice that was refused.
      }
    } finally {
      queue.length = 0;
      sending = null;
      if (ud.view) ud.emit("view");
    }
  };

  // Resolves once the view has taken the events in.
  ud.send = (...events) => {
    queue.push(...events);
    return (sending ??= ud.busy(drain));
  };
  ud.set = (path, value) => ud.send({ kind: "set", path, value });

  ud.setScreen = (kind, stage, value) => {
    if (ud.same(ud.view.screen[kind][stage], value)) return;
    ud.view.screen[kind][stage] = value;
    changed();
  };

  ud.actions.theme = () => {
    theme = theme === "dark" ? "light" : "dark";
    keep("localStorage", "untangle theme", theme);
    if (ud.view) changed();
  };

  // The address follows the view's page, and the view follows the Back button.
  const PAGES = ["metadata", "evaluate", "compare", "radviz", "gbc", "data"];
  const addressed = () => PAGES.find((page) => location.pathname === ud.prefix + page) ?? "map";
  ud.addressedPage = addressed;
  let shown = addressed();
  ud.on("view", () => {
    if (ud.view.page === shown) return;
    shown = ud.view.page;
    if (shown !== addressed())
      history.pushState(null, "", ud.prefix + (shown === "map" ? "" : shown));
  });
  addEventListener("popstate", () => ud.set("page", addressed()));

  addEventListener("DOMContentLoaded", () => {
    draft = { ...draft, page: addressed() };
    // Listeners may put events before the first, such as opening a saved view.
    const events = [{ kind: "start" }];
    ud.emit("start", events);
    ud.send(...events);
  });
}

// Runs the long work that the view is waiting for, with progress and a way to stop it.
"use strict";

{
  const POLL_PAUSE = 250;
  const LONG_SILENCE = 25_000;
  const MOST_STARTS = 3;
  const title = ud.element("span");
  const meter = ud.element("progress");
  const button = ud.element("button", { className: "action" });
  const bar = ud.element(
    "div",
    { className: "job", role: "status", hidden: true },
    title,
    meter,
    button,
  );
  document.body.append(bar);

  let current = null; // { key, title, stopped, why }

  const display = () => {
    bar.hidden = !current;
    bar.ariaBusy = Boolean(current && !current.stopped);
    ud.showBusy();
    if (!current) return;
    title.textContent = current.title + (current.stopped ? `: stopped${current.why}` : "…");
    meter.hidden = current.stopped;
    button.textContent = current.stopped ? "Resume" : "Cancel";
  };

  const run = async (waiting, starts = 1) => {
    const own = (current = { ...waiting, stopped: false, why: "" });
    meter.removeAttribute("value");
    display();
    try {
      const { job } = await (await ud.post("jobs", { view: ud.view })).json();
      let asked = Date.now();
      while (own === current && !own.stopped) {
        const { done, lost } = await (await ud.post(`jobs/${job}/poll`)).json();
        // The server gives up a job that nobody asks after, as while a laptop sleeps.
        if (done === null && Date.now() - asked > LONG_SILENCE) return;
        asked = Date.now();
        if (lost) {
          await ud.post(`jobs/${job}/cancel`); // Its worker may only be hung, and wake up.
          if (own !== current || own.stopped) return;
          if (starts < MOST_STARTS) return await run(waiting, starts + 1);
          own.why = `, as its worker failed ${starts} times`;
          return;
        }
        if (done === null) return await ud.send({ kind: "finish", key: own.key });
        if (done > 0 && own === current) meter.value = done;
        await new Promise((resolve) => setTimeout(resolve, POLL_PAUSE));
      }
      await ud.post(`jobs/${job}/cancel`);
    } catch (error) {
      ud.notify(error.message, true);
    } finally {
      own.stopped = true;
      display();
    }
  };

  button.onclick = () => {
    if (current.stopped) return run(current);
    current.stopped = true;
    display();
  };

  ud.on("view", () => {
    const { waiting } = ud.view;
    const key = waiting && `${ud.view.dataset} ${waiting.key}`;
    if (key === (current?.id ?? null)) return;
    current = null;
    if (waiting) run({ ...waiting, id: key });
    else display();
  });
}

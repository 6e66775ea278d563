// Small charts of the metadata, and the gestures on large charts.
{
  const div = (className, ...children) => ud.element("div", { className }, ...children);
  const span = (className, ...children) => ud.element("span", { className }, ...children);

  const lengths = ({ back, front }) =>
    [back, front].map((length, at) => {
      const bar = ud.element("i", { className: at ? "front" : "back", hidden: !length });
      bar.style.setProperty("--length", `${100 * length}%`);
      return bar;
    });

  const select = (clause, event) => ud.send({ kind: "select", clause, mode: ud.modeOf(event) });

  const buttonOf = (bar, ...children) => {
    const button = ud.element("button", { title: bar.tip, ariaLabel: bar.tip }, ...children);
    button.onclick = (event) => select(bar.clause, event);
    return button;
  };

  const rowsOf = (bars) =>
    div(
      "rows",
      ...bars.map((bar) =>
        buttonOf(bar, span("", bar.name), span("track", ...lengths(bar)), span("", bar.amount)),
      ),
    );

  const columnsOf = (bars) => {
    const buttons = bars.map((bar) => buttonOf(bar, ...lengths(bar)));
    const chart = div("columns", ...buttons);
    const placeOf = ({ clientX }) => {
      const { left, width } = chart.getBoundingClientRect();
      return Math.max(0, Math.min(bars.length - 1, Math.floor(((clientX - left) / width) * bars.length)));
    };
    const mark = (first, last) => {
      for (const [at, button] of buttons.entries()) {
        button.classList.toggle("brushed", first <= at && at <= last);
      }
    };
    chart.onpointerdown = (press) => {
      const ends = (event) => [placeOf(press), placeOf(event)].sort((a, b) => a - b);
      ud.track(press, () => ({
        move: (event) => mark(...ends(event)),
        cancel: () => mark(1, 0),
        drop: (event) => {
          const [first, last] = ends(event);
          mark(1, 0);
          // Within one bar, its own click follows.
          if (first < last) select({ ...bars[first].clause, high: bars[last].clause.high }, event);
        },
      }));
    };
    return chart;
  };

  const chartOf = ({ column, says, open, bars, ends, notes }) => {
    const link = { className: "link", title: "Open the large chart" };
    const title = open ? ud.element("button", link, `By ${column} ›`) : ud.element("b", {}, `By ${column}`);
    if (open) title.dataset.event = JSON.stringify(open);
    const chart = div(bars.length ? "small-chart" : "small-chart brief", title, ...(says ? [ud.element("p", {}, says)] : []));
    chart.dataset.column = column;
    if (ends) chart.append(columnsOf(bars), div("ends hint", ...ends.map((end) => span("", end))));
    else chart.append(rowsOf(bars));
    chart.append(...notes.map((note) => ud.element("p", { className: "hint" }, note)));
    return chart;
  };

  ud.painters.charts = ({ charts, note, tone }, target) => {
    // A bar that was chosen by a key keeps the focus.
    const focused = [...target.querySelectorAll("button")].indexOf(document.activeElement);
    target.dataset.tone = tone;
    const hint = note ? [ud.element("p", { className: "hint" }, note)] : [];
    target.replaceChildren(...charts.map(chartOf), ...hint);
    target.querySelectorAll("button")[focused]?.focus({ preventScroll: true });
  };

  ud.behaviours.chart = (stage) => {
    const choose = (corners, mode) => {
      const span = (axis) => [Math.min, Math.max].map((end) => end(...corners.map((xy) => xy[axis])));
      ud.send({ ...stage.data.event, box: [...span(0), ...span(1)], mode });
    };
    return {
      click: ({ x, y, mode }) => choose([[x, y]], mode),
      press: (start) => ud.outlining(stage, start, true, choose),
    };
  };
}

"""How soon the Map page answers the pointer, in Chromium. Times run to the next frame."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

import untangle_dash as ud
from benchmarks.measure import real_file, row, topic_mixtures
from tests.browser.harness import Tab, serving, start_chromium
from tests.browser.mapping import place_of, placed, triangles, xy
from untangle_dash.storage.workspace import Workspace

_TRIALS = 15
_CLOCK = """
window.times = [];
let since = null;
const stop = () => {
  const start = since;
  since = null;
  if (start) requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - start)));
};
window.timeFrom = (name) =>
  addEventListener(name, (event) => (since = event.timeStamp), { once: true, capture: true });
ud.on("probed", () => window.hovering && stop());
// A redraw counts once it is of the server's picture of the present layout.
const stage = ud.stages.map;
let before;
addEventListener("pointerup", () => (before = stage.data.layout), { capture: true });
stage.behaviour.drawn = () => window.hovering || stage.data.layout === before || stop();
"""
_RESTYLE = """
const [layer, change, done] = arguments;
const { plot } = ud.stages.map;
const start = performance.now();
Plotly.restyle(plot, change, plot.data.findIndex((trace) => trace.name === layer))
  .then(() => requestAnimationFrame(() => setTimeout(() => done(performance.now() - start))));
"""
_PAN = """
const done = arguments[0];
const stage = ud.stages.map;
const gaps = [];
let last;
const frame = (now) => {
  if (last) gaps.push(now - last);
  last = now;
  stage.move(stage.camera.moved(gaps.length < 30 ? 6 : -6, 0));
  gaps.length < 60 ? requestAnimationFrame(frame) : done(gaps);
};
requestAnimationFrame(frame);
"""


@contextmanager
def opened(data: ud.Dataset) -> Iterator[Tab]:
    chromium = start_chromium()
    try:
        with tempfile.TemporaryDirectory() as store, serving(Workspace(Path(store), [data])) as url:
            tab = Tab(chromium).open(url).press("Plots")
            chromium.execute_script(_CLOCK)
            yield tab
            chromium.get("about:blank")
    finally:
        chromium.quit()


def timed(tab: Tab, start: str, *steps: object) -> float:
    tab.driver.execute_script("times.length = 0; timeFrom(arguments[0])", start)
    tab.pointer(*steps)
    return float(tab.until(lambda: tab.js("times"))[0])


def hover(tab: Tab) -> float:
    """Return the median milliseconds. Each move is into a triangle not hovered before."""
    tab.driver.execute_script("window.hovering = true")
    tab.press("+").press("+")
    middles = [np.mean([*map(xy, corners)], axis=0) for corners in triangles(placed(tab))]
    centre = tab.under("map", (500, 400))
    middles.sort(key=lambda middle: np.linalg.norm(middle - centre))
    times = [timed(tab, "pointermove", tab.at("map", *m)) for m in middles[: _TRIALS + 1]]
    tab.press("Fit")
    return float(np.median(times[1:]))


def drop(tab: Tab) -> float:
    tab.driver.execute_script("window.hovering = false")
    slots, times = list(placed(tab)), []
    for trial in range(_TRIALS + 1):
        start, end = (place_of(tab, slots[2 * trial + side]) for side in (0, 1))
        tab.pointer(start, "down", end).rest()
        times.append(timed(tab, "pointerup", "up"))
        tab.rest()
    return float(np.median(times[1:]))


def restyle(tab: Tab, layer: str, changes: list[dict[str, object]]) -> float:
    return float(np.median([tab.driver.execute_async_script(_RESTYLE, layer, c) for c in changes]))


def on_dblp(tab: Tab) -> None:
    hovered, dropped = hover(tab), drop(tab)
    detail = f"{dropped:.0f} ms against {hovered:.0f} ms"
    row("Drop-to-redraw on DBLP, against a hover", dropped / hovered, at_most=6, detail=detail)

    tab.press("Reset").press("Layers").switch("map.layers.items").press("Plots")
    chosen = [{"selectedpoints": [list(range(trial, 300, 7))]} for trial in range(_TRIALS)]
    ours, theirs = hover(tab), restyle(tab, "Items", chosen)
    work = "Hover on DBLP with items: times faster than restyling them"
    row(work, theirs / ours, at_least=5, detail=f"{ours:.0f} ms against {theirs:.0f} ms")


def main() -> None:
    if path := real_file("dblp_authors.csv"):
        with opened(ud.load(path)) as tab:
            on_dblp(tab)

    times = []
    for items in (10_000, 1_000_000):
        with opened(ud.load(topic_mixtures(items, 100, dense=True))) as tab:
            times.append(hover(tab))
    detail = f"{times[1]:.0f} ms against {times[0]:.0f} ms"
    row(
        "Hover-to-highlight, 1,000,000 against 10,000 items",
        times[1] / times[0],
        at_most=3,
        detail=detail,
    )

    frames = []
    for labels in (100, 1000):
        with opened(ud.load(topic_mixtures(20_000, labels))) as tab:
            frames.append(np.mean(tab.driver.execute_async_script(_PAN)))
    detail = f"{frames[1]:.0f} ms against {frames[0]:.0f} ms"
    row("A frame of a pan, 1,000 against 100 labels", frames[1] / frames[0], detail=detail)


if __name__ == "__main__":
    main()

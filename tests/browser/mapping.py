"""A small dataset, and plain ways to read the Map page and to work out what it should show."""

import numpy as np
import pandas as pd

import untangle_dash as ud

LABELS = ["ant", "bee", "cat", "dog", "eel", "fox", "gnu", "hen", "ibis"]


def animals(items=400):
    """Three families of labels that go together, with the true label and a year as metadata."""
    rng = np.random.default_rng(7)
    family = rng.integers(3, size=items)
    weights = rng.gamma(np.where(np.arange(9) // 3 == family[:, None], 1.5, 0.15))
    values = weights / weights.sum(axis=1, keepdims=True)
    frame = pd.DataFrame(values, columns=LABELS)
    frame.insert(0, "name", [f"item-{row:03}" for row in range(items)])
    frame["truth"] = np.array(LABELS)[3 * family + rng.integers(3, size=items)]
    frame["year"] = rng.integers(1990, 2020, items)
    return ud.load(frame, id="name", labels=LABELS)


def xy(slot):
    return np.array([slot[0] + slot[1] / 2, slot[1] * 3**0.5 / 2])


def placed(tab):
    """Return the label on each slot, as the stage draws them."""
    return {(q, r): label for label, q, r in tab.js("ud.stages.map.data.placed")}


def slot_of(tab, label):
    return next(slot for slot, there in placed(tab).items() if there == label)


def place_of(tab, slot):
    return tab.at("map", *xy(slot))


def triangles(label_at):
    found = [
        corners
        for q, r in label_at
        for corners in ([(q, r), (q + 1, r), (q, r + 1)], [(q, r), (q, r + 1), (q - 1, r + 1)])
    ]
    return [t for t in found if all(s in label_at for s in t) and len({*map(label_at.get, t)}) == 3]


def rim(label_at):
    """Return the empty slots next to the map, the nearest to its middle first."""
    steps = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
    empty = {(q + dq, r + dr) for q, r in label_at for dq, dr in steps} - set(label_at)
    middle = np.mean([xy(slot) for slot in label_at], axis=0)
    return sorted(empty, key=lambda slot: (np.linalg.norm((xy(slot) - middle) * [1, 3]), slot))


def points_in(data, label_at, corners):
    """Return each item's place in a triangle; NaN if the triangle leaves it out."""
    values = data.values[:, [data.labels.index(label_at[slot]) for slot in corners]]
    joint = values.sum(axis=1, keepdims=True)
    return (
        values
        / np.where(
            values.max(axis=1, keepdims=True) > data.values.max(axis=1, keepdims=True) / 2,
            joint,
            np.nan,
        )
        @ np.array([*map(xy, corners)])
    )


def selected_ids(tab):
    """Return the ids in the selection's download."""
    script = """const done = arguments[0];
        ud.post("ask/items.csv", {view: ud.view}).then(r => r.text()).then(done)"""
    lines = tab.driver.execute_async_script(script).splitlines()
    return {line.split(",")[0] for line in lines[1:]}


def traces(tab, name):
    """Return what is drawn of a layer, as one text for each element or WebGL trace."""
    drawn = """(({ shapes, plot }, name) => [
        ...[...shapes.children].filter((e) => e.dataset.layer == name).map((e) => e.outerHTML),
        ...(plot.hidden ? [] : plot.data).filter(t => t.name == name).map(t => JSON.stringify(t)),
    ])(ud.stages.map, arguments[0])"""
    return tab.js(drawn, name)


def ink(tab, stage, canvas):
    """Return how many pixels of a stage's `live` or `steady` canvas are painted."""
    pixels = "c => c.getContext('2d').getImageData(0, 0, c.width, c.height).data"
    count = f"({pixels})(ud.stages[arguments[0]][arguments[1]]).filter((a, i) => i % 4 == 3 && a)"
    return tab.js(f"{count}.length", stage, canvas)


def objective(tab):
    """Return the objective as the Layout menu gives it."""
    tab.control("map.settings.objective")
    text = tab.rest().until(lambda: tab.text("#map-scores b"))
    tab.press("Layout")
    return text.replace("−", "-")

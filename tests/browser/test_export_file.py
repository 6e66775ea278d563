"""Exported files in a browser: the HTML from disk with the network off, and the SVG's text."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import untangle_dash as ud
from tests.figures.export.reading import AWKWARD, Picture
from untangle_dash.cli import main

LABELS = [*AWKWARD[:4], *(f"Long name {number}" for number in range(56))]
_NAMES = """[...document.querySelectorAll(arguments[0])].map(text => ({
    text: text.textContent.replaceAll(" ", ""), ...text.getBoundingClientRect().toJSON()}))"""


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    table = pd.DataFrame(np.random.default_rng(2).dirichlet([0.1] * 60, 150), columns=LABELS)
    table.insert(0, "id", [f"<img src=x>{row}" for row in range(150)])
    source = folder / "a&amp;b.csv"
    table.to_csv(source, index=False)

    def export(name, *options):
        if not (folder / name).exists():
            with pytest.raises(SystemExit, match=r"^0$"):
                main(["export", str(source), "--id", "id", "-o", str(folder / name), *options])
        return folder / name

    return export


@pytest.fixture
def offline(tab):
    conditions = {"offline": True, "latency": 0, "downloadThroughput": 0, "uploadThroughput": 0}
    tab.driver.execute_cdp_cmd("Network.emulateNetworkConditions", conditions)

    def open_file(path, size=(800, 560)):
        tab.resize(*size)
        tab.driver.get(path.as_uri())
        return drawn(tab)

    return open_file


def drawn(tab):
    tab.until(lambda: tab.find(".plane").get_attribute("aria-busy") == "false")
    return tab


def names(tab, selector=".texts text"):
    """Return the names' boxes, having checked that no two overlap."""
    found = tab.js(_NAMES, selector)
    for a, b in combinations(found, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        # A text's box reaches a little above and below its letters.
        assert across <= 0 or min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) <= 1.5
    return {each["text"]: each for each in found}


def dots(tab):
    """Return the middle of each label's dot, as Plotly has drawn it."""
    boxes = tab.js("[...document.querySelectorAll('.point')].map(p => p.getBoundingClientRect())")
    return np.array([(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes])


def dot_by(tab, name):
    box, points = names(tab)[name], dots(tab)
    offsets = points - (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    nearest = np.linalg.norm(offsets, axis=1).argmin()
    assert abs(offsets[nearest, 0]) < 1.5
    return points[nearest]


def tooltip(tab, place, start):
    x, y = np.rint(place).astype(int).tolist()
    text = "document.querySelector('.hovertext')?.textContent ?? ''"
    return tab.until(
        lambda: (t := tab.pointer((x + 1, y), (x, y)).js(text)).startswith(start) and t
    )


def test_the_map_pans_and_zooms_and_names_appear_without_overlap(offline, export):
    tab = offline(export("map.html"))
    first, cells = names(tab), tab.text(".legend")
    assert 5 < len(first) < len(LABELS)
    name = min(first, key=lambda n: np.hypot(first[n]["x"] - 400, first[n]["y"] - 280))
    before, span = dot_by(tab, name), np.ptp(dots(tab), axis=0)
    moved = np.add(before, (40, 30))
    tab.pointer((100, 200), "down", (120, 210), (140, 230), "up")
    tab.until(lambda: np.allclose(dot_by(tab, name), moved, atol=1.5))
    assert np.ptp(dots(tab), axis=0) == pytest.approx(span, abs=1)

    place = np.rint(moved).astype(int).tolist()
    wheel = {"type": "mouseWheel", "x": place[0], "y": place[1], "deltaX": 0, "deltaY": -120}
    for _ in range(14):
        tab.driver.execute_cdp_cmd("Input.dispatchMouseEvent", wheel)
    tab.until(lambda: set(names(tab)) - set(first) and tab.text(".legend") != cells)
    tab.button("Fit").click()
    tab.until(lambda: set(names(tab)) == set(first))
    assert dot_by(drawn(tab), name) == pytest.approx(before, abs=1)


def test_the_map_has_layers_and_tooltips_and_users_text_stays_text(offline, export):
    tab = offline(export("map.html"), (2400, 1800))
    assert set(names(tab)) == {label.replace(" ", "") for label in LABELS}
    assert tab.driver.title == tab.text("h1") == "a&amp;b.csv"
    for label in AWKWARD[:4]:
        assert "Mean value" in tooltip(tab, dot_by(tab, label.replace(" ", "")), label)
    fills = len(tab.all(".js-fill"))
    tab.find("input[name=Heatmap]").click()
    tab.until(lambda: len(tab.all(".js-fill")) == 1 < fills)
    tab.find("input[name=Names]").click()
    tab.until(lambda: not names(tab))
    tab.find("input[name=Heatmap]").click()
    tab.until(lambda: len(tab.all(".js-fill")) == fills)


def test_radviz_tells_of_an_item_and_drops_names_when_zoomed_out(offline, export):
    tab = offline(export("rings.html", "--view", "radviz", "--arrange", "spread"), (1000, 800))
    assert len(tab.all(".texts text")) == len(LABELS)
    middle = dots(tab).mean(axis=0)
    assert "of the pull" in tooltip(tab, middle, "Item <img src=x>")
    for _ in range(4):
        tab.button("−").click()
    tab.until(lambda: 0 < len(tab.all(".texts text")) < len(LABELS))


def test_the_reliefs_names_do_not_overlap(offline, export):
    tab = offline(export("relief.html", "--relief"))
    tab.until(lambda: tab.all(".infolayer [style*=hidden]"))
    assert len(names(tab, ".infolayer > :not([style*=hidden]) text")) > 5


def test_no_text_of_an_svg_overlaps_or_leaves_the_page(tab, export):
    path = export("map.svg")
    tab.driver.get(path.as_uri())
    boxes, root = names(tab, "text"), Picture(path.read_bytes()).root
    assert len(boxes) > len(LABELS)
    for box in boxes.values():
        assert 0 <= box["left"] < box["right"] <= float(root.get("width"))
        assert 0 <= box["top"] < box["bottom"] <= float(root.get("height"))


def test_the_commands_png_is_the_svg_in_pixels(chromium, export):
    picture = Picture(export("map.svg").read_bytes())
    with Image.open(export("map.png")) as image:
        picture.check_pixels(image)


def test_the_file_says_how_to_read_it_and_lists_the_findings_as_text(offline, tmp_path):
    values = np.random.default_rng(0).dirichlet([1] * 3, 300).repeat(2, axis=1)
    values *= np.random.default_rng(1).uniform(0.5, 1, values.shape)
    pd.DataFrame(values, columns=["<b>a", *"bcdef"]).to_csv(
        source := tmp_path / "a.csv", index=False
    )
    with pytest.raises(SystemExit, match=r"^0$"):
        main(["export", str(source), "-o", str(tmp_path / "a.html")])
    page = offline(tmp_path / "a.html")
    assert "nearest to the strongest" in page.text("#how-to-read")
    expected = ud.insights(source, measure="spearman").to_frame()["sentence"].tolist()
    assert [item.text for item in page.all("aside li")] == expected
    assert "<b>a" in page.text("aside") and not page.all("aside b")

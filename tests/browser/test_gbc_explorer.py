import numpy as np
import pandas as pd
import pytest
from selenium.webdriver import Keys

from tests.figures.export.reading import Picture
from tests.radial.gbc import twin
from tests.radial.gbc.tables import dataset, laid_out, measurements

RAW = measurements(80, 6)
DATA = dataset(RAW, metadata=pd.DataFrame({"side": ["left", "right"] * 40}))


@pytest.fixture
def page(tab, serve):
    return tab.open(serve(DATA) + "gbc")


def items(page, part):
    return np.array(page.js(f"[...ud.array(ud.stages.gbc.data.items.{part})]"))


def points(page):
    return items(page, "xy").reshape(-1, 2)


def angles(page):
    return np.array(page.js("ud.stages.gbc.data.anchors.angles"))


def assert_shows(page, raw, **settings):
    """The picture is that layout, and the status line has the errors of what is drawn."""
    np.testing.assert_allclose(points(page), laid_out(raw, **settings).points, atol=1e-5)
    said = [float(word) for word in page.text("#gbc-status").split()[2:9:2]]
    assert said == pytest.approx(twin.errors(raw, angles(page), points(page)), abs=1e-3)


def test_switching_methods(page):
    assert_shows(page, RAW)
    page.choose("gbc.settings.method", "Plain")
    assert_shows(page, RAW, method="plain")
    page.press("All three (dif)", "#gbc-methods")
    assert_shows(page, RAW, method="dif")
    errors = laid_out(RAW, method="dif").errors
    assert page.text("#gbc-methods .current").split()[-4:] == [f"{each:.3f}" for each in errors]
    overall = page.js("[...ud.array(ud.stages['gbc-history'].picture.traces[3].y)]")
    assert (len(overall), overall[-1]) == (42, pytest.approx(errors.overall))
    page.press("Settings").choose("gbc.settings.order", "f, then d, then i")
    assert_shows(page, RAW, method="dif", order="fdi")


def test_dragging_an_anchor_and_giving_it_a_strength(page):
    page.choose("gbc.settings.method", "Plain")
    even = angles(page)
    page.drag(
        page.at("gbc", 1, 0), page.at("gbc", 1, 0.2), page.at("gbc", np.cos(0.5), np.sin(0.5))
    )
    assert angles(page) == pytest.approx([0.5, *even[1:]], abs=0.02)
    assert_shows(page, RAW, method="plain", angles=[("v0", angles(page)[0])])
    moved = angles(page)
    assert angles(page.press("Undo")) == pytest.approx(even)
    assert angles(page.keys(Keys.CONTROL, Keys.SHIFT, "z")) == pytest.approx(moved)
    page.press("Release")
    assert angles(page) == pytest.approx(even)
    page.press("Settings").choose("gbc.settings.family", "Gravi++")
    page.find("#gbc-anchors [data-field*=strength] input").send_keys(Keys.BACKSPACE, "4", Keys.TAB)
    assert_shows(page.rest(), RAW, method="plain", family="gravi", strengths=[("v0", 4)])


def test_colouring_by_error_and_hovering(page):
    page.choose("gbc.paint.colour", "Overall error")
    assert "Item's overall error" in page.text("#gbc .legend")
    shown, due = twin.dv_lengths(twin.min_max(RAW), angles(page), points(page))
    errors = abs(shown - due)
    variable = np.argsort(angles(page))[2]
    page.click(page.at("gbc-errors", 0.5, -2.5 / 6))
    assert f"Error to v{variable}" in page.text("#gbc .legend")
    codes = items(page, "codes")
    np.testing.assert_allclose(codes / codes.max(), twin.min_max(errors[:, variable]), atol=0.02)
    row = int(points(page)[:, 0].argmax())
    page.pointer(page.at("gbc", *points(page)[row]))
    page.until(lambda: f"Item {row + 1}\n" in page.text(".tip"))
    assert f"v{errors[row].argmax()}, by {errors[row].max():.2f} radii" in page.text(".tip")
    assert page.js("ud.stages.gbc.marks(true)[0].xy.shape") == "1,6,2"


def test_both_refinements_and_the_way_back(page):
    page.choose("gbc.settings.method", "Plain").press("Box")
    start, end = page.at("gbc", 0, -0.8), page.at("gbc", 0.8, 0.8)
    rows = np.flatnonzero(points(page)[:, 0] > page.under("gbc", start)[0])
    page.drag(start, end)
    assert page.text(".count") == f"{len(rows)} of 80 selected"
    page.press("Lay out selected")
    assert items(page, "rows").tolist() == rows.tolist()
    assert_shows(page, RAW[rows], method="plain")
    page.press("Variables").drag(page.at("gbc", -0.7, -0.2), page.at("gbc", 0.7, 0.95))
    assert "at least three variables" in page.text(".notices")
    page.drag(page.at("gbc", -1.1, -0.2), page.at("gbc", 1.1, 0.95))
    assert_shows(page, RAW[rows, :4], method="plain")
    assert_shows(page.press("Go back"), RAW[rows], method="plain")
    assert_shows(page.press("Go back"), RAW, method="plain")
    assert page.press("Map", "nav").text(".count") == f"{len(rows)} of 80 selected"


def test_selecting_in_the_linked_displays(page):
    page.choose("gbc.settings.method", "Plain").press("Distances and values").switch("gbc.curved")

    def marked():
        xy = np.reshape(page.js("[...ud.array(ud.stages.gbc.marks()[0].xy)]"), (-1, 1, 2))
        return np.flatnonzero((xy == points(page)).all(axis=2).any(axis=0)).tolist()

    start = page.at("gbc-lines", 2, 0.6)
    page.drag(start, page.at("gbc-lines", 2, 1.03))
    high = twin.min_max(RAW)[:, 2] >= page.under("gbc-lines", start)[1]
    assert marked() == np.flatnonzero(high).tolist()
    largest = np.flatnonzero(items(page, "codes") == 0)
    end = page.at("gbc-distances", (len(largest) - 0.5) / 80, -0.5)
    page.drag(page.at("gbc-distances", -0.01, -0.5), end)
    assert marked() == largest.tolist()


def test_a_panned_picture_and_the_errors_are_saved(page, tmp_path):
    def saved(section, name):
        page.press("Export").press("SVG", f"#exports section:nth-of-type({section})")
        paths = page.until(lambda: [p for p in tmp_path.glob(f"*{name}.svg") if p.stat().st_size])
        return Picture(paths[0].read_bytes())

    downloads = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
    page.choose("gbc.settings.method", "Plain")
    x, y = page.at("gbc", 0, 0)
    # As far as leaves the name at the left in sight, while the one at the right has gone.
    page.drag((x, y), (x + 50, y), (x + 230, y))
    assert set(saved(1, "gbc").names) == {"v1", "v2", "v3", "v4", "v5"}
    assert page.text("#gbc-status").split()[2] in saved(2, "errors").names

"""A click in the middle of a triangle gives items that are between its labels."""

import numpy as np
from selenium.webdriver.common.keys import Keys

import untangle_dash as ud
from tests.browser.mapping import placed, selected_ids, triangles, xy

DIGITS = ud.load("demo:digits")


def test_the_middle_of_a_triangle_holds_images_between_its_digits(tab, serve):
    page = tab.open(serve(DIGITS)).press("Layers").choose("map.layers.detail", "Rough")
    label_at = placed(page.choose("map.settings.objective", "Mean correlation").press("Layout"))
    [corners, *_] = (t for t in triangles(label_at) if {*map(label_at.get, t)} == set("238"))
    columns = [DIGITS.labels.index(digit) for digit in "238"]

    def clicked():
        page.click(page.at("map", *np.mean([*map(xy, corners)], axis=0)))
        rows = DIGITS.ids.isin(selected_ids(page))
        return DIGITS.values[rows], DIGITS.metadata["digit"][rows].astype(str).isin(list("238"))

    values, truly = clicked()
    joint = values[:, columns].sum(axis=1)
    assert len(values) >= 10
    assert (values[:, columns].max(axis=1) > values.max(axis=1) / 2).all()
    assert (values[:, columns].max(axis=1) <= joint / 2).all()
    assert truly.mean() > 0.75

    assert "a real part" in page.text("#map-relevance")
    page.control("map.layers.part").send_keys(Keys.HOME)
    page.until(lambda: page.view["map"]["layers"]["part"] == 0)
    assert "any trace" in page.rest().text("#map-relevance")
    loose, truly = clicked()
    assert len(loose) > 3 * len(values)
    assert truly.mean() < 0.2

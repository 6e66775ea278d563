"""The Export menu saves real files, and loads a layout from one."""

import pandas as pd
import pytest
from PIL import Image

from tests.browser.mapping import LABELS, animals, place_of, placed, slot_of
from tests.figures.export.reading import Picture, payload

pytestmark = pytest.mark.usefixtures("papers_layout")

DATA = animals(150)


@pytest.fixture
def page(tab, serve, tmp_path):
    downloads = {"behavior": "allow", "downloadPath": str(tmp_path)}
    tab.driver.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
    return tab.open(serve(DATA))


@pytest.fixture
def save(page, tmp_path):
    def save(kind):
        page.press("Export").press(kind.upper(), "#exports")
        return page.until(lambda: [p for p in tmp_path.glob(f"*.{kind}") if p.stat().st_size])[0]

    return save


def load(page, path):
    # The file dialog is the system's, so the file is handed to its input.
    page.driver.execute_cdp_cmd("Page.setInterceptFileChooserDialog", {"enabled": True})
    page.press("Export").press("Load…").find("#layout-file").send_keys(str(path))


def test_each_file_is_saved_in_the_pages_theme(page, save):
    page.press("◐").choose("map.settings.measure", "Pearson")
    picture = Picture(save("svg").read_bytes())
    assert picture.paper == payload(save("html").read_text("utf-8"))["theme"]["paper"] == "#15191f"
    assert set(picture.names) >= set(LABELS)
    with Image.open(save("png")) as image:
        picture.check_pixels(image)
    assert save("pdf").read_bytes().startswith(b"%PDF")
    expected = pd.DataFrame(DATA.values, columns=LABELS).corr()
    found = pd.read_csv(save("csv"), index_col=0)
    pd.testing.assert_frame_equal(found, expected, atol=1e-5, check_dtype=False)


def test_an_edited_layout_is_saved_and_loaded_again(page, save):
    automatic = placed(page)
    page.drag(place_of(page, slot_of(page, "ant")), place_of(page, slot_of(page, "hen")))
    edited, path = placed(page), save("json")
    assert edited != automatic == placed(page.press("Reset"))
    load(page, path)
    page.until(lambda: placed(page) == edited)
    assert placed(page.rest().press("Undo")) == automatic
    path.write_text(path.read_text().replace("ibis", "yak"), "utf-16")
    load(page, path)
    page.until(lambda: "the dataset does not have: 'yak'" in page.text(".notices"))
    assert placed(page.rest()) == {slot: name for slot, name in edited.items() if name != "ibis"}

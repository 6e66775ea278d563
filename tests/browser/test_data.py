"""The Data page in a browser."""

import threading

import numpy as np
import pytest
from selenium.webdriver import Keys

from untangle_dash.storage.store.uploads import Uploads
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.pages.data import uploads

PARTIES = ["Grüne", "Linke", "Mitte", "Rechte", "Übrige"]
DROP = """(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([arguments[0]], "<i>dropped.csv"));
    document.querySelector("main").dispatchEvent(
        new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
})()"""


@pytest.fixture
def messy(tmp_path):
    """A spreadsheet's export: a title, semicolons, decimal commas, an error cell, a code page."""
    shares = np.random.default_rng(0).dirichlet(np.ones(5), 60) * 100
    rows = [
        [f"{n:03}", *(f"{v:.1f}".replace(".", ",") for v in row)] for n, row in enumerate(shares)
    ]
    rows[7][2] = "#DIV/0!"
    lines = ["Wahl 2021;;;;;", "", ";".join(["Bezirk", *PARTIES]), *map(";".join, rows)]
    path = tmp_path / "wahl.csv"
    path.write_bytes("\r\n".join(lines).encode("cp1252"))
    return path


def upload(tab, path):
    tab.find("#file-chooser").send_keys(str(path))
    tab.until(lambda: tab.text("#data-summary h1") == path.name)
    return tab.rest()


def field(tab, name):
    return tab.find(f"""#data-options [data-field='"{name}"'] :is(select, input, textarea)""")


def test_a_messy_file_is_uploaded_corrected_and_mapped(tab, serve, messy, monkeypatch):
    monkeypatch.setattr(uploads, "PIECE_BYTES", 500)
    upload(tab.open(serve() + "data"), messy)
    said = tab.text("#data-summary")
    assert all(words in said for words in ("60 items by 5 labels", "semicolons", "#DIV/0!"))
    assert tab.text("#data-table td") == "000"

    field(tab, "labels").send_keys("Grüne..Rechte")
    tab.press("Read again").until(lambda: "60 items by 4 labels" in tab.text("#data-summary"))
    assert len(tab.rest().all(".library .entry:not(.trashed) small")) == 1
    assert not tab.all(".notice")

    tab.press("Names").all("#data-names input")[2].send_keys("<b>Left", Keys.TAB)
    tab.rest().press("See its map")
    assert {label for label, _, _ in tab.view["map"]["plan"]["placed"]} == set(PARTIES[:4])
    drawn = tab.js("[...document.querySelectorAll('#map .texts text')].map(t => t.textContent)")
    assert {"Grüne", "<b>Left", "Mitte", "Rechte"} <= set(drawn)
    assert "Übrige" not in drawn


def test_a_dropped_file_that_needs_an_option(tab, serve):
    tab.open(serve()).js(DROP, "id,a,b,c\nx,-1.5,2,0.5\ny,0.25,-2,1\nz,1,1.5,-3\n")
    assert "must not be negative" in tab.find(".problem").text
    tab.rest().choose(field(tab, "scale"), "Softmax: for logits").press("Read again")
    tab.until(lambda: tab.text("#data-summary h1") == "<i>dropped.csv")
    assert "softmax turns them into shares" in tab.rest().text("#data-summary")


def test_a_tick_a_side_file_and_a_confirmed_deletion(tab, serve, messy, tmp_path):
    upload(tab.open(serve() + "data"), messy)
    tab.find("[title='Make Übrige metadata']").click()
    tab.find("[title='Make Übrige a label']")
    side = tmp_path / "side.csv"
    side.write_text("Bezirk,Land\n" + "".join(f"{n:03},L{n}\n" for n in reversed(range(60))))
    tab.rest().driver.execute_cdp_cmd("Page.setInterceptFileChooserDialog", {"enabled": True})
    tab.press("Add a file…").find("#file-chooser").send_keys(str(side))
    tab.until(lambda: "L0" in tab.text("#data-table tbody tr"))

    tab.rest().press("Save view").find("#save-view input").send_keys("Figure 1", Keys.ENTER)
    tab.rest().keys(Keys.ESCAPE).press("Delete")
    assert "Figure 1" in tab.text(".question")
    store = Workspace(tmp_path / "store").store
    tab.press("Keep it")
    assert len(store.records()) == len(store.views()) == 1
    tab.press("Delete").press("Move to the trash")
    assert not store.records() and not store.views()
    tab.press("Restore")
    assert len(store.records()) == len(store.views()) == 1
    tab.press("Delete").press("Move to the trash")
    tab.press("Empty the trash…").press("Delete for good")
    assert not store.trash.entries()
    assert "wahl.csv" not in tab.text("body")


def test_an_upload_shows_progress_and_can_be_cancelled(tab, serve, messy, tmp_path, monkeypatch):
    append, go_on = Uploads.append, threading.Event()

    def held(self, id, offset, *rest):
        if offset >= 1000:
            go_on.wait()
        return append(self, id, offset, *rest)

    monkeypatch.setattr(uploads, "PIECE_BYTES", 500)
    monkeypatch.setattr(Uploads, "append", held)
    try:
        tab.open(serve() + "data").find("#file-chooser").send_keys(str(messy))
        meter = tab.find(".upload progress")
        tab.until(lambda: 0.5 < meter.get_property("value") < 1)
        assert "wahl.csv" in tab.text(".upload")
        tab.press("Cancel", ".upload")
    finally:
        go_on.set()
    assert not meter.is_displayed()
    assert not list((tmp_path / "store").rglob("content"))
    assert not tab.all(".notice")

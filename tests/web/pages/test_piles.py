"""Dots that stand for many items, on the RadViz and GBC pages and in their files."""

import base64

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from tests.figures.export.reading import Picture, payload
from tests.web.client import Client
from untangle_dash.actions.data.saved_views import restored
from untangle_dash.figures.radviz import items
from untangle_dash.radial.places import Places
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web import anchors

# Four anchors stand a quarter turn apart, so the first two kinds both lie in the middle.
KINDS = [(1, 0, 1, 0), (0, 1, 0, 1), (1, 1, 0, 0), (0, 0, 1, 0.5)]
KIND_OF = np.repeat(np.arange(4), [90, 30, 40, 1])


def opened(folder, page):
    kinds = pd.DataFrame({"kind": np.array(["<b>p", "q", "r", "s"])[KIND_OF]})
    data = ud.Dataset.build(np.array(KINDS)[KIND_OF], [*"wxyz"], metadata=kinds)
    client = Client(Workspace(folder, [data], cache=MemoryCache()), page)
    if page == "gbc":
        return client.set("gbc.settings.method", "plain").set("gbc.paint.colour", "metadata")
    client.set("radviz.layout.sigmoid", [0, 1]).set("radviz.paint", ["metadata", "kind"])
    return client.send("radviz.move", angles=(np.arange(4) * np.pi / 2).tolist())


@pytest.fixture(params=["radviz", "gbc"])
def client(request, tmp_path):
    return opened(tmp_path, request.param)


def picture(client):
    return client.panel(client.view["page"])


def tip(client, row):
    return client.ask(f"{client.view['page']}.probe", x=0, y=0, scale=200, row=row).json["tip"]


def counts_by_legend(client, radii):
    """Read radii as the legend says: area is linear in the count."""
    legend = picture(client)["legends"][1]
    line = np.polyfit(np.square(legend.sizes), [*map(int, legend.ticks)], 1)
    return np.polyval(line, np.square(2 * np.asarray(radii)))


def unpacked(packed):
    return np.frombuffer(base64.b64decode(packed["bdata"]), packed["dtype"])


def test_no_line_of_the_grid_cuts_a_pile_and_zooming_parts_near_ones():
    rng = np.random.default_rng(0)
    middles = rng.uniform(-0.7, 0.7, (60, 2))
    points = middles.repeat(50, axis=0) + rng.uniform(-5e-4, 5e-4, (3000, 2))
    numbers = Places.of(np.arange(3000), points).numbers.reshape(60, 50)
    assert (numbers == numbers[:, :1]).all()
    assert len(np.unique(numbers)) == 60
    near = np.array([(0, 0), (0, 0), (0.001, 0)])
    assert [Places.of(np.arange(3), near, depth).counts.max() for depth in (0, 2)] == [3, 2]


def test_a_piles_area_tells_its_count_and_its_bands_the_classes(client):
    shown = picture(client)["data"]["items"]
    discs = shown["discs"]
    bands = discs.codes < len(shown["palette"])
    assert discs.codes[bands].tolist() == [0, 1, 2]
    mixed, core, pure = discs.radii[bands]
    assert counts_by_legend(client, [mixed, pure]) == pytest.approx([120, 40], abs=1)
    assert (core / mixed) ** 2 == pytest.approx(30 / 120)
    assert np.flatnonzero(~discs.covered).tolist() == [160]
    assert tip(client, 100)["title"] == "120 items here"
    assert tip(client, 100)["rows"][:2] == [["<b>p", "90"], ["q", "30"]]
    assert tip(client, 160)["title"] == "Item 161"


def test_a_click_lists_all_the_items_of_a_pile_or_opens_a_single_one(client):
    page = client.view["page"]
    client.set("table.search", "zz").send(f"{page}.dot", row=100)
    assert client.ask("items.rows", start=0, count=1).json["total"] == 120
    assert client.view["table"]["open"]
    client.send(f"{page}.dot", row=130, mode="add").send(f"{page}.dot", row=160)
    assert (client.context.selected.tolist(), client.view["table"]["item"]) == ([*range(160)], 160)
    assert "no row" in client.attempt(f"{page}.dot", row=999)[0]


def test_a_pile_is_marked_as_far_as_it_is_selected(client):
    page = client.view["page"]
    client.send("select", clause={"kind": "items", "rows": [*range(50)]})
    _, mark, _ = client.panel(f"{page}-selected")[page]
    assert counts_by_legend(client, mark.size) == pytest.approx(50, abs=3)


def test_a_drag_parts_the_items_that_will_not_stay_together(client, monkeypatch):
    monkeypatch.setattr(anchors, "_CELLS_PULLED_AT_ONCE", 100)
    pull = f"{client.view['page']}.pull"
    hasty = client.ask(pull, first=0, last=0).json
    assert (hasty["discs"], hasty["partial"]) == (None, True)
    discs = client.ask(pull, first=0, last=0, patient=True).json["discs"]
    bands = unpacked(discs["codes"]) < 4
    assert KIND_OF[unpacked(discs["items"])[bands]].tolist() == [0, 2, 1]
    counts = counts_by_legend(client, unpacked(discs["radii"])[bands])
    assert counts == pytest.approx([90, 40, 30], abs=1)


def test_counts_are_of_all_the_items_shown_when_a_sample_is_drawn(tmp_path, monkeypatch):
    monkeypatch.setattr(items, "MOST_POINTS", 20)
    client = opened(tmp_path, "radviz")
    assert "Sizes count all items." in picture(client)["notes"]
    largest = picture(client)["data"]["items"]["discs"].radii[1]
    assert counts_by_legend(client, largest) == pytest.approx(120, abs=1)
    assert tip(client, 0)["rows"][0][1].endswith("sampled")
    assert len(client.send("radviz.dot", row=0).context.selected) == 120
    client.send("select", clause={"kind": "items", "rows": [*range(70, 161)]})
    assert tip(client.send("only.selected"), 70)["title"] == "50 items here"


def test_files_have_the_piles_their_legend_and_their_counts(client):
    found = Picture(client.ask("export.picture", kind="svg").data)
    radii = [float(circle.get("r")) for circle in found.layer("items", "circle")]
    assert radii[1:] == pytest.approx(picture(client)["data"]["items"]["discs"].radii, abs=0.01)
    assert {"Items at one place", "100"} <= set(found.keys)
    traces = payload(client.ask("export.picture", kind="html").text)["traces"]
    told = [text for trace in traces for text in trace.get("hovertext", ())]
    assert any(text.startswith("<b>120 items here</b><br>&lt;b&gt;p: 90") for text in told)


def test_a_view_from_before_the_piles_keeps_its_equal_dots(client):
    page = client.view["page"]
    del client.view[page]["counted"]
    client.view = restored(client.view)[0].model_dump(mode="json")
    assert (picture(client)["data"]["items"]["discs"], len(picture(client)["legends"])) == (None, 1)
    assert client.send(f"{page}.dot", row=3).view["table"]["item"] == 3

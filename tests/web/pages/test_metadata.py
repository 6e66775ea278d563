"""The Metadata page, the small charts and the cards, without a browser."""

import xml.etree.ElementTree as ET

import numpy as np
import pandas as pd
import pytest

import untangle_dash as ud
from benchmarks.links import ordinary_metadata
from tests.browser.mapping import animals
from tests.web.client import Client
from untangle_dash.actions.metadata.results import MetadataResults
from untangle_dash.cli import main
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.encoding import encoded

DATA = animals(3000)
FRAME = pd.DataFrame(DATA.values, columns=DATA.labels)
TRUTH, YEAR = DATA.metadata.truth, DATA.metadata.year


@pytest.fixture
def tab(tmp_path):
    return Client(Workspace(tmp_path, [DATA]), "metadata")


def selects(tab, expected):
    return expected.any() and tab.context.selected.tolist() == np.flatnonzero(expected).tolist()


def click(tab, spot):
    x, y = np.reshape(spot.box, (2, 2)).mean(axis=1).tolist()
    return tab.send("metadata.select", box=[x, x, y, y])


def test_the_bars_hold_every_item_once_and_are_as_high_as_their_shares(tab):
    chart = MetadataResults(tab.send("metadata.by", column="truth").context).chart
    bars = [spot for spot in chart.spots if spot.rows is not None]
    assert len(bars) < 600 and sorted(np.concatenate([s.rows for s in bars])) == [*range(3000)]
    assert all(TRUTH[spot.rows].nunique() == 1 for spot in bars)
    first = next(trace for trace in chart.drawing.traces if trace["name"] == "Items")
    whole = 440 - first["y"][np.isfinite(first["y"])].min()
    height = (first["y"][0] - (440 - whole)) / whole
    assert height == pytest.approx(FRAME.ant[bars[0].rows].mean(), abs=1e-5)
    assert selects(click(tab, bars[7]), np.isin(np.arange(3000), bars[7].rows))


def test_a_name_a_cell_and_a_box_select(tab):
    spots = MetadataResults(tab.send("metadata.by", column="truth").context).chart.spots
    order = [spot.clause.value for spot in spots[:90:10]]
    # Those of one family are alike, and so stand together.
    assert len({DATA.labels.index(name) // 3 for name in order[:3]}) == 1
    assert selects(click(tab, spots[0]), TRUTH.eq(order[0]))
    assert selects(click(tab, spots[2]), TRUTH.eq(order[0]) & (FRAME.bee > FRAME.max(axis=1) / 2))
    tab.send("metadata.select", box=[5, spots[10].box[0] + 5, 10, 60])
    assert selects(tab, TRUTH.isin(order[:2]))
    assert any(trace["name"] == "Selected" for trace in tab.panel("metadata")["traces"])


def test_the_line_is_at_the_means_and_a_brush_selects_years(tab):
    chart = MetadataResults(tab.send("metadata.by", column="year", labels=["dog"]).context).chart
    [line] = [trace for trace in chart.drawing.traces if trace["name"] == "Means"]
    ticks = [
        (text.y, float(text.lines[0])) for text in chart.drawing.texts if text.dx and text.y > 50
    ]
    read = np.interp(line["y"][:-1], *zip(*ticks, strict=True))
    np.testing.assert_allclose(read, FRAME.dog.groupby(YEAR).mean(), atol=1e-6)
    tab.send("metadata.select", box=[chart.spots[3].box[0] + 1, chart.spots[5].box[1] - 1, 99, 99])
    assert selects(tab, YEAR.between(1993, 1995))


def test_awkward_columns_draw_export_and_select(tmp_path):
    random = np.random.default_rng(0)
    metadata = ordinary_metadata(random, 3000).assign(
        **{"<b>one": "<i>&", "constant": 2.5, "seldom": np.where(np.arange(3000) < 3, 7.5, np.nan)}
    )
    tab = Client(Workspace(tmp_path, [ud.load(FRAME, metadata=metadata)]), "metadata")
    charts = encoded(tab.panel("metadata-columns"))["charts"]
    assert [chart["column"] for chart in charts] == list(metadata)
    for chart in charts:
        assert len(chart["bars"]) <= (41 if chart["ends"] else 14)
        sizes = [
            len(tab.send("select", clause=bar["clause"]).context.selected) for bar in chart["bars"]
        ]
        np.testing.assert_allclose(
            np.divide(sizes, max(sizes)), [bar["back"] for bar in chart["bars"]], atol=1e-9
        )
        tab.send("metadata.by", column=chart["column"])
        assert len(tab.panel("metadata")["texts"]) < 700
        ET.fromstring(tab.ask("export.picture", kind="svg").text)
        assert "<i>&" not in tab.ask("export.picture", kind="html").text
    tab.send("metadata.by", column="site")
    seen = set()
    for page in range(MetadataResults(tab.context).mixtures.pages):
        seen |= {s.bin for s in MetadataResults(tab.set("metadata.page", page).context).chart.spots}
    assert len(seen) == metadata.site.nunique(dropna=False) > 200


def test_an_ambiguous_date_is_named_and_can_be_read_the_other_way(tmp_path):
    days = [f"{1 + row % 3:02}/{1 + row % 12:02}/2020" for row in range(3000)]
    data = ud.load(FRAME, metadata={"when": days})
    tab = Client(Workspace(tmp_path, [data]), "metadata")
    assert "read as month/day" in data.warnings[0]
    assert "read as month/day" in str(tab.panel("metadata")["notes"])
    tab.send("column.order", column="when", to="day")
    assert "read as day/month" in str(tab.panel("metadata")["notes"])
    last = encoded(tab.panel("metadata-columns"))["charts"][0]["bars"][-1]["clause"]
    tab.send("select", clause=last).send("column.order", column="when", to="month")
    assert selects(tab, np.arange(3000) % 12 == 11)


def test_a_card_has_the_typical_items_and_an_edge_those_between(tab):
    tab.send("map.card", labels=["dog"])
    assert [card.row for card in tab.panel("card-items")["cards"]] == [*FRAME.dog.nlargest(5).index]
    tab.send("map.card", labels=["dog", "eel"])
    weaker, rest = FRAME[["dog", "eel"]].min(axis=1), FRAME.drop(columns=["dog", "eel"]).max(axis=1)
    between = (weaker >= rest) & (weaker > FRAME.max(axis=1) / 3)
    rows = [card.row for card in tab.panel("card-items")["cards"]]
    assert rows == [*weaker[between].nlargest(5).index]
    assert f"Select the {between.sum()} items between" in str(tab.panel("card-head"))
    assert "No link" not in tab.panel("card-links")["charts"][0]["says"]


def test_the_summary_claims_nothing_of_a_random_selection(tab):
    tab.send("select", clause={"kind": "items", "rows": list(range(200))})
    assert "No difference in the metadata is established" in str(tab.panel("summary"))
    tab.send("select.value", column="truth", value="hen")
    assert "truth is hen" in str(tab.panel("summary")[0])


def test_the_command_exports_the_chart_and_its_numbers(tmp_path):
    for name, more in (("c.svg", ["--show", "health care"]), ("c.csv", [])):
        options = ["--view", "metadata", "--by", "party", "-o", str(tmp_path / name), *more]
        with pytest.raises(SystemExit) as stop:
            main(["export", "demo:speeches", *options])
        assert stop.value.code == 0
    assert ">health care<" in (tmp_path / "c.svg").read_text()
    data, table = ud.load("demo:speeches"), pd.read_csv(tmp_path / "c.csv", index_col=[0, 2])
    own = data.values[data.metadata.party == "Whig", data.column("health care")]
    assert table.loc[("Whig", "health care"), "mean"] == pytest.approx(own.mean())

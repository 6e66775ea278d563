"""The files of the GBC page: its picture as far as it is in sight, and its side panel."""

import base64
import io

import numpy as np
import pytest
from PIL import Image

from tests.figures.export.reading import Picture, payload
from tests.radial.gbc import twin
from tests.radial.gbc.tables import laid_out, measurements
from tests.web.client import Client
from untangle_dash.core.dataset import Dataset
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.workspace import Workspace

RAW = measurements(40, 6)
NAMES = [f"<b>long name {k}" for k in range(6)]


@pytest.fixture
def client(tmp_path):
    data = Dataset.build(RAW, NAMES, scale="columns")
    client = Client(Workspace(tmp_path, [data], cache=MemoryCache()), "gbc")
    return client.set("gbc.settings.method", "plain")


def svg(client, **question):
    return Picture(client.ask("export.picture", kind="svg", **question).data)


def test_a_panned_picture_has_the_names_that_were_in_sight(client):
    client.view["screen"]["cameras"] = {"gbc": {"box": [-0.3, 0.6, -0.5, 0.5]}}
    found = svg(client, sight=[-0.8, 1.1, -1.1, 1.1])
    assert set(found.names) == set(NAMES) - {NAMES[3]}
    assert len(found.dots("anchors")) == 5


def test_the_errors_are_those_of_the_page(client):
    found, layout = svg(client, panel="errors"), laid_out(RAW, method="plain")
    assert set(found.names) >= {*NAMES, *(f"{error:.3f}" for error in layout.errors)}
    source = found.layer("cells", "image")[0].get("{http://www.w3.org/1999/xlink}href")
    with Image.open(io.BytesIO(base64.b64decode(source.partition(",")[2]))) as image:
        cells = np.array(image)[:: image.height // 6, :: image.width // 40]
    errors = abs(np.subtract(*twin.dv_lengths(twin.min_max(RAW), layout.angles, layout.points)))
    np.testing.assert_allclose(np.sort(cells), np.sort(255 * errors.T / errors.max()), atol=1)


@pytest.mark.parametrize("method", ["plain", "dif"])
def test_the_chart_of_iterations_has_each_error(client, method):
    client.set("gbc.settings.method", method)
    traces = payload(client.ask("export.picture", kind="html", panel="errors").text)["traces"]
    lines = [each["customdata"]["bdata"] for each in traces if each["name"] == "Errors"]
    last = [np.frombuffer(base64.b64decode(line))[-1] for line in lines]
    assert last == pytest.approx(laid_out(RAW, method=method).errors)


def test_the_distances_name_the_rows_and_the_columns_of_the_variables(client):
    rows = [
        text for text in client.panel("gbc-distances")["texts"] if text.width and not text.angle
    ]
    for name, text in zip(NAMES, rows, strict=True):
        tip = client.ask("gbc.distance", x=0.5, y=text.y, scale=1).json["tip"]
        assert (text.lines, tip["title"].endswith(name)) == ((name,), True)
    written = [
        "".join(text.itertext()) for text in svg(client, panel="distances").root.iter("text")
    ]
    assert [written.count(name) for name in NAMES] == [2] * 6

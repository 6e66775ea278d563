"""What is selected in a notebook's frame comes back as a DataFrame."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

import untangle_dash as ud
from tests.browser.mapping import animals, placed, points_in, triangles, xy
from untangle_dash.api import notebook

DATA = animals()


@pytest.fixture
def shown(tmp_path, monkeypatch):
    """Yield a dashboard, and the URL of a page of another origin that holds it as a cell would."""
    display, outputs = pytest.importorskip("IPython.display"), []
    monkeypatch.setattr(notebook, "_in_notebook", lambda: True)
    monkeypatch.setattr(display, "display", lambda output, raw: outputs.append(output["text/html"]))
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with (
        ud.show(DATA, store=tmp_path / "store", base_url="", height=700) as app,
        ThreadingHTTPServer(("127.0.0.1", 0), handler) as server,
    ):
        (tmp_path / "index.html").write_text(
            # With the frame in the corner, its places are those of the window.
            '<link rel="icon" href="data:,"><style>iframe { position: fixed; inset: 0 }</style>'
            + outputs[0]
        )
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield app, f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_a_box_drawn_in_the_frame_is_what_selected_returns(shown, tab):
    app, url = shown
    tab.driver.get(url)
    tab.driver.switch_to.frame(tab.find("iframe"))
    label_at = placed(tab.rest())
    x, y = np.mean([xy(slot) for slot in triangles(label_at)[0]], axis=0)
    corners = tab.at("map", x - 0.15, y - 0.15), tab.at("map", x + 0.15, y + 0.15)
    low, high = (tab.under("map", corner) for corner in corners)
    tab.press("Box").drag(*corners)
    points = np.array([points_in(DATA, label_at, each) for each in triangles(label_at)])
    expected = np.flatnonzero(((points >= low) & (points <= high)).all(axis=2).any(axis=0))
    assert len(expected) > 5
    chosen = app.selected()
    assert list(chosen.index) == list(expected)
    assert list(chosen["id"]) == [f"item-{row:03}" for row in expected]

    picker = tab.find("#datasets select")
    tab.choose(picker, "Handwritten digits")
    with pytest.warns(UserWarning, match="now shows 'Handwritten digits'"):
        assert app.selected().empty
    tab.choose(tab.find("#datasets select"), DATA.name)
    assert list(app.selected().index) == list(expected)
    tab.press("Clear", ".selection-bar")
    assert app.selected().empty

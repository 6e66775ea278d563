"""The figures of the Python interface in a cell of a page that has MathJax."""

import numpy as np
import plotly.graph_objects as go
import pytest

import untangle_dash as ud

NAMES = ["$10-$20", "$20-$30", "cheap", "dear"]
DATA = ud.load(np.random.default_rng(0).dirichlet([1] * 4, 200), labels=NAMES)
# Plotly hands any text that looks like a formula to the MathJax that the page has.
MATHJAX = """<link rel="icon" href="data:,"><script>
window.asked = [];
window.MathJax = { version: "3.2.2", get _() { asked.push(1); } };
</script>"""


@pytest.fixture
def cell(tab, tmp_path):
    def shown(figure, width):
        drawn = figure.to_html(full_html=False, config={"displayModeBar": False})
        (tmp_path / "cell.html").write_text(f'{MATHJAX}<div style="width: {width}px">{drawn}</div>')
        tab.driver.get((tmp_path / "cell.html").as_uri())
        tab.find(".main-svg")
        return tab

    return shown


@pytest.mark.parametrize("draw", [ud.map_figure, ud.radviz_figure, ud.gbc_figure])
def test_a_figure_fills_its_cell_and_its_names_stay_text(cell, draw):
    page = cell(draw(DATA), 700)
    assert page.find(".main-svg").size["width"] == 700
    names = page.until(
        lambda: [each for each in page.all(".annotation-text") if each.text in NAMES]
    )
    assert sorted(name.text for name in names) == NAMES and not page.js("asked")
    assert all(0 < name.rect["x"] < 700 - name.rect["width"] for name in names)


def test_a_given_width_is_kept_and_a_formula_would_be_noticed(cell):
    assert ud.map_figure(DATA, width=500).layout.width == 500
    assert cell(go.Figure(layout={"title": "$10-$20"}), 700).js("asked")

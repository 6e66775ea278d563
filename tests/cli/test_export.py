import errno
import io
import json
import sys
from pathlib import Path
from typing import get_args
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pypdf
import pytest
from scipy.spatial.distance import cdist

from tests.figures.export.reading import Picture, payload, placing, slots_xy
from untangle_dash.cli import main
from untangle_dash.cli.export import wish
from untangle_dash.figures import theme
from untangle_dash.figures.map import layers
from untangle_dash.radial.anchors import directions

TABLE = pd.DataFrame(np.random.default_rng(3).dirichlet([0.5] * 6, 40), columns=list("abcdef"))
PLACED = [("a", 0, 0), ("b", 1, 0), ("c", 0, 1), ("gone", 5, 5), ("a", 1, 1)]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command on the table in a folder of its own. Return its code, output and errors."""
    monkeypatch.chdir(tmp_path)
    TABLE.assign(kind=["x", "y"] * 20).to_csv("table.csv", index=False)
    placements = [{"label": label, "q": q, "r": r} for label, q, r in PLACED]
    Path("saved.json").write_text(json.dumps({"placements": placements, "measure": "kendall"}))

    def run(options, command="export"):
        with pytest.raises(SystemExit) as stop:
            main([command, "table.csv", *options.split()])
        return stop.value.code, *capsys.readouterr()

    return run


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def test_json_and_the_picture_follow_the_layout_options(run):
    options = "--measure pearson --alpha 0.9 --objective total --method stochastic --seed 4"
    printed = run(options, "layout")[1]
    assert printed != run("", "layout")[1]
    assert run(f"-o out.json {options}") == (0, "", "Wrote out.json\n")
    assert Path("out.json").read_text() == printed
    run(f"-o out.SVG {options} --edge-colours")
    picture = Picture(Path("out.SVG").read_bytes())
    placed = [tuple(each.values()) for each in json.loads(printed)["placements"]]
    placing(slots_xy(placed), picture.dots("labels"))
    assert list(picture.names) == [label for label, _, _ in placed]
    assert "Edge: Pearson correlation" in picture.keys


def test_csv_holds_the_correlations_of_the_chosen_labels(run):
    run("-o out.csv --measure kendall --labels a..d --scale none")
    expected = TABLE[list("abcd")].corr("kendall")
    pd.testing.assert_frame_equal(pd.read_csv("out.csv", index_col=0), expected, atol=1e-6)


def test_a_saved_layout_is_drawn_with_its_measure_and_its_mismatches_are_named(run):
    code, _, err = run("-o out.svg --layout saved.json --edge-colours")
    picture = Picture(Path("out.svg").read_bytes())
    placing(slots_xy([each for each in PLACED if each[0] != "gone"]), picture.dots("labels"))
    assert code == 0
    assert "the dataset does not have: 'gone'" in err
    assert "the layout does not have: 'd', 'e', 'f'" in err
    assert "Edge: Kendall correlation" in picture.keys
    run("-o out.json --layout saved.json --measure pearson")
    corr = TABLE.corr()
    mean = (2 * corr.a.b + 2 * corr.a.c + corr.b.c) / 5
    assert json.loads(Path("out.json").read_text())["m1"] == pytest.approx(mean, abs=1e-6)


def test_the_looks_reach_the_map(run):
    run("-o out.svg --colour-by kind --grid --detail rough --theme dark --width 1500")
    picture = Picture(Path("out.svg").read_bytes())
    assert picture.paper == theme.THEMES["dark"].paper
    assert {"kind", "x", "y"} <= set(picture.keys)
    assert len(picture.dots("items")) > 40
    assert picture.shapes("grid")
    assert len(picture.shapes("heatmap")) <= 4 * len(picture.shapes("triangles"))
    assert float(picture.root.get("width")) == pytest.approx(1500, abs=40)


@pytest.mark.parametrize(
    ("view", "options"),
    [
        ("radviz", "--sigmoid 10,-0.8 --arrange spread --align c"),
        ("gbc", "--method plain"),
        ("gbc", "--method plain --scale rows"),
    ],
)
def test_radial_views_show_the_points_that_their_commands_print(run, view, options):
    printed = json.loads(run(options, view)[1])
    points, angles = printed["points"], [anchor["angle"] for anchor in printed["anchors"]]
    assert run(f"-o out.svg --view {view} {options}")[0] == 0
    found, radius = Picture(Path("out.svg").read_bytes()), 1.075 if view == "radviz" else 1
    pixels = placing(radius * directions(np.array(angles)), found.dots("anchors"))
    apart = cdist(pixels(points), found.dots("items"))
    # Each dot is on an item. Items within two pixels of each other may share one.
    assert (apart.min(axis=0).max() < 0.1, apart.min(axis=1).max() < 2) == (True, True)
    assert run(f"-o out.html --view {view} {options}")[0] == 0
    picture = payload(Path("out.html").read_text("utf-8"))
    items = [trace for trace in picture["traces"] if trace["name"] == "Items"]
    titles = {tip: tip[3:].split()[0] for trace in items for tip in trace["hovertext"]}
    assert sum(1 if word == "Item" else int(word) for word in titles.values()) == 40


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-o out.eps", "must end in one of .html, .svg, .png, .pdf, .json, .csv"),
        ("-o nowhere/out.svg", "its folder does not exist"),
        ("-o folder.svg", "not a plain file"),
        (f"-o {'x' * 300}.svg", "Cannot write"),
        ("-o table.csv", "the export is made from it"),
        ("-o old.csv --metadata old.csv", "the export is made from it"),
        ("-o saved.json --layout saved.json", "the export is made from it"),
        ("-o old.csv --view gbc", "run `untangle-dash gbc`"),
        ("-o old.csv --alpha 1", "--alpha does not go with a .csv file"),
        ("-o old.svg --view gbc --grid", "--grid does not go with --view gbc"),
        ("-o old.svg --layout saved.json --seed 1", "--seed does not go with --layout"),
        ("-o old.svg --layout saved.json --alpha 1", "--alpha does not go with --layout"),
        ("-o old.svg --relief --colour-by kind", "--colour-by does not go with --relief"),
        ("-o old.svg --method joint", "--method must be one of refined"),
        ("-o old.svg --alpha 7", "alpha"),
        ("-o old.svg --colour-by size", "The columns are 'kind'"),
        ("-o old.svg --layout none.json", "Cannot read the layout none.json"),
        ("-o old.svg --layout table.csv", "cannot be read as JSON"),
    ],
)
def test_a_refusal_names_its_cause_and_touches_no_file(run, options, message):
    Path("folder.svg").mkdir()
    Path("old.svg").write_text("earlier")
    Path("old.csv").write_text("earlier")
    before = files()
    code, _, err = run(options)
    assert (code, files()) == (2, before)
    assert message in err


def test_a_disk_that_fills_up_leaves_the_earlier_file_and_no_other(run, monkeypatch):
    def half(path, content):
        path.write_text(content[:100].decode())
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("old.svg").write_text("earlier")
    before = files()
    monkeypatch.setattr(Path, "write_bytes", half)
    code, _, err = run("-o old.svg")
    assert (code, files()) == (2, before)
    assert "No space left on device" in err


@pytest.mark.skipif(sys.platform == "win32", reason="needs modes and links")
def test_a_file_that_is_replaced_keeps_its_mode_and_the_links_to_it(run):
    Path("private.csv").touch(0o600)
    Path("link.csv").symlink_to("private.csv")
    run("-o link.csv")
    assert Path("link.csv").is_symlink()
    assert Path("private.csv").stat().st_mode & 0o777 == 0o600
    assert pd.read_csv(io.BytesIO(files()["private.csv"])).shape == (6, 7)


def test_a_pdf_is_one_page_of_vectors_with_the_names_as_text(run):
    assert run("-o out.pdf")[0] == run("-o out.svg")[0] == 0
    (page,) = pypdf.PdfReader("out.pdf").pages
    svg = ElementTree.parse("out.svg").getroot()
    assert [page.mediabox.width, page.mediabox.height] == [
        int(svg.get(n)) for n in ("width", "height")
    ]
    assert not page.images
    names = ["".join(text.itertext()) for text in svg.find(".//*[@id='names']")]
    read = page.extract_text().replace("\n", "").replace(" ", "")
    assert len(names) == 6 and all(name.replace(" ", "") in read for name in names)


def test_the_choices_on_offer_are_those_of_the_figures():
    assert get_args(wish.Detail) == get_args(layers.Detail)
    assert get_args(wish.ThemeName) == get_args(theme.ThemeName)

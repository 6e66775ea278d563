"""What Windows, macOS and Safari do differently. Here it is simulated, not run."""

import codecs
import gzip
import io
import mimetypes
import os
import re
import sys
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from packaging.requirements import Requirement

import untangle_dash as ud
from tests.hosting.services import ROOT
from tests.storage.store.conftest import Bench
from tests.web.client import Client
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.store import mapped
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.hosting.settings import Settings

MAPS = Path("/proc/self/maps")


@pytest.fixture
def client(tmp_path):
    data = ud.load(np.random.default_rng(0).dirichlet([1] * 3, 30), labels=["é", "ü", "東"])
    return Client(Workspace(tmp_path, [data], cache=MemoryCache()))


def test_scripts_and_styles_keep_their_types_whatever_the_registry_says(client, monkeypatch):
    mimetypes.init()
    for ending in (".js", ".css"):
        monkeypatch.setitem(mimetypes.types_map, ending, "text/plain")
    assert mimetypes.guess_type("a.js")[0] == "text/plain"
    addresses = re.findall(r'(?:src|href)="([^"]+\.(js|css))[?"]', client.http.get("/").text)
    found = {
        (end, client.http.get(at).mimetype) for at, end in [*addresses, ("/plotly.min.js", "js")]
    }
    assert any("_dash-component" in at for at, _ in addresses)
    assert found == {("js", "text/javascript"), ("css", "text/css")}


@pytest.mark.parametrize(
    ("platform", "written", "sources"),
    [
        (
            "win32",
            r'C:\data\a.csv "\\host\my files\#1.csv"',
            (r"C:\data\a.csv", r"\\host\my files\#1.csv"),
        ),
        ("linux", r"my\ file.csv '#1.csv'", ("my file.csv", "#1.csv")),
    ],
)
def test_a_backslash_escapes_only_where_it_parts_no_folders(
    monkeypatch, platform, written, sources
):
    monkeypatch.setenv("UNTANGLE_SOURCES", written)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        found = Settings.from_environment().sources
    assert found == sources


@pytest.fixture
def undeletable_while_mapped(monkeypatch):
    if not MAPS.exists():
        pytest.skip("Only Linux lists what is mapped")
    unlink, refused = os.unlink, []

    def as_on_windows(path, *, dir_fd=None):
        folder = Path() if dir_fd is None else Path(f"/proc/self/fd/{dir_fd}")
        if str((folder / path).resolve()) in MAPS.read_text():
            refused.append(path)
            raise PermissionError(13, "The file is in use", path)
        unlink(path, dir_fd=dir_fd)

    monkeypatch.setattr(os, "unlink", as_on_windows)
    return refused


def test_a_deleted_datasets_mapped_files_go_once_nothing_holds_them(
    tmp_path, monkeypatch, undeletable_while_mapped
):
    monkeypatch.setattr(mapped, "FEWEST_CELLS", 100)
    bench = Bench(tmp_path)
    key, other = bench.kept(bench.counts()), bench.kept(bench.counts(seed=1))
    held = bench.worker().dataset(key)
    bench.destroy(key)
    assert undeletable_while_mapped and list(bench.worker().store.records()) == [other]
    assert held.values.sum() > 0
    del held
    bench.worker()
    assert [path.name for path in (tmp_path / "cache" / "matrices").iterdir()] == [other]


def test_a_packed_array_is_read_and_leaves_nothing_mapped(tmp_path, undeletable_while_mapped):
    np.save(content := io.BytesIO(), np.eye(5, 3) + 1)
    (tmp_path / "a.npy.gz").write_bytes(gzip.compress(content.getvalue()))
    assert ud.load(tmp_path / "a.npy.gz").raw.shape == (5, 3) and not undeletable_while_mapped


@pytest.mark.parametrize(
    ("query", "question"), [("items.csv", {}), ("export.matrix", {"measure": "pearson"})]
)
def test_a_downloaded_csv_tells_excel_its_encoding_once(client, tmp_path, query, question):
    client.send("select", clause={"kind": "items", "rows": list(range(20))})
    content = client.ask(query, **question).data
    assert content.startswith(codecs.BOM_UTF8) and content.count(codecs.BOM_UTF8) == 1
    assert list(pd.read_csv(io.BytesIO(content)))[1:] == ["é", "ü", "東"]


def test_each_rule_against_selecting_text_has_safaris_twin():
    sheets = "".join(path.read_text() for path in (ROOT / "assets" / "css").glob("*.css"))
    assert sheets.count(" user-select:") == sheets.count("-webkit-user-select:") > 0


@pytest.mark.parametrize(
    ("system", "machine", "is_allowed"),
    [("darwin", "x86_64", False), ("darwin", "arm64", True), ("linux", "x86_64", True)],
)
def test_only_intel_macs_are_held_to_the_last_numba_with_wheels(system, machine, is_allowed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    there = {"sys_platform": system, "platform_machine": machine}
    needs = [need for need in map(Requirement, project["dependencies"]) if need.name == "numba"]
    bounds = [need.specifier for need in needs if not need.marker or need.marker.evaluate(there)]
    assert all("0.62.1" in bound for bound in bounds)
    assert all("0.63.0" in bound for bound in bounds) == is_allowed

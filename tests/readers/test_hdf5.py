"""AnnData and BIOM, from files that their own packages wrote."""

import gzip
import json
import sys
import zipfile
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from untangle_dash.core.errors import InputError
from untangle_dash.readers import Limits, ReadOptions, describe, read
from untangle_dash.readers.formats import hdf5
from untangle_dash.readers.formats.anndata import is_anndata

FILES = Path(__file__).parent / "files/formats"
SPOTS = FILES / "spots.h5ad.gz"
TREES, IDS = ("ash", "elm", "fir"), ["north", "east", "south", "west"]
COUNTS = np.array([[4, 2, 2], [1, 1, 6], [0, 7, 1], [5, 3, 0]])
GENES = np.arange(20).reshape(4, 5)
BIOMS = pytest.mark.parametrize("path", [FILES / "version1.biom", FILES / "version2.biom.gz"])


@pytest.fixture
def changed(saved):
    """Return the path of the AnnData file after a change to it."""

    def change(how):
        path = saved(gzip.decompress(SPOTS.read_bytes()))
        with h5py.File(path, "r+") as file:
            how(file)
        return path

    return change


@BIOMS
def test_biom(path):
    data = read(path)
    assert (data.labels, list(data.ids), data.warnings) == (TREES, IDS, ())
    assert np.array_equal(data.raw, COUNTS)
    assert data.metadata.to_dict("list") == {"soil": ["clay", "sand"] * 2, "pH": [6, 7, 8, 9]}
    assert data.descriptions[1] == "k__Plantae; g__elm"
    assert np.array_equal(read(path, ReadOptions(transpose=True)).raw, COUNTS)
    turned = read(path, ReadOptions(transpose=False))
    assert np.array_equal(turned.raw, COUNTS.T)
    assert turned.metadata["taxonomy"][0] == "k__Plantae; g__ash"


@BIOMS
def test_too_many_observations(path):
    with pytest.raises(InputError, match=r"3 observations.*higher rank.*--no-transpose"):
        read(path, ReadOptions(limits=Limits(labels=2)))


def test_dense_and_broken_biom(opened):
    document = json.loads((FILES / "version1.biom").read_text())
    dense = document | {"matrix_type": "dense", "data": COUNTS.T.tolist()}
    assert np.array_equal(opened(json.dumps(dense)).raw, COUNTS)
    with pytest.raises(InputError, match="does not fit"):
        opened(json.dumps(document | {"data": [[-1, 0, 5]]}))


def test_biom_in_a_qiime_archive(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "table.qza", "w") as archive:
        archive.writestr("0a1b/metadata.yaml", "type: FeatureTable[Frequency]")
        archive.write(FILES / "version1.biom", "0a1b/data/feature-table.biom")
    assert np.array_equal(read(path).raw, COUNTS)


def test_anndata_gives_its_shares_and_obs():
    data = read(SPOTS)
    assert (data.labels, list(data.ids)) == (TREES, IDS)
    assert np.array_equal(data.raw, COUNTS / 8)
    assert "'obsm/trees', not 'X'" in data.warnings[0]
    assert data.metadata.astype(object).fillna("-").to_dict("list") == {
        "soil": ["clay", "sand", "-", "clay"],
        "age": [30, "-", 50, 60],
        "wet": [True, False, "-", True],
        "note": ["é", "-", "c", "d"],
        "call": list("afea"),
    }


@pytest.mark.parametrize(
    ("sheet", "values"),
    [("X", GENES), ("layers/by_column", 2 * GENES), ("dense", 3 * GENES), ("bare", COUNTS)],
)
def test_sheet_names_the_matrix(sheet, values):
    assert np.array_equal(read(SPOTS, ReadOptions(sheet=sheet)).raw, values)
    assert np.array_equal(read(SPOTS, ReadOptions(sheet=sheet, transpose=True)).raw, values.T)


def test_labels_choose_among_too_many_genes():
    options = {"sheet": "X", "limits": Limits(labels=3)}
    with pytest.raises(InputError, match=r"5 variables.*--sheet.*--labels"):
        read(SPOTS, ReadOptions(**options))
    data = read(SPOTS, ReadOptions(labels="g4,g0..g1", **options))
    assert np.array_equal(data.raw, GENES[:, [4, 0, 1]])
    assert data.descriptions[0] == "symbol: Z"
    assert read(SPOTS, ReadOptions(sheet="bare", labels="ash,elm,fir")).labels == TREES


def test_an_embedding_is_never_the_default(changed):
    def strip(file):
        for name in ("X", "layers", "obsm/bare", "obsm/trees"):
            del file[name]

    assert "--sheet" in describe(changed(strip)).problem


def virtual(file, other):
    layout = h5py.VirtualLayout((4, 3), float)
    layout[:] = h5py.VirtualSource(other, "shares", (4, 3))
    file["obsm"].create_virtual_dataset("far", layout)


@pytest.mark.parametrize(
    "link",
    [
        lambda file, other: file["obsm"].update(far=h5py.ExternalLink(other, "shares")),
        lambda file, other: file.create_dataset(
            "obsm/far", (4, 3), "f8", external=[(other, 0, 96)]
        ),
        virtual,
    ],
    ids=["link", "storage", "virtual"],
)
def test_no_other_file_is_read(changed, tmp_path, link):
    with h5py.File(other := str(tmp_path / "other"), "w") as file:
        file["shares"] = COUNTS / 8
    with pytest.raises(InputError, match="'obsm/far' refers to data in another file") as refusal:
        read(changed(lambda file: link(file, other)), ReadOptions(sheet="far"))
    assert other not in str(refusal.value)


@pytest.mark.parametrize(("name", "value"), [("indices", 5), ("indices", -1), ("indptr", 18)])
def test_sparse_indices_are_checked(changed, name, value):
    def spoil(file):
        file["X"][name][1] = value

    with pytest.raises(InputError, match="indices of the sparse matrix 'X'"):
        read(changed(spoil), ReadOptions(sheet="X"))


@pytest.mark.parametrize("name", ["obs/_index", "X/data", "layers/dense"])
def test_a_claimed_size_is_checked_first(changed, name):
    def inflate(file):
        rest = file.pop(name).shape[1:]
        file.create_dataset(name, (10**12, *rest), "f8", chunks=(10, *rest))

    with pytest.raises(InputError, match="UNTANGLE_MAX_BYTES"):
        read(changed(inflate), ReadOptions(sheet="dense" if "dense" in name else "X"))


def test_other_hdf5_and_no_h5py(changed, monkeypatch):
    assert "neither AnnData" in describe(changed(lambda file: file.pop("obs"))).problem
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match=r"AnnData.*pip install h5py"):
        read(SPOTS)


class Annotated:
    X = sparse.csr_matrix(GENES)
    obs = pd.DataFrame({"soil": ["clay", "sand"] * 2}, IDS)
    var = pd.DataFrame(index=list("vwxyz"))
    layers = obsm = property(lambda self: {})


def test_anndata_in_memory():
    source = Annotated()
    assert is_anndata(source)
    assert not is_anndata(pd.DataFrame(columns=["obs", "var", "obsm", "layers", "X"]))
    data = read(source)
    assert (data.raw.tolist(), list(data.ids)) == (GENES.tolist(), IDS)
    source.obs = source.obs.assign(**dict(zip(TREES, COUNTS.T / 8, strict=True)))
    assert read(source).labels == TREES


def test_a_file_on_which_the_library_stalls_is_refused(saved, monkeypatch):
    monkeypatch.setattr(hdf5, "PATIENCE", 3)
    content = bytearray(gzip.decompress((FILES / "version2.biom.gz").read_bytes()))
    # The first object on the heap of texts becomes free space of no length.
    start = content.index(b"GCOL") + 16
    content[start : start + 16] = bytes(16)
    with pytest.raises(InputError, match="damaged"):
        read(saved(bytes(content)))

"""Write the files of this folder, each with its format's own package.

Run it in an environment of its own, as anndata needs pandas 2:

    pip install anndata biom-format liac-arff odfpy pyarrow xlsxwriter xlwt
    python tests/readers/files/formats/write.py
"""

import gzip
from pathlib import Path

import anndata
import arff
import biom
import h5py
import numpy as np
import pandas as pd
import xlsxwriter
import xlwt
from scipy import sparse

HERE = Path(__file__).parent
LABELS = ["ash", "elm", "fir"]
IDS = ["north", "east", "south", "west"]
COUNTS = np.array([[4, 2, 2], [1, 1, 6], [0, 7, 1], [5, 3, 0]])
SHARES = COUNTS / 8


def pack(path):
    """HDF5 files are mostly empty space."""
    path.with_name(f"{path.name}.gz").write_bytes(gzip.compress(path.read_bytes(), mtime=0))
    path.unlink()


def write_anndata():
    obs = pd.DataFrame(
        {
            "soil": pd.Categorical(["clay", "sand", None, "clay"]),
            "age": pd.array([30, None, 50, 60], "Int64"),
            "wet": pd.array([True, False, None, True], "boolean"),
            "note": pd.array(["é", None, "c", "d"], "string"),
        },
        IDS,
    )
    genes = np.arange(20, dtype=np.float32).reshape(4, 5)
    var = pd.DataFrame({"symbol": list("VWXYZ")}, [f"g{n}" for n in range(5)])
    data = anndata.AnnData(sparse.csr_matrix(genes), obs, var)
    data.layers["by_column"] = sparse.csc_matrix(2 * genes)
    data.layers["dense"] = 3 * genes
    data.obsm["X_umap"] = SHARES[::-1].copy()
    data.obsm["X_pca"] = genes - 9
    data.obsm["bare"] = COUNTS
    data.obsm["trees"] = pd.DataFrame(SHARES, IDS, LABELS).assign(call=list("afea"))
    anndata.settings.allow_write_nullable_strings = True
    data.write_h5ad(HERE / "spots.h5ad", compression="gzip", convert_strings_to_categoricals=False)
    pack(HERE / "spots.h5ad")


def write_biom():
    taxa = [{"taxonomy": ["k__Plantae", f"g__{name}"]} for name in LABELS]
    sites = [{"soil": soil, "pH": str(6 + n)} for n, soil in enumerate(["clay", "sand"] * 2)]
    table = biom.Table(COUNTS.T, LABELS, IDS, taxa, sites, type="OTU table")
    (HERE / "version1.biom").write_text(table.to_json("write.py"))
    with h5py.File(HERE / "version2.biom", "w") as file:
        table.to_hdf5(file, "write.py")
    pack(HERE / "version2.biom")


def write_arff():
    flags = [(name, ["0", "1"]) for name in LABELS]
    features = [("name", "STRING"), ("leaf size", "REAL"), ("soil", ["clay", "wet sand"])]
    facts = [["it's, 5%", 1.5, "clay"], ["b", None, "wet sand"], ["c", 0, None], ["d", 2, "clay"]]
    rows = [[*f, *map(str, row)] for f, row in zip(facts, (COUNTS > 1) * 1, strict=True)]
    content = {"description": "Trees", "relation": "trees", "attributes": features + flags}
    (HERE / "mulan.arff").write_text(arff.dumps(content | {"data": rows}))
    listed = [
        {at: cell for at, cell in enumerate(row[3:] + row[:3]) if cell not in (0, "0", "clay")}
        for row in rows
    ]
    content = {"relation": "trees: -C 3", "attributes": flags + features, "data": listed}
    (HERE / "meka.arff").write_text(arff.dumps(content))


def write_workbooks():
    long = pd.DataFrame(SHARES, IDS, LABELS).stack().rename_axis(["site", "tree"]).rename("share")
    long.to_excel(HERE / "merged.ods", engine="odf")
    book = xlwt.Workbook()
    sheet = book.add_sheet("trees")
    for column, name in enumerate(["site", "tree", "share"]):
        sheet.write(1, column + 1, name)
    for row, ((site, tree), share) in enumerate(long.items(), 2):
        if tree == LABELS[0]:
            sheet.write_merge(row, row + 2, 1, 1, site)
        sheet.write(row, 2, tree)
        sheet.write(row, 3, share)
    sheet.write(900, 9, "x")
    book.save(HERE / "merged.xls")
    with xlsxwriter.Workbook(HERE / "zero_formulas.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", *LABELS, "rest"])
        for row, name in enumerate(IDS, 1):
            sheet.write_row(row, 0, [name, *SHARES[row - 1] / 2, f"=1-SUM(B{row + 1}:D{row + 1})"])


if __name__ == "__main__":
    write_anndata()
    write_biom()
    write_arff()
    write_workbooks()

"""One small matrix in every shape, from the files in `files/`."""

from pathlib import Path

import numpy as np
import pytest

from untangle_dash.readers import ReadOptions, read

FILES = Path(__file__).parent / "files"
SHARES = np.array([[4, 2, 2], [1, 1, 6], [0, 7, 1], [5, 3, 0]]) / 8
USUAL = {"labels": "ash elm fir", "ids": "north east south west", "values": SHARES, "metadata": ""}
DIFFERENCES = {
    "wide.csv": {"metadata": "year"},
    "long.csv": {"ids": "north east west south", "values": SHARES[[0, 1, 3, 2]]},
    "items_in_columns.tsv": {},
    "lists.csv": {"values": SHARES > 0},
    "ticks.csv": {"values": SHARES > 0},
    "ranked.csv": {},
    "vectors.csv": {"labels": "0 1 2"},
    "european.csv": {},
    "banner.csv": {"values": 100 * SHARES, "metadata": "slope"},
    "numeric_header.csv": {"labels": "-1 0 1"},
    "r_write_table.txt": {"metadata": "count"},
    "cibersort.txt": {"metadata": "P-value Correlation RMSE"},
    "seurat.csv": {"labels": "score.ash score.elm score.fir", "metadata": "predicted.id score.max"},
    "admixture.3.Q": {"labels": "1 2 3", "ids": "1 2 3 4"},
    "structure_f": {"labels": "1 2 3", "metadata": "% missing population"},
    "mallet_dense.txt": {"labels": "0 1 2", "metadata": "column 1"},
    "mallet_pairs.txt": {"labels": "0 1 2"},
    "gensim.mm": {"labels": "1 2 3", "ids": "1 2 3 4"},
    "records.json": {},
    "records.jsonl": {},
    "labels_items.json": {},
}


@pytest.mark.parametrize("name", DIFFERENCES)
def test_each_shape_reads_with_no_options(name):
    expected, data = USUAL | DIFFERENCES[name], read(FILES / name)
    assert " ".join(data.labels) == expected["labels"]
    assert " ".join(data.ids) == expected["ids"]
    assert " ".join(data.metadata) == expected["metadata"]
    assert np.array_equal(data.raw, expected["values"])


def test_a_side_file_with_no_header():
    data = read(FILES / "admixture.3.Q", ReadOptions(metadata=FILES / "admixture.populations.txt"))
    assert list(data.metadata.iloc[:, 0]) == ["hill", "hill", "vale", "vale"]

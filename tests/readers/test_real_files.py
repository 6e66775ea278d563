import json

import pytest

from untangle_dash.core.errors import InputError
from untangle_dash.readers import ReadOptions, read


def test_field_files_read_as_expected(real_data):
    for name, expected in json.loads((real_data / "field/expected.json").read_bytes()).items():
        if expected.get("refused"):
            with pytest.raises(InputError, match="no item-by-label matrix"):
                read(real_data / "field" / name)
            continue
        data = read(real_data / "field" / name)
        assert data.raw.shape == (expected["items"], expected["labels"]), name
        assert expected["first_label"] in (None, data.labels[0]), name
        assert data.total == pytest.approx(expected["total"], rel=1e-4), name
        assert not set(expected["not_labels"]) & set(data.labels), name


def test_admixture_with_its_populations(real_data):
    options = ReadOptions(metadata=real_data / "field/admixture.ind2pop.txt")
    data = read(real_data / "field/admixture.8.Q", options)
    assert (data.metadata.shape, data.metadata.iloc[0, 0]) == ((243, 1), "GBR")


@pytest.mark.parametrize(
    ("name", "options", "shape", "groups"),
    [
        ("dblp_authors", {}, (807, 125), 0),
        ("imdb_genres", {}, (10_706, 28), 0),
        ("mtfl_faces", {}, (2_995, 11), 4),
        ("cars", {"scale": "columns"}, (392, 7), 0),
        ("cars", {"scale": "columns", "labels": "mpg..origin"}, (392, 7), 0),
        ("bike_hours", {"scale": "columns"}, (17_379, 14), 0),
        ("bike_hours", {"scale": "columns", "labels": "season..cnt"}, (17_379, 15), 0),
    ],
)
def test_benchmark_files(real_data, name, options, shape, groups):
    data = read(real_data / "benchmarks" / f"{name}.csv", ReadOptions(**options))
    assert (data.raw.shape, len(data.groups)) == (shape, groups)

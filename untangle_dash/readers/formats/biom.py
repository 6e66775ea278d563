"""BIOM tables of observations by samples: version 1 is JSON, and version 2 HDF5."""

import json
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from untangle_dash.core.errors import InputError
from untangle_dash.readers.formats.annotated import Axis, read_annotated
from untangle_dash.readers.formats.hdf5 import Reader, is_group
from untangle_dash.readers.matrix import Loader
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report


def is_biom(document: dict[str, Any]) -> bool:
    lists = all(isinstance(document.get(key), list) for key in ("rows", "columns", "data"))
    return lists and "matrix_type" in document


def open_biom1(document: dict[str, Any], options: ReadOptions, report: Report) -> Loader:
    observations = _listed("observations", document["rows"])
    samples = _listed("samples", document["columns"])
    shape = observations.size, samples.size

    def values() -> Any:
        try:
            data = np.array(document["data"], float)
            if _text(document["matrix_type"]).lower() == "dense":
                return data.reshape(shape) if data.ndim == 1 else data
            rows, columns, counts = data.T if len(data) else np.empty((3, 0))
            if (rows % 1).any() or (columns % 1).any():
                raise ValueError("not an index")
            return sparse.coo_array((counts, (rows.astype(int), columns.astype(int))), shape)
        except (ValueError, TypeError):
            raise InputError(
                f"The BIOM table's data does not fit its {shape[0]:,} rows and {shape[1]:,} "
                "columns, or holds no numbers. Save it again."
            ) from None

    return _open(values, observations, samples, options, report)


def open_biom2(file: Any, options: ReadOptions, report: Report) -> Loader:
    reader = Reader(options.limits)
    observations = _stored("observations", file["observation"], reader)
    samples = _stored("samples", file["sample"], reader)

    def values() -> Any:
        shape = observations.size, samples.size
        return reader.compressed(file["observation/matrix"], shape, by_row=True)

    return _open(values, observations, samples, options, report)


def _open(
    values: Callable[[], Any],
    observations: Axis,
    samples: Axis,
    options: ReadOptions,
    report: Report,
) -> Loader:
    report.transposed = options.transpose is not False
    if not report.transposed:
        remedy = "Leave out --no-transpose to make them the items"
        return read_annotated(values, observations, samples, remedy, options, report)
    report.assume(
        "The file is a BIOM table: its columns, the samples, are the items, and its observations "
        "the labels. --no-transpose swaps them."
    )
    remedy = (
        "Collapse them to a higher rank (qiime taxa collapse), make them the items with "
        "--no-transpose"
    )
    return read_annotated(lambda: values().T, samples, observations, remedy, options, report)


def _listed(noun: str, entries: list[Any]) -> Axis:
    if not all(isinstance(entry, dict) and "id" in entry for entry in entries):
        raise InputError(f"Each of a BIOM table's {noun} needs an 'id'. Save it again.")
    ids = [_text(entry["id"]) for entry in entries]
    return Axis(noun, len(ids), ids, _facts([entry.get("metadata") for entry in entries], noun))


def _facts(records: list[Any], noun: str) -> pd.DataFrame:
    # R's biomformat writes the values without their names.
    bare = "taxonomy" if noun == "observations" else "metadata"
    named = (r if isinstance(r, dict) else {bare: r} if r else {} for r in records)
    return pd.DataFrame([{key: _text(fact) for key, fact in r.items()} for r in named])


def _stored(noun: str, group: Any, reader: Reader) -> Axis:
    ids = list(map(_text, reader.array(group["ids"])))
    about = group.get("metadata", {})
    if is_group(about):
        columns = {name.replace("@@SLASH@@", "/"): reader.array(about[name]) for name in about}
        facts = pd.DataFrame(
            {k: list(map(_text, v.tolist())) if v.ndim > 1 else v for k, v in columns.items()}
        )
    else:  # version 2.0
        facts = _facts(json.loads(reader.array(about)[0]) or [], noun)
    if facts.shape[1] and len(facts) != len(ids):
        raise InputError(f"The metadata does not have a row for each of the {noun}. Save it again.")
    return Axis(noun, len(ids), ids, facts if facts.shape[1] else None)


def _text(fact: Any) -> str:
    if isinstance(fact, list):
        return "; ".join(filter(None, map(_text, fact)))
    return "" if fact is None else str(fact).strip()

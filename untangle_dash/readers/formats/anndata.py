"""AnnData: choose one of its matrices, with `obs` as metadata. The package is never imported."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from untangle_dash.core.errors import InputError, listing
from untangle_dash.readers.columns.names import name_of, says
from untangle_dash.readers.formats.annotated import Axis, read_annotated
from untangle_dash.readers.formats.frames import read_frame
from untangle_dash.readers.formats.packed import choose_part
from untangle_dash.readers.matrix import Loader
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table

_ROWS_SEEN = 500
_EMBEDDING = (
    r"(?:.* )?(?:umap|pca|pcs?|t ?sne|diffmap|draw graph|phate|mde|lsi|svd|ica|harmony|scanorama"
    r"|sc ?vi|sc ?anvi|latent|emb|embed\w*|spatial|coord\w*)\d*d?(?: .*)?"
)
_SHARES = r"prob|prop|abund|frac|share|compos|deconv|pred|topic|member|usage|weight|fate|soft"


@dataclass(frozen=True)
class Part:
    """A matrix with a row for each observation."""

    width: int
    read: Callable[[int | None], Any]
    """Returns an array, a sparse matrix or a DataFrame: whole, or at least so many rows."""
    var: Callable[[], pd.DataFrame] | None = None
    """Returns the facts about its columns, indexed by their names."""


def is_anndata(source: Any) -> bool:
    return all(hasattr(type(source), name) for name in ("obs", "var", "obsm", "layers", "X"))


def open_anndata(source: Any, options: ReadOptions, report: Report) -> Table | Loader:
    """Open an AnnData in memory. What comes back is used like the result of `open_file`."""
    stored = {"X": (source.X, lambda: source.var)}
    stored |= {f"layers/{k}": (v, lambda: source.var) for k, v in source.layers.items() if k}
    if getattr(source, "raw", None) is not None:
        stored["raw/X"] = source.raw.X, lambda: source.raw.var
    parts = {
        name: Part(matrix.shape[1], partial(_rows, matrix), var)
        for name, (matrix, var) in (
            stored | {f"obsm/{key}": (matrix, None) for key, matrix in source.obsm.items()}
        ).items()
        if len(getattr(matrix, "shape", ())) == 2
    }
    return open_parts(parts, source.obs, options, report)


def _rows(matrix: Any, rows: int | None) -> Any:
    if isinstance(matrix, pd.DataFrame) or sparse.issparse(matrix):
        return matrix
    part = matrix[:rows]  # It may be backed by a file.
    return part if sparse.issparse(part) else np.asarray(part)


def open_parts(
    parts: Mapping[str, Part], obs: pd.DataFrame, options: ReadOptions, report: Report
) -> Table | Loader:
    """Open the part that `sheet` names, or else the one that looks most like shares."""
    parts = {name: part for name, part in parts.items() if part.width}
    scores = _scores(obs)
    if scores.shape[1] >= 3 or options.sheet == "obs":
        parts["obs"] = Part(scores.shape[1], lambda _: scores)
    short = [name for name in parts if name.partition("/")[2] == options.sheet]
    given = short[0] if len(short) == 1 and options.sheet not in parts else options.sheet
    name = choose_part(list(parts), given, lambda: _likeliest(parts, options), "matrix", report)
    if name == "obs":
        return read_frame(obs.rename_axis(obs.index.name or "id"))
    part = parts[name]
    items, labels = _axis("observations", obs), Axis(f"columns in '{name}'", part.width)
    values = partial(part.read, None)
    if part.var is not None:
        labels = _axis(f"variables in '{name}'", part.var())
    elif isinstance(part.read(1), pd.DataFrame):
        frame = part.read(None)
        numbers = _numbers(frame)
        labels = replace(labels, size=numbers.shape[1], names=list(map(name_of, numbers)))
        texts = frame.drop(columns=numbers.columns).set_axis(obs.index)
        items = replace(items, facts=pd.concat([obs, texts], axis=1))
        values = partial(numbers.to_numpy, float, na_value=np.nan)
    report.assume(f"The matrix is '{name}' of the AnnData.")
    report.transposed = bool(options.transpose)
    if options.transpose:
        remedy = "Leave out --transpose"
        return read_annotated(lambda: values().T, labels, items, remedy, options, report)
    others = listing(other for other in parts if other != name)
    remedy = f"Give --sheet one of {others}" if others else "Store each item's shares in obsm"
    return read_annotated(values, items, labels, remedy, options, report)


def _axis(noun: str, frame: pd.DataFrame) -> Axis:
    return Axis(noun, len(frame), list(map(name_of, frame.index)), frame)


def _numbers(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.select_dtypes(["number", "bool", "boolean"])


def _scores(obs: pd.DataFrame) -> pd.DataFrame:
    """Return the columns of `obs` that may be probabilities, as some classifiers put them there."""
    top = obs.head(_ROWS_SEEN).select_dtypes("floating")
    return top.loc[:, ((top.min() >= 0) & (top.max() <= 1.001)).fillna(False).astype(bool)]


def _likeliest(parts: Mapping[str, Part], options: ReadOptions) -> str:
    merits = {name: merit for name in parts if (merit := _merit(name, parts[name], options))}
    if not merits:
        raise InputError(
            f"There is no item-by-label matrix: {listing(parts)} can only be coordinates or "
            "scores of any sign. To read one all the same, name it with --sheet."
        )
    return max(merits, key=lambda name: merits[name])


def _merit(name: str, part: Part, options: ReadOptions) -> tuple[bool, ...]:
    """Return how much a matrix looks like shares; nothing for an embedding."""
    is_extra = name.startswith("obsm/")
    named = re.search(_SHARES, name, re.IGNORECASE) is not None
    if is_extra and says(name, _EMBEDDING) and not named:
        return ()
    if part.width < 3 or (part.width > options.limits.labels and not options.transpose):
        return () if is_extra else (False, name == "X")
    top = part.read(_ROWS_SEEN)
    if isinstance(top, pd.DataFrame):
        top = _numbers(top.head(_ROWS_SEEN)).to_numpy(float, na_value=np.nan)
    elif sparse.issparse(top):
        top = sparse.csr_array(top)[:_ROWS_SEEN, : options.limits.labels].toarray()
    if top.dtype.kind not in "biuf" or top.shape[1] < 3:
        return ()
    top = np.nan_to_num(top.astype(float))
    if (top < -1e-6).any():
        return () if is_extra else (False, name == "X")
    sums = top.sum(axis=1)[top.any(axis=1)]
    whole = len(sums) > 0 and any(np.mean(abs(sums / total - 1) < 0.02) > 0.8 for total in (1, 100))
    graded = bool((top % 1).any())
    unit = bool((top <= 1.001).all()) and name != "obs"
    return True, whole and graded, named, unit and graded, name == "X", name != "obs"

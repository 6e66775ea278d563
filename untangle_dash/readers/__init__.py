"""A file or a table in, a Dataset that says what was assumed out."""

from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, check_choice
from untangle_dash.core.options import SCALES
from untangle_dash.readers.account import close
from untangle_dash.readers.columns.groups import choose_groups, display_names, positions_from_0
from untangle_dash.readers.formats import refusing_damage
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.matrix import Matrix
from untangle_dash.readers.meaning import inherited, with_meaning
from untangle_dash.readers.meaning.truth import with_given
from untangle_dash.readers.options import NO_ID, ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.shapes.picking import with_ids
from untangle_dash.readers.side import with_metadata
from untangle_dash.readers.sources import open_source, source_name
from untangle_dash.readers.values import tidy

__all__ = ["NO_ID", "Limits", "ReadOptions", "Report", "describe", "read"]


def read(source: Any, options: ReadOptions | None = None) -> Dataset:
    """Return the Dataset in a source, or raise InputError.

    A source is a path, `demo:NAME`, a DataFrame, an array, a list of arrays with a row for each
    item, a sparse matrix or a Dataset.
    """
    options, report = options or ReadOptions(), Report()
    check_choice("scale", options.scale, SCALES)
    # Overflow while weighing evidence means nothing; the Dataset refuses infinite values.
    with refusing_damage(source_name(source, options)), np.errstate(all="ignore"):
        with ExitStack() as cleanup:
            try:
                load, options = open_source(source, options, report, cleanup)
            except InputError as error:
                # What was doubtful so far may be the cause: the wrong sheet, or empty formulas.
                error.args = (" ".join([str(error), *report.warnings]),)
                raise
            matrix = load()
        if options.value is not None and report.shape != "long":
            raise InputError("--value is for long tables, and this is a matrix. Leave it out.")
        close(matrix, report)
        if options.ids is not None:
            matrix = with_ids(matrix, options.ids, None if report.transposed else report.id)
        if not isinstance(source, Dataset):
            tidy(matrix, options.scale, report)
        if options.metadata is not None:
            matrix = with_metadata(matrix, options, report)
        matrix = with_given(matrix, options, report)
        data = _built(matrix, source_name(source, options), options, report)
        if isinstance(source, Dataset) and not options.transpose:
            data = inherited(data, source)
        return with_meaning(data, options, matrix.positional, report)


def _built(matrix: Matrix, name: str, options: ReadOptions, report: Report) -> Dataset:
    draw = positions_from_0 if matrix.positional else display_names
    data = Dataset.build(
        matrix.values,
        matrix.labels,
        name=name,
        ids=None if matrix.ids is None else matrix.ids.rename(None),
        display=matrix.display or draw(matrix.labels, report),
        groups=choose_groups(matrix, options.groups, report),
        scale=options.scale,
        metadata=matrix.metadata,
        flawed=matrix.flawed,
    )
    about = tuple(matrix.descriptions.get(label, "") for label in data.labels)
    return replace(data, descriptions=about) if any(about) else data


def describe(source: Any, options: ReadOptions | None = None) -> Report:
    """Return what `read` would choose, from a sample and without loading the matrix.

    It never raises InputError: the Report holds what was found up to its `problem`.
    """
    options, report = options or ReadOptions(), Report()
    try:
        name = source_name(source, options)
        with refusing_damage(name), np.errstate(all="ignore"), ExitStack() as cleanup:
            open_source(source, options, report, cleanup)
    except InputError as error:
        report.problem = str(error)
    return report

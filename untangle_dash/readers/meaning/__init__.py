"""What gives the numbers their meaning: the labels' names and terms, the truth, images."""

from dataclasses import replace
from pathlib import Path

from untangle_dash.core.dataset import Dataset
from untangle_dash.core.dates import spelling_of
from untangle_dash.core.errors import InputError
from untangle_dash.readers.meaning.info import with_info
from untangle_dash.readers.meaning.terms import with_terms
from untangle_dash.readers.meaning.truth import with_truth
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report


def with_meaning(data: Dataset, options: ReadOptions, unnamed: bool, report: Report) -> Dataset:
    if options.label_info is not None:
        data = with_info(data, options.label_info, unnamed, options.limits, report)
    if options.terms is not None:
        data = with_terms(data, options.terms, options.limits, report)
    elif report.terms is not None:
        try:
            data = with_terms(data, report.terms, options.limits, report)
        except InputError as error:
            report.assume(f"The source's own terms were left out. {error}")
    data = with_truth(data, options, report)
    if options.media is not None:
        data = _with_media(data, Path(options.media), report)
    elif data.images is None and data.image_paths is not None:
        report.assume(f"'{data.image_paths.name}' names images. --media DIR would show them.")
    for name, column in data.facts.items():
        if column.dtype.kind == "O" and (spelling := spelling_of(column)) and spelling.doubtful:
            report.warn(f"{spelling.note(name, spelling.order)} The Metadata page can swap them.")
    return data.sharing(assumptions=(*report.assumptions,), source_warnings=(*report.warnings,))


def inherited(data: Dataset, source: Dataset) -> Dataset:
    """Return some of a Dataset's labels with what was known of them there."""
    columns = [source.column(label) for label in data.labels]
    return replace(
        data,
        descriptions=source.descriptions and tuple(source.descriptions[c] for c in columns),
        truth=source.truth if set(source.truth or ()) <= set(data.metadata) else None,
        families=source.families and tuple(source.families[c] for c in columns),
        terms=source.terms and source.terms.joined([[column] for column in columns]),
    )


def _with_media(data: Dataset, folder: Path, report: Report) -> Dataset:
    if not folder.expanduser().is_dir():
        raise InputError(f"--media names '{folder}', which is no folder. Check the path.")
    if data.image_paths is None:
        report.warn("--media was given, but no column holds paths that end in .png, .jpg or such.")
    else:
        report.assume(f"'{data.image_paths.name}' names each item's image.")
    return data.sharing(media=folder.expanduser().resolve())

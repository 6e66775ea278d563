"""Records in memory: lists of dicts, a pipeline's labels and scores, and gensim's pairs."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from untangle_dash.core.errors import InputError
from untangle_dash.readers.columns.names import name_of
from untangle_dash.readers.formats.json.records import Tabler, refusing_depth, top_label_only
from untangle_dash.readers.formats.json.weighted import is_amount, role
from untangle_dash.readers.limits import Limits
from untangle_dash.readers.options import ReadOptions
from untangle_dash.readers.report import Report
from untangle_dash.readers.table import Table

_LOOKED_AT = 200


def holds_records(source: Any) -> bool:
    """Return whether `from_objects` should read a source, going by its first entries."""
    if isinstance(source, Mapping):  # a zero-shot pipeline's answer for one text
        return isinstance(source.get("sequence"), str) and {"labels", "scores"} <= source.keys()
    if not isinstance(source, list | tuple):
        return type(source).__name__ == "TransformedCorpus"  # gensim's model[corpus]
    for entry in islice(source, _LOOKED_AT):
        if not isinstance(entry, list | tuple):
            return isinstance(entry, Mapping)
        if entry:
            return all(isinstance(part, Mapping | list | tuple) for part in entry)
    return False


def from_objects(source: Any, limits: Limits, report: Report) -> Table:
    tabler = Tabler(ReadOptions(limits=limits), report)
    with refusing_depth("The list"):
        if isinstance(source, Mapping):
            source = [source]
        elif isinstance(source, list | tuple) and source and all(map(_is_one_label, source)):
            source = [_one_item(_plain(source))]
        return tabler.of_records(map(_plain, source))


def _is_one_label(entry: Any) -> bool:
    if not isinstance(entry, Mapping) or len(entry) != 2:
        return False
    return {role(name_of(key)) for key in entry} == {"label", "weight"}


def _one_item(entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return labels with scores if they are all of one text's, and not the top one of many."""
    labels = [str(v) for entry in entries for key, v in entry.items() if role(key) == "label"]
    scores = [v for entry in entries for key, v in entry.items() if role(key) == "weight"]
    distinct = 3 <= len(set(labels)) == len(labels)
    if not distinct or not all(map(is_amount, scores)) or sum(map(float, scores)) > 1.02:
        raise top_label_only()
    return entries


def _plain(value: Any) -> Any:
    """Return a value in the types of parsed JSON."""
    if type(value) is float:
        return None if value != value else value
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, Mapping):
        fields = {name_of(key): _plain(field) for key, field in value.items()}
        if len(fields) < len(value):
            raise InputError("Two keys of a dict read alike, as 1 and '1' do. Rename one.")
        return fields
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, set | frozenset):
        return sorted(map(_plain, value), key=str)
    if getattr(getattr(value, "dtype", None), "kind", "") == "f" and not value.ndim:
        return _plain(float(value))
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return None if str(value) in ("<NA>", "NaT") else str(value)

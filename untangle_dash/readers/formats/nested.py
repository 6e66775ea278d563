"""A JSON record as cells: nested objects become columns, and other lists become text."""

import re
from collections.abc import Iterator
from typing import Any

from untangle_dash.core.errors import InputError
from untangle_dash.readers.cells import is_number
from untangle_dash.readers.formats.pairs import LABEL_FIELD, WEIGHT_FIELD

Key = tuple[str, str | None]
"""A record's field, and the field within it if it is nested."""


def flat(record: Any) -> dict[Key, str]:
    if isinstance(record, list):
        record = {"scores": record}
    if not isinstance(record, dict):
        raise not_records()
    labels, scores = record.get("labels"), record.get("scores")
    if isinstance(labels, list) and isinstance(scores, list) and len(labels) == len(scores):
        record = record | {"scores": dict(zip(map(text, labels), scores, strict=True))}
        del record["labels"]
    return dict(_cells(record, None))


def _cells(fields: dict[str, Any], parent: str | None) -> Iterator[tuple[Key, str]]:
    for field, value in fields.items():
        if isinstance(value, list) and value:
            value = _by_label(value)
        if isinstance(value, dict):
            yield from _cells(value, field if parent is None else f"{parent}.{field}")
        else:
            yield ((field, None) if parent is None else (parent, field)), text(value)


def _by_label(values: list[Any]) -> Any:
    """Return a list of labels with their weights as an object, and any other list as it is."""
    pairs = [_pair(value) for value in values]
    if all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        ordered = (pair if is_number(text(pair[1])) else pair[::-1] for pair in pairs)
        return {text(label): value for label, value in ordered}
    return values


def _pair(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    labels, weights = (
        [value[key] for key in value if re.fullmatch(pattern, key, re.IGNORECASE)]
        for pattern in (LABEL_FIELD, WEIGHT_FIELD)
    )
    if labels and (weights or len(value) != 2 or "id" in value):
        return [labels[0], weights[0] if weights else "1"]
    return list(value.values())


def text(value: Any) -> str:
    if not isinstance(value, list):
        return "" if value is None else str(value).strip()
    entries = list(map(text, value))
    if entries and all(not entry or is_number(entry) for entry in entries):
        return f"[{', '.join(entry or '0' for entry in entries)}]"
    return "|".join(entries)


def not_records() -> InputError:
    return InputError(
        "There is no item-by-label matrix in this JSON. Give a list of records, one for each "
        "item, with a field for each label."
    )

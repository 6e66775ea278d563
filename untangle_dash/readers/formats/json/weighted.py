"""Lists in JSON that give labels their weights: as pairs, as small objects, or side by side."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from untangle_dash.readers.cells import is_number
from untangle_dash.readers.columns.names import is_id, words
from untangle_dash.readers.formats.pairs import LABEL_FIELD, WEIGHT_FIELD

_LABEL = (
    rf"(?:{LABEL_FIELD}|categorie|classe|genre|intent|emotion|entity|entity group|concept"
    r"|language|lang|cluster|token str|display name)s?"
)
_ROLES = {
    "rank": r"(?:.* )?(?:rank(?:ing)?|position|order|place)s?",
    "label": rf"(?:.* )?{_LABEL}",
    "code": r"(?:.* )?(?:ids?|index|indices|indexes|idx|mid)",
    "weight": rf"(?:.* )?(?:{WEIGHT_FIELD}|conf|p|share|proportion|likelihood|relevance)s?",
    "amount": r"(?:.* )?(?:logit|count|vote|percent|percentage)s?",
    "place": r"start|end|offsets?|spans?|token|(?:bounding |b)?box(?:es)?|[xy] ?(?:min|max)",
}


@dataclass(frozen=True)
class Weighted:
    pairs: list[tuple[Any, Any]]
    """Labels and their weights; a label may come twice."""
    graded: bool = True
    """False where the labels are only listed, and each weighs 1."""
    spare: tuple[str, ...] = ()
    """The fields that say more about a label than its name, its weight and its rank."""


@lru_cache(maxsize=4096)
def role(name: str) -> str:
    """Return what a field's name suggests: an item, one of `_ROLES`, or nothing."""
    spaced = words(name)
    if is_id(name, whole=True) and not re.fullmatch(r"name|title|ids?|idx|index|key", spaced):
        return "item"
    return next((kind for kind, pattern in _ROLES.items() if re.fullmatch(pattern, spaced)), "")


def is_amount(value: Any) -> bool:
    return type(value) in (int, float) or (isinstance(value, str) and is_number(value.strip()))


def weighted(entries: list[Any]) -> Weighted | None:
    """Return the labels of a list of pairs or of small objects; None for any other list."""
    pairs, graded, spare = [], False, dict[str, None]()
    for entry in entries:
        if isinstance(entry, list):
            pair, graded = _listed_pair(entry), True
        elif isinstance(entry, dict) and (found := _named_pair(entry)):
            label, weight, others = found
            pair = entry[label], 1 if weight is None else entry[weight]
            graded |= weight is not None
            spare.update(dict.fromkeys(others))
        else:
            return None
        if pair is None:
            return None
        pairs.append(pair)
    return Weighted(pairs, graded, tuple(spare)) if pairs else None


def _is_label(value: Any) -> bool:
    return type(value) in (str, int)


def _listed_pair(entry: list[Any]) -> tuple[Any, Any] | None:
    # A rank or a code may come before the name, or a rank after the weight.
    if len(entry) == 3 and isinstance(entry[1], str) and not is_amount(entry[1]):
        entry = entry[1:] if type(entry[2]) is float or type(entry[0]) is not float else entry[:2]
    elif (
        len(entry) == 3 and isinstance(entry[0], str) and list(map(type, entry[1:])) == [float, int]
    ):
        entry = entry[:2]
    if len(entry) == 2:
        for label, weight in (entry, entry[::-1]):
            if _is_label(label) and (weight is None or is_amount(weight)):
                return label, weight
    return None


def _named_pair(entry: dict[str, Any]) -> tuple[str, str | None, list[str]] | None:
    """Return the fields of the label and of its weight, and those that are neither."""
    if entry.keys() == {"label", "score"}:
        return "label", "score", []
    roles = {key: kind for key in entry if (kind := role(key)) != "rank"}
    if "item" in roles.values() and len(roles) > 2:  # a row of a long table
        return None
    scalars = [key for key in roles if not isinstance(entry[key], dict | list)]
    keys = [key for key in scalars if _is_label(entry[key])]
    labels = [key for key in keys if roles[key] == "label"]
    weights = [key for kind in ("weight", "amount") for key in scalars if roles[key] == kind]
    unknown = [key for key in scalars if not roles[key]]
    if not labels and (weights or len(roles) == 2):
        texts = [
            key for key in unknown if isinstance(entry[key], str) and not is_amount(entry[key])
        ]
        labels = texts if len(texts) == 1 else []
        labels = labels or [key for key in keys if key not in weights and len(roles) == 2]
    if not labels:
        return None
    label = max(labels, key=lambda key: (isinstance(entry[key], str), key.lower() != "name"))
    amounts = [key for key in unknown if key != label and is_amount(entry[key])]
    weight = next(iter(weights or (amounts if len(amounts) == 1 else [])), None)
    others = [key for key in roles if key not in (label, weight) and roles[key] != "code"]
    # With values of its own for several labels, an object is an item.
    if sum(_size(entry[key]) for key in others if roles[key] != "place") >= 2 + bool(weight):
        return None
    if weight is None and roles[label] != "label":
        return None
    return label, weight, others


def _size(value: Any) -> int:
    """Return how many numbers a value holds, counting any list as several."""
    if isinstance(value, dict):
        return sum(map(_size, value.values()))
    return 3 * bool(value) if isinstance(value, list) else is_amount(value)


def side_by_side(fields: dict[str, Any]) -> tuple[str, list[str], Weighted] | None:
    """Return the field of a list of weights, the lists that run beside it, and its labels."""
    lists = {
        key: value
        for key, value in fields.items()
        if isinstance(value, list) and value and not isinstance(value[0], dict | list)
    }
    if len(lists) < 2:
        return None
    for label in sorted(lists, key=lambda key: not isinstance(lists[key][0], str)):
        names = lists[label]
        if role(label) not in ("label", "code") or not all(map(_is_label, names)):
            continue
        if role(label) == "code" and not re.search(f"{_LABEL}|ind[ei]|idx", words(label)):
            continue
        if len(names) > 2 and set(names) <= {0, 1}:  # the truth, with a flag for each label
            continue
        beside = [k for k in lists if k != label and len(lists[k]) == len(names)]
        numbers = [k for k in beside if is_amount(lists[k][0]) or lists[k][0] is None]
        weights = [k for kind in ("weight", "amount") for k in numbers if role(k) == kind]
        weights += [k for k in numbers if not role(k) and float in map(type, lists[k])]
        if weights:
            used = [k for k in numbers if role(k) in ("rank", "code", "label")]
            pairs = list(zip(names, lists[weights[0]], strict=True))
            return weights[0], [label, *used, *weights[1:]], Weighted(pairs, True, (*weights[1:],))
    return None
